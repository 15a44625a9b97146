/** Chooses the case of a `firstFit` union. If the value is then refused, a search goes on to the other cases. */

import { expected, Fault, quote, within } from "../../../base/error.ts";
import type { Fields } from "../../../base/objects.ts";
import { getField, once, sameValue } from "../../../base/objects.ts";
import type { ChoicePoint, Search } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import { childrenOf } from "../../language/descriptors.ts";
import { unboxed } from "../../language/evaluate.ts";
import type { Node } from "../../language/nodes.ts";
import type { UnionSchema } from "../../language/union.ts";
import type { Context } from "../prepare/context.ts";
import { isOpen } from "../prepare/names.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { ANCHORED, PASSING, WATCHED } from "../prepare/traits.ts";

function fieldNamesOf(node: Node): string[] {
  return node.kind === "struct" ? node.fields.map(({ name }) => name) : childrenOf(node).flatMap(fieldNamesOf);
}

export interface Fitting {
  /** The index of the case to try, given that of the case which the value names. */
  choose(writer: Writer, value: Fields, named: number | undefined): number;
  /** Makes the union's step try the cases in turn. */
  wrap(union: Step): Step;
}

/** That no case takes a value, with the fields and the position that this was found for. */
interface Refusal {
  seen: unknown[];
  fault: Fault;
}

function moved({ code, offset, reason, keys, tail }: Fault, distance: number): Fault {
  return Object.assign(new Fault(code, offset + distance, reason), { keys: [...keys], tail });
}

export function firstFitting({ cases }: UnionSchema, context: Context): Fitting {
  const names = cases.map(({ type }) => fieldNamesOf(type));
  const lacking = names.map((own) => [...new Set(names.flat())].filter((name) => !own.includes(name)));
  const point: ChoicePoint = { alternatives: () => cases.keys() };
  context.job.hasChoices = context.job.hasConstraints = true;
  // The field that a case is too small for may be derived, and be solved after the union.
  const solvedLater = [...context.offers.values()].filter(isOpen).flatMap(({ derivations }) => derivations);
  for (const derivation of solvedLater) derivation.isGuessed = true;

  const choose: Fitting["choose"] = (writer, value, named) => {
    const lostIn = (index: number): string | undefined =>
      lacking[index].find((name) => getField(value, name) !== undefined);
    const plain =
      named ??
      Math.max(
        0,
        cases.findIndex((_, i) => lostIn(i) === undefined),
      );
    const index = writer.search?.choose(point, plain) ?? plain;
    const lost = index === named ? undefined : lostIn(index);
    if (lost === undefined) return index;
    throw within(
      expected(
        "bad-value",
        writer.offset,
        `a field of the case ${quote(cases[index].name)}`,
        "a field of another case",
      ),
      lost,
    );
  };
  const { used } = context.job;
  const refusals = new WeakMap<Search, Map<unknown, Refusal>>();

  /** Tries the cases in turn. If they all refuse the same field, the last one's error has the widest limit. */
  function tryCases(union: Step, writer: Writer, search: Search, value: unknown): void {
    const faults: Fault[] = [];
    const attempt = (): void => {
      const first = search.made.length;
      try {
        union.write(writer, value);
      } catch (error) {
        if (error instanceof Fault) faults[search.made[first]?.override ?? 0] ??= error;
        throw error;
      }
      // It fits, so no later failure is due to it.
      if (solvedLater.length === 0) search.made[first].isActive = false;
    };
    try {
      search.retry(writer, attempt);
    } catch (error) {
      const isAlike = (other: Fault | undefined): boolean =>
        error instanceof Fault && other?.code === error.code && sameValue(other.keys, error.keys);
      throw (error instanceof Fault && error.code === "limit" && faults.findLast(isAlike)) || error;
    }
  }

  /** Each case of an outer union meets the same inner value, which need not be refused all over again. */
  function searching(union: Step, writer: Writer, search: Search, value: unknown): void {
    const seen = inputs().map((register) => unboxed(writer.registers[register]));
    if (union.traits & (ANCHORED | PASSING) & ~WATCHED)
      seen.push(writer.offset - writer.origin, writer.holder?.entries);
    const { offset } = writer;
    const earlier = refusals.get(search)?.get(value);
    if (earlier?.seen.every((each, i) => Object.is(each, seen[i]))) throw moved(earlier.fault, offset);
    try {
      tryCases(union, writer, search, value);
    } catch (error) {
      if (error instanceof Fault)
        refusals.set(
          search,
          (refusals.get(search) ?? new Map()).set(value, { seen, fault: moved(error, -offset) }),
        );
      throw error;
    }
  }

  /** The registers of fields outside the union that any expression names. */
  const inputs = once(() => {
    const outside = new Set<number>();
    for (let each = context.parent; each; each = each.parent)
      for (const { register } of [...each.scope.own.values(), ...(each.loop ? [each.loop] : [])])
        if (used.includes(register)) outside.add(register);
    return [...outside];
  });

  const wrap = (union: Step): Step =>
    around(union, {
      write(writer, value) {
        writer.open++;
        if (writer.search) searching(union, writer, writer.search, value);
        else union.write(writer, value);
        writer.open--;
        return false;
      },
    });
  return { choose, wrap };
}
