import type { Arbitrary } from "fast-check";
import { type Bytes, toBytes } from "../base/binary.ts";
import { CodecError } from "../base/error.ts";
import { checkedOptions } from "../base/options.ts";
import type { CodecOptions } from "../engine/api.ts";
import type { Functions } from "../engine/language/convert.ts";
import type { Infer, Schema } from "../engine/language/infer.ts";
import { codecOptions } from "../engine/options.ts";
import type { Entry } from "../formats/terminfo/entry.ts";
import { anyMutation, likeOf } from "./cases.ts";
import type { Mutant, Mutation, Verdict } from "./mutation.ts";
import { Mutator } from "./mutators.ts";
import { toArbitrary } from "./sampler.ts";
import { type EntryOptions, entrySampler } from "./terminfo/entries.ts";
import { fileSampler, type TerminfoFile } from "./terminfo/files.ts";
import { type Built, valueSampler } from "./values.ts";

export { verdictOf } from "./terminfo/verdict.ts";
export type { EntryOptions, Mutant, TerminfoFile, Verdict };

/** Also takes the options of the schema's codec, for its `functions`. */
export interface MutationOptions extends CodecOptions {
  /** Default: valid if it decodes and re-encodes to the same bytes, tolerated if it only decodes. */
  judge?: (bytes: Uint8Array) => Verdict;
}

/** Valid values for any schema. */
export function arbitrary<S extends Schema, F extends Functions>(
  schema: S,
  options: CodecOptions & { functions: F },
): Arbitrary<Infer<S, F>>;
export function arbitrary<S extends Schema>(schema: S, options?: CodecOptions): Arbitrary<Infer<S>>;
export function arbitrary(schema: Schema, options?: CodecOptions): Arbitrary<unknown> {
  return toArbitrary(valueSampler(schema, codecOptions(options)));
}

/** Terminfo entries that `encode` takes and ncurses reads. */
export function entries(options: EntryOptions = {}): Arbitrary<Entry> {
  return toArbitrary(entrySampler(checkedOptions(options, ["format", "name"])));
}

/** Compiled terminfo in the unusual layouts that real compilers write. */
export function files(): Arbitrary<TerminfoFile> {
  return toArbitrary(fileSampler);
}

/** Every change that the trace of a valid file suggests, header fields first. */
export function* mutations(schema: Schema, bytes: Bytes, given?: MutationOptions): Generator<Mutant, void> {
  const options = codecOptions(given, "judge");
  const mutator = new Mutator(schema, options.judge, options);
  for (const mutation of mutator.plan(toBytes(bytes))) {
    const mutant = mutator.make(mutation);
    if (mutant) yield mutant;
  }
}

/** Generated files with one change each. */
export function mutants(schema: Schema, given?: MutationOptions): Arbitrary<Mutant> {
  const options = codecOptions(given, "judge");
  const values = valueSampler(schema, options);
  const mutator = new Mutator(schema, options.judge, options);
  const changed = (built: Built, mutation: Mutation | undefined): [Built, Mutant] | undefined => {
    const mutant = mutation && mutator.make(mutation);
    return mutant && [built, mutant];
  };
  return toArbitrary<[Built, Mutant], Mutant>({
    value: ([, mutant]) => mutant,
    sample(random) {
      for (let tries = 0; tries < 1000; tries++) {
        const built = values.sample(random);
        const made = changed(built, anyMutation(random, mutator.plan(built.bytes)));
        if (made) return made;
      }
      throw new CodecError("unsupported", "the schema's values have no bytes to change");
    },
    *smaller([built, mutant]) {
      for (const less of values.smaller(built)) {
        const made = changed(less, likeOf(mutant, mutator.plan(less.bytes)));
        if (made) yield made;
      }
    },
  });
}
