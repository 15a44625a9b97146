/** Finds out which lazy parts are tied to the rest of a schema by names. */

import { CodecError, quote } from "../../../base/error.ts";
import { nodesIn } from "../../language/descriptors.ts";
import { isLazy } from "../../language/lazy.ts";
import type { Node } from "../../language/nodes.ts";
import { badSchema } from "../../language/shape.ts";
import type { Binding, Context, Observer, Settings } from "../prepare/context.ts";
import { INDEX } from "../prepare/context.ts";
import { ownerOf } from "../prepare/owner.ts";
import { prepare } from "../prepare/prepare.ts";

/** Whether the node in `context` is a lazy part. A union's case may have the option on the `when` around it. */
export function isLazyAt(context: Context): boolean {
  const [node, owner] = [context.node as Node, ownerOf(context)?.node];
  return (
    isLazy(node) ||
    (owner?.kind === "union" && owner.cases.some(({ name, type }) => name === context.tag?.name && isLazy(type)))
  );
}

/** The same for each preparation of a schema. */
const placeOf = ({ keys }: Context): string => JSON.stringify(keys);

const startsWith = (route: Context["route"], start: Context["route"]): boolean =>
  start.every((key, i) => key === route[i]);

export function refuseLazy(context: Context, reason: string): never {
  throw new CodecError("unsupported", reason, { path: badSchema(context.keys, reason).path });
}

export interface Survey {
  /** Whether an expression outside a part names something in it, so that the part must be read at once. */
  isNamed(part: Context): boolean;
  /** Whether the content of a part names a derived field outside it, which the encoder must know before it goes on. */
  solvesOuter(part: Context): boolean;
}

export function surveyOf(schema: Node, settings: Settings): Survey {
  const [open, parts]: Context[][] = [[], []];
  const uses: { name: string; binding: Binding; around: Context[] }[] = [];
  const observer: Observer = {
    build(_node, context, make) {
      open.push(context);
      const step = make();
      open.pop();
      if (isLazyAt(context) && !step.hidden) parts.push(context);
      return step;
    },
    use(name, binding) {
      if (name !== INDEX) uses.push({ name, binding, around: [...open] });
    },
  };
  prepare(schema, { ...settings, observer });

  const [named, solving] = [new Set<string>(), new Set<string>()];
  for (const part of parts) {
    const node = part.node as Node;
    const hasLength = node.kind === "bytes" || node.kind === "array";
    const recurses = nodesIn(node).some(({ kind }) => kind === "recurse");
    // Two cases of a union, or the two byte orders, may each have a part of this name.
    const twins = parts.filter(({ route }) => route.length === part.route.length && startsWith(route, part.route));
    for (const { name, binding, around } of uses) {
      const [isInside, namesInside] = [
        around.some((each) => twins.includes(each)),
        startsWith(binding.route, part.route),
      ];
      if (!isInside && namesInside) named.add(placeOf(part));
      if (!isInside && !namesInside && startsWith(part.route, binding.route) && !name.endsWith("[]"))
        refuseLazy(around[around.length - 1], `"call" cannot be given ${quote(name)}, which holds a lazy part`);
      const isOwnLength = hasLength && twins.includes(around.at(-1) as Context);
      const isReached = isInside
        ? !isOwnLength
        : recurses &&
          around.some(({ node: each, route }) => each?.kind === "recursive" && !startsWith(binding.route, route));
      if (isReached && !namesInside && binding.derivations.length > 0) solving.add(placeOf(part));
    }
  }
  return { isNamed: (part) => named.has(placeOf(part)), solvesOuter: (part) => solving.has(placeOf(part)) };
}
