/** Chooses the case of a `firstFit` union. If the value is then refused, a search goes on to the other cases. */

import { expected, quote, within } from "../../../base/error.ts";
import type { Fields } from "../../../base/objects.ts";
import { getField } from "../../../base/objects.ts";
import type { ChoicePoint } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import { childrenOf } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import type { UnionSchema } from "../../language/union.ts";
import type { Context } from "../prepare/context.ts";
import { isOpen } from "../prepare/names.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { retrying } from "./retry.ts";

function fieldNamesOf(node: Node): string[] {
  return node.kind === "struct" ? node.fields.map(({ name }) => name) : childrenOf(node).flatMap(fieldNamesOf);
}

export interface Fitting {
  /** The index of the case to try, given that of the case which the value names. */
  choose(writer: Writer, value: Fields, named: number | undefined): number;
  /** Makes the union's step try the cases in turn. */
  wrap(union: Step): Step;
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
  const wrap = (union: Step): Step =>
    retrying(
      around(union, {
        write(writer, value) {
          const first = writer.search?.made.length ?? 0;
          union.write(writer, value);
          // It fits, so no later failure is due to it.
          if (writer.search && solvedLater.length === 0) writer.search.made[first].isActive = false;
          return false;
        },
      }),
    );
  return { choose, wrap };
}
