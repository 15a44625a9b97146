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

/**
 * A fast-check arbitrary of valid values, for a schema that names functions.
 * @throws CodecError if the schema is wrong. Sampling throws one if 500 tries find no valid value.
 * @example
 * const text = { decode: (n: number) => `${n}`, encode: (s: string) => Number(s) };
 * typeof fc.sample(arbitrary(convert(u8, "text"), { functions: { text } }), 1)[0]; // => "string"
 */
export function arbitrary<S extends Schema, F extends Functions>(
  schema: S,
  options: CodecOptions & {
    /** The checksums and conversions that the schema names. */
    functions: F;
  },
): Arbitrary<Infer<S, F>>;
/**
 * A fast-check arbitrary of valid values for any schema.
 * @throws CodecError if the schema is wrong. Sampling throws one if 500 tries find no valid value.
 * @example
 * fc.sample(arbitrary(range(u8, { max: 9 })), 20).every((n) => n <= 9); // => true
 */
export function arbitrary<S extends Schema>(schema: S, options?: CodecOptions): Arbitrary<Infer<S>>;
export function arbitrary(schema: Schema, options?: CodecOptions): Arbitrary<unknown> {
  return toArbitrary(valueSampler(schema, codecOptions(options)));
}

/**
 * A fast-check arbitrary of terminfo entries that `encode` takes and ncurses reads.
 * @throws CodecError if an option is wrong.
 * @example
 * fc.sample(entries({ name: "t" }), 1)[0].names[0]; // => "t"
 */
export function entries(options: EntryOptions = {}): Arbitrary<Entry> {
  return toArbitrary(entrySampler(checkedOptions(options, ["format", "name"])));
}

/**
 * A fast-check arbitrary of compiled terminfo, in the unusual layouts that real compilers write. It does not
 * throw.
 * @example
 * const [file] = fc.sample(files(), 1);
 * decode(file.bytes); // => file.entry
 */
export function files(): Arbitrary<TerminfoFile> {
  return toArbitrary(fileSampler);
}

/**
 * Lists every change that a valid file's fields suggest, with the header's fields first.
 * @throws CodecError if the schema is wrong.
 * @example
 * [...mutations(bytes({ prefix: u8 }), Uint8Array.of(1, 7))].some(({ kind }) => kind === "cut"); // => true
 */
export function* mutations(schema: Schema, bytes: Bytes, options?: MutationOptions): Generator<Mutant, void> {
  const checked = codecOptions(options, "judge");
  const mutator = new Mutator(schema, checked.judge, checked);
  for (const mutation of [...mutator.plan(toBytes(bytes)), ...mutator.sweeps(toBytes(bytes))]) {
    const mutant = mutator.make(mutation);
    if (mutant) yield mutant;
  }
}

/**
 * A fast-check arbitrary of generated files with one change each.
 * @throws CodecError if the schema is wrong. Sampling throws one if its values have no bytes to change.
 * @example
 * fc.sample(mutants(struct({ magic: constant("P") })), 1)[0].verdict; // => "damaged"
 */
export function mutants(schema: Schema, options?: MutationOptions): Arbitrary<Mutant> {
  const checked = codecOptions(options, "judge");
  const values = valueSampler(schema, checked);
  const mutator = new Mutator(schema, checked.judge, checked);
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
