/** Cases that start from the user's own files, for any schema. */

import { sameBytes } from "../base/binary.ts";
import { CodecError } from "../base/error.ts";
import { toJson } from "../base/json.ts";
import { once } from "../base/objects.ts";
import type { CodecOptions } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import type { Node } from "../engine/language/nodes.ts";
import type { Case, Sample } from "./cases.ts";
import { anyMutation, decodeSample, fingerprint, mutantLabel, systematic, withoutIndexes } from "./cases.ts";
import { editor, smallerValues } from "./edits.ts";
import type { Subject } from "./failure.ts";
import type { Mutant, Mutation } from "./mutation.ts";
import { Mutator } from "./mutators.ts";
import { oneIn, pick, seeded } from "./random.ts";
import { repairer } from "./repair.ts";
import type { Scoping } from "./schema-subject.ts";
import { savedSubject } from "./schema-subject.ts";
import { withoutRules } from "./survey.ts";

interface SampleCase extends Case {
  /** The value that it is, or that `mutant` was made from. */
  value: unknown;
  mutant?: Mutant;
}

/** How many random changes in a row may fail to give a file. */
const MAX_MISSES = 1000;

export function sampleSubject(
  schema: Node,
  options: CodecOptions,
  samples: readonly Sample[],
  scope: Scoping,
): Subject<SampleCase> {
  const format = codec(schema, options);
  // The rules refuse fields that disagree, which is just what a reader should be shown.
  const loose = codec(withoutRules(schema), options);
  const mutator = new Mutator(schema, undefined, options);
  const repair = repairer(schema, options);

  function encoded(value: unknown): Uint8Array | undefined {
    for (const { encode } of [format, loose]) {
      try {
        return encode(value);
      } catch (error) {
        if (!(error instanceof CodecError)) throw error;
      }
    }
    return undefined;
  }

  /** Only the samples are known to be valid. */
  function changedCase(bytes: Uint8Array, label: string, description: string, value: unknown): SampleCase {
    const verdict = mutator.verdict(bytes) === "damaged" ? "damaged" : "tolerated";
    return { label, description, verdict, bytes, expected: undefined, traits: [withoutIndexes(label)], value };
  }

  function mutated(base: Uint8Array, value: unknown, mutation: Mutation | undefined): SampleCase[] {
    const mutant = mutation && mutator.make(mutation);
    return mutant
      ? [{ ...changedCase(repair(base, mutant.bytes), mutantLabel(mutant), mutant.description, value), mutant }]
      : [];
  }

  const seeds = samples.map(({ name, bytes }) => {
    const value = decodeSample({ name, bytes }, format.decode);
    return { name, bytes, value, plan: once(() => mutator.plan(bytes)), edit: once(() => editor(value)) };
  });

  return {
    ...savedSubject<SampleCase>(scope),
    /** The samples, and then edits of their values in turn with mutations of their bytes, the systematic ones first. */
    *cases(seed) {
      for (const { name, bytes, value } of seeds)
        yield {
          label: "sample",
          description: name,
          verdict: "valid",
          bytes,
          expected: toJson(value),
          traits: [`sample ${fingerprint(bytes)}`],
          value,
        };
      const random = seeded(seed);
      const pending = [...systematic(seeds[0].plan()), ...mutator.sweeps(seeds[0].bytes)];
      for (let misses = 0; misses < MAX_MISSES; misses++) {
        const { bytes, value, plan, edit } = pick(random, seeds);
        const change = edit()(random);
        const edited = change && encoded(change.value);
        const made =
          pending.length > 0
            ? mutated(seeds[0].bytes, seeds[0].value, pending.shift())
            : oneIn(random, 3)
              ? mutated(bytes, value, anyMutation(random, plan()))
              : [];
        if (edited && !sameBytes(edited, bytes))
          made.push(
            changedCase(edited, `${change.how} ${change.path}`, `${change.path}: ${change.how}`, change.value),
          );
        if (made.length > 0) misses = 0;
        yield* made;
      }
      throw new CodecError("unsupported", "the samples have nothing to change");
    },
    *smaller(of) {
      for (const value of of.verdict === "valid" ? [] : smallerValues(of.value)) {
        const bytes = encoded(value);
        if (!bytes || bytes.length >= of.bytes.length || mutator.verdict(bytes) === "damaged") continue;
        yield* of.mutant ? mutated(bytes, value, mutator.like(of.mutant, bytes)) : [{ ...of, bytes, value }];
      }
    },
  };
}
