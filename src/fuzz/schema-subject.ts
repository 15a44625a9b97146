/** The cases for any schema, and how a reader's output is held to them. */

import { hex } from "../base/binary.ts";
import { describe, formatPath, type Key, plural } from "../base/error.ts";
import { jsonKey, toJson } from "../base/json.ts";
import { type Fields, getOwn, isFields } from "../base/objects.ts";
import type { CodecOptions } from "../engine/api.ts";
import { walker } from "../engine/checked.ts";
import { codec } from "../engine/codec.ts";
import { KEPT } from "../engine/language/exact.ts";
import type { Node } from "../engine/language/nodes.ts";
import { anyMutation, type Case, mutantLabel, systematic, withoutIndexes } from "./cases.ts";
import type { Difference, Subject } from "./failure.ts";
import type { Mutant, Mutation, Verdict } from "./mutation.ts";
import { Mutator } from "./mutators.ts";
import { oneIn, seeded } from "./random.ts";
import { anyFew, fewer } from "./sweeps.ts";
import { type Built, valueSampler } from "./values.ts";

export interface SchemaCase extends Case {
  /** The value that it is, or was made from. A case that was read from a corpus has none. */
  base?: Built;
  mutant?: Mutant;
  mutation?: Mutation | undefined;
}

const FIRST_VALUES = 10;

/** A reader may print a 64-bit integer as a number or a string, and bytes as hex or a list. */
function isSpelling(expected: Fields, actual: unknown): boolean {
  if ("$bigint" in expected)
    return typeof actual === "number" ? actual === Number(expected.$bigint) : actual === expected.$bigint;
  if ("$bytes" in expected)
    return (Array.isArray(actual) ? hex(Uint8Array.from(actual), "") : actual) === expected.$bytes;
  return "$absent" in expected && actual === null;
}

/** The first way in which a reader's JSON departs from the expected. Keys of its own do not count. */
function jsonDifference(
  expected: unknown,
  actual: unknown,
  scope: Scoping,
  keys: Key[] = [],
): Difference | undefined {
  const field = withoutIndexes(formatPath(keys));
  const isUnder = (outer: string, inner: string): boolean =>
    outer === "" || inner === outer || inner.startsWith(`${outer}.`);
  if (keys.at(-1) === jsonKey(KEPT) || scope.ignore?.some((each) => isUnder(each, field))) return undefined;
  if (scope.only?.some((each) => isUnder(each, field) || isUnder(field, each)) === false) return undefined;
  if (expected === actual || (isFields(expected) && isSpelling(expected, actual))) return undefined;
  const differs = (wanted: string, found: string): Difference => ({
    field,
    detail: `${formatPath(keys) || "the value"}: expected ${wanted}, found ${found}`,
  });
  const areLists = Array.isArray(expected) && Array.isArray(actual);
  if (areLists && expected.length !== actual.length)
    return differs(plural(expected.length, "item"), String(actual.length));
  if (!areLists && !(isFields(expected) && isFields(actual))) return differs(describe(expected), describe(actual));
  for (const [key, part] of Object.entries(expected as Fields)) {
    const difference = jsonDifference(part, getOwn(actual as Fields, key), scope, [
      ...keys,
      areLists ? Number(key) : key,
    ]);
    if (difference) return difference;
  }
  return undefined;
}

/** The paths that `only` and `ignore` can name in a value's JSON. */
function fieldsIn(json: unknown, path: Key[] = []): string[] {
  if (Array.isArray(json)) return [...new Set(json.flatMap((item) => fieldsIn(item, path)))];
  return isFields(json)
    ? Object.entries(json).flatMap(([key, part]) => [formatPath([...path, key]), ...fieldsIn(part, [...path, key])])
    : [];
}

/** Which parts of a value to compare. */
export interface Scoping {
  only?: readonly string[] | undefined;
  ignore?: readonly string[] | undefined;
}

/** For cases that were saved, whose schema is not at hand. */
export function savedSubject<C extends Case>(scope: Scoping): Subject<C> {
  return {
    cases: () => [].values(),
    smaller: () => [],
    difference: (actual, { expected }) => jsonDifference(expected, actual, scope),
    partsOf: ({ expected }) => fieldsIn(expected),
    needs: async ({ traits }, _fails, { field }) => (field ? [...traits, field] : traits),
  };
}

/** Unless the schema `isComplete`, a file that it allows may break the format's other rules, so none is valid. */
export function schemaSubject(
  schema: Node,
  options: CodecOptions = {},
  scope: Scoping = {},
  isComplete = true,
): Subject<SchemaCase> {
  const judged = (verdict: Verdict): Verdict => (verdict === "valid" && !isComplete ? "tolerated" : verdict);
  const { decode } = codec(schema, options);
  const walk = walker(schema, options);
  const values = valueSampler(schema, options);
  const mutator = new Mutator(schema, undefined, options);

  /** The union cases that a file takes. */
  function casesIn(bytes: Uint8Array): string[] {
    const taken = new Set<string>();
    walk(bytes, {
      span() {},
      turn: (turn) =>
        turn.case !== undefined &&
        taken.add(`${turn.path.findLast((key) => typeof key === "string") ?? "case"} ${turn.case}`),
    });
    return [...taken];
  }

  function whole(base: Built): SchemaCase {
    const { bytes, value } = base;
    return {
      label: "value",
      description: "a generated value",
      verdict: judged("valid"),
      bytes,
      expected: toJson(value),
      traits: casesIn(bytes),
      base,
    };
  }

  function changed(base: Built, mutation: Mutation | undefined): SchemaCase[] {
    const mutant = mutation && mutator.make(mutation);
    if (!mutant) return [];
    const { bytes, verdict, description } = mutant;
    const [label, isDamaged] = [mutantLabel(mutant), verdict === "damaged"];
    const expected = isDamaged ? undefined : toJson(decode(bytes));
    return [
      {
        label,
        description,
        verdict: judged(verdict),
        bytes,
        expected,
        traits: isDamaged ? [withoutIndexes(label)] : casesIn(bytes),
        base,
        mutant,
        mutation,
      },
    ];
  }

  return {
    ...savedSubject<SchemaCase>(scope),
    /** Valid values, then systematic changes to the richest of them, then both at random. */
    *cases(seed) {
      const random = seeded(seed);
      const first = Array.from({ length: FIRST_VALUES }, () => values.sample(random));
      yield* first.map(whole);
      const plans = first.map((base) => ({ base, plan: systematic(mutator.plan(base.bytes)) }));
      const [{ base, plan }] = plans.sort((a, b) => b.plan.length - a.plan.length);
      for (const mutation of plan) yield* changed(base, mutation);
      for (const mutation of mutator.sweeps(base.bytes)) yield* changed(base, mutation);
      for (let i = 1, other = seeded(~seed); ; i++) {
        const next = values.sample(random);
        if (i % 10 === 0) yield* changed(next, anyFew(other, next.bytes, mutator.plan(next.bytes)));
        if (oneIn(random, 2)) yield whole(next);
        else yield* changed(next, anyMutation(random, mutator.plan(next.bytes)));
      }
    },
    *smaller({ base, mutant, mutation, verdict, bytes }) {
      if (base && mutation?.parts) return yield* fewer(base.bytes, mutation).flatMap((less) => changed(base, less));
      for (const less of base ? values.smaller(base) : []) {
        const [each] = mutant ? changed(less, mutator.like(mutant, less.bytes)) : [whole(less)];
        if (each?.verdict === verdict && each.bytes.length <= bytes.length) yield each;
      }
    },
  };
}
