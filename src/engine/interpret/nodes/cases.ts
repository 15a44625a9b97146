/** Prepares a union's cases, and checks that each can be told from the others. */

import { hex } from "../../../base/binary.ts";
import { quote } from "../../../base/error.ts";
import type { Magic } from "../../language/descriptor.ts";
import { childrenOf, descriptorOf } from "../../language/descriptors.ts";
import { equalitiesIn, sameTerm, termName } from "../../language/expression.ts";
import { magicsOf } from "../../language/magics.ts";
import type { Node } from "../../language/nodes.ts";
import { caseOf, rivalsOf, type UnionSchema } from "../../language/union.ts";
import type { Context } from "../prepare/context.ts";
import { Formula } from "../prepare/formula/solving.ts";
import { buildWrapped, isOpen } from "../prepare/names.ts";
import type { Step } from "../prepare/step.ts";

export interface Case extends Step {
  name: string;
  magic: Magic | undefined;
  test: Formula | undefined;
  /** The derived fields that this case stands for one value of, and those values. */
  selects: [Formula, number][];
}

function isStruct(node: Node): boolean {
  const { fields, wraps } = descriptorOf(node);
  return fields === "own" || (wraps === "frame" && isStruct(childrenOf(node)[0]));
}

export function prepareCases({ tag, cases, fallback }: UnionSchema, context: Context): Case[] {
  const tests = cases.map(({ name, type }) => {
    const { test } = caseOf(type);
    return test === undefined ? undefined : new Formula(test, context.child(name)).guessing();
  });
  const known = fallback ? [] : magicsOf({ cases });
  const selectors = tests.flatMap((test) => test?.derived ?? []).filter(({ binding }) => isOpen(binding));

  return cases.map(({ name, type }, i) => {
    const inside = context.child(name);
    const { body } = caseOf(type);
    if (!isStruct(body)) inside.fail(`expected a struct, found ${quote(body.kind)}`);
    inside.tag = { key: tag, name };

    // Each case must give a derived selector its value, whatever the cases before it do.
    for (const { binding } of selectors) for (const derivation of binding.derivations) derivation.solved = false;
    const test = tests[i];
    const selects = (test ? equalitiesIn(test.expression) : [])
      .filter(([term]) => test?.derived.some((each) => sameTerm(each.term, term)))
      .map(([term, value]): [Formula, number] => [new Formula(term, inside).solving(), value]);
    const prepared = buildWrapped(body, context, inside);
    const open = selectors.find(({ binding }) => isOpen(binding));
    if (open)
      inside.fail(
        `${quote(termName(open.term))} is derived, and this case's test does not give it exactly one value`,
      );

    const isLast = i === cases.length - 1;
    const magic = known[i];
    if (!test && !magic && !isLast && !fallback)
      inside.fail("this case cannot be recognised; give it a constant at a fixed place, or a test");
    if (
      magic &&
      rivalsOf(known, i).some(
        ({ at, bytes }) => at >= magic.at && at + bytes.length <= magic.at + magic.bytes.length,
      )
    ) {
      inside.fail(`an earlier case would always be chosen for the bytes ${hex(magic.bytes)}`);
    }
    return { ...prepared, name, magic, test, selects };
  });
}
