/** How the name of a field gets from the node that reads it to the expressions that use it. */

import { quote } from "../../../base/error.ts";
import { getField, isFields } from "../../../base/objects.ts";
import { MORE } from "../../io/reader.ts";
import type { Use } from "../../language/descriptor.ts";
import { narrower } from "../../language/names.ts";
import type { Node } from "../../language/nodes.ts";
import { partName } from "../../language/scope.ts";
import type { Binding, Context } from "./context.ts";
import { around, type Step } from "./step.ts";
import { withSetUp } from "./wrappers.ts";

export const isOpen = ({ derivations }: Binding): boolean => derivations.some(({ solved }) => !solved);

/** The path by which a field that is out of sight can be named. */
function pathTo(name: string, context: Context): string | undefined {
  const routes = [...context.job.registers.keys()].flatMap((key): unknown[][] =>
    key.endsWith("]") ? [JSON.parse(key)] : [],
  );
  const route = routes.findLast((each) => each.at(-1) === name && each.length > 1);
  if (!route) return undefined;
  const inside = route.slice(route.findIndex((part, i) => part !== context.route[i]));
  const path = quote(inside.filter((part) => part !== null).join("."));
  return inside.includes(null) ? `["at", ${path}, index]` : path;
}

export function lookUp(name: string, context: Context): Binding {
  const found = context.scope.find(name);
  if (found?.refusal) context.fail(`cannot name ${quote(name)} here: ${found.refusal}`);
  if (found) return found;
  const path = pathTo(name, context);
  const hint = path ? `; that is inside another field, so name it as ${path}` : "";
  return context.fail(`expected the name of an earlier field, found ${quote(name)}${hint}`);
}

/** Makes what `from` offers nameable inside `to`, under `name`. */
export function bindAs(name: string, from: Context, to: Context, mayBeWeak = true): void {
  for (const [part, offered] of from.offers) {
    const weak = mayBeWeak && offered.weak === true;
    to.scope.declare(partName(name, part), { ...offered, weak, path: [name, ...offered.path] }, weak);
  }
}

/** Offers what a wrapped node or a branch offers, as far as some expression may reach for it. */
export function adopt(from: Context, to: Context): void {
  for (const [part, offered] of from.offers) {
    if (part !== "" && !to.job.references.some((reference) => reference.endsWith(`.${part}`))) continue;
    const other = to.offers.get(part) ?? offered;
    const alike = other.list === offered.list && other.derivations.length > 0 === offered.derivations.length > 0;
    to.offers.set(part, {
      ...offered,
      use: narrower(other.use, offered.use),
      weak: part !== "",
      derivations: [...new Set([...other.derivations, ...offered.derivations])],
      sealed: other.sealed || offered.sealed,
      refusal:
        other.refusal ?? offered.refusal ?? (alike ? undefined : "it is not the same kind of field in each branch"),
    });
  }
}

/** Builds the node that another wraps, and offers its names. */
export function buildWrapped(node: Node, context: Context, inside = context.wrapped()): Step {
  const inner = inside.build(node);
  adopt(inside, context);
  return inner;
}

/** For a node whose bytes are final when it ends: nothing after it may fill in a field of it. */
export function seal(context: Context): void {
  for (const [part, binding] of context.offers) {
    if (binding.derivations.length === 0) continue;
    const refusal = isOpen(binding)
      ? "it is derived, and the encoder must finish its bytes before it gets here"
      : binding.refusal;
    context.offers.set(part, { ...binding, sealed: true, weak: true, refusal });
  }
}

/** For a node that may leave out some of what it offers, whose registers must not show an earlier item's values. */
export function withClearedRegisters(inner: Step, { offers }: Context): Step {
  const stale = [...offers.values()].map(({ register }) => register);
  if (stale.length === 0) return inner;
  return withSetUp(inner, (registers) => {
    for (const register of stale) registers[register] = undefined;
  });
}

/** Offers a node's own value, and copies it to its register. */
export function withOwnRegister(inner: Step, context: Context, use: Use, weak: boolean): Step {
  const register = context.register();
  context.offers.set("", { register, use, route: context.route, path: [], derivations: [], weak });
  return around(inner, {
    read(reader) {
      const value = inner.read(reader);
      if (value !== MORE) reader.registers[register] = value;
      return value;
    },
    write(writer, value) {
      writer.registers[register] = value;
      return inner.write(writer, value);
    },
  });
}

/** What a binding's register would hold after `value` was written. */
export function pick(value: unknown, [key, ...rest]: Binding["path"]): unknown {
  if (key === undefined) return value;
  if (key === null) return Array.isArray(value) ? value.map((item) => pick(item, rest)) : undefined;
  return isFields(value) ? pick(getField(value, key), rest) : undefined;
}
