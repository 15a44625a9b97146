/** The sequence of terminfo test files, and how to make each smaller. */

import { anyVariant } from "../../../schema/terminfo/variants.ts";
import { fromByteString } from "../../base/binary.ts";
import { once } from "../../base/objects.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { encode } from "../../formats/terminfo/encode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import type { Sample } from "../cases.ts";
import {
  anyMutation,
  type Case,
  decodeSample,
  dictionary,
  mutantLabel,
  systematic,
  withoutIndexes,
} from "../cases.ts";
import type { Mutant, Mutation } from "../mutation.ts";
import { Mutator } from "../mutators.ts";
import { pick, seeded } from "../random.ts";
import { anyFew, fewer, isSweep } from "../sweeps.ts";
import { entrySampler, FRAGMENTS } from "./entries.ts";
import { fileOf, fileSampler, oddBytes, type TerminfoFile } from "./files.ts";
import { earlyLandmarks, fullEntry, lateLandmarks, PADDED, TERMINAL } from "./landmarks.ts";
import { traitsOf } from "./traits.ts";
import { unlessRefused, verdictOf } from "./verdict.ts";

export interface TerminfoCase extends Case {
  expected: Entry | undefined;
  /** The file that a changed one was made from. */
  base?: Uint8Array;
  mutant?: Mutant;
  mutation?: Mutation | undefined;
}

const mutator = once(() => new Mutator(anyVariant(), verdictOf));

/** Traits are worked out only for a case that fails, since that takes longer than a quick reader does. */
function readableCase(bytes: Uint8Array, label: string, description?: string): TerminfoCase {
  const { names, booleans, numbers, strings } = decode(bytes);
  const traits = once(() => traitsOf(bytes));
  return {
    label,
    verdict: verdictOf(bytes),
    bytes,
    expected: { names, booleans, numbers, strings },
    get traits() {
      return traits();
    },
    get description() {
      return description ?? (traits().join(", ") || "a plain entry");
    },
  };
}

export function caseOf(entry: Entry, label: string): TerminfoCase | undefined {
  const bytes = unlessRefused(() => encode(entry));
  return bytes && readableCase(bytes, label);
}

/** Names the slot of a change that has shrunk to one. */
function withCapability({ path, description }: Mutant, base: Uint8Array): string {
  const names = path.startsWith("strings.values[") ? Object.entries(decode(base).strings) : [];
  const [name] = names.find(([each, value]) => value !== null && namesOf().byName.has(each)) ?? [];
  return name === undefined ? description : description.replace(path, `${path} (${name})`);
}

function changed(base: Uint8Array, mutation: Mutation | undefined): TerminfoCase[] {
  const mutant = mutation && mutator().make(mutation);
  if (!mutant) return [];
  const { bytes, verdict } = mutant;
  const description = isSweep(mutant.kind) ? withCapability(mutant, base) : mutant.description;
  const label = mutantLabel(mutant);
  if (verdict !== "damaged") return [readableCase(bytes, label, description)];
  return [
    {
      label,
      description,
      verdict,
      bytes,
      expected: undefined,
      traits: [withoutIndexes(label)],
      base,
      mutant,
      mutation,
    },
  ];
}

/** The entries in which every slot is damaged at once, and which of those changes each gets. */
const FULL: [() => Entry, (mutation: Mutation) => boolean][] = [
  [() => fullEntry(false), () => true],
  [() => fullEntry(true), ({ kind, path }) => kind !== "count-overflow" || path.startsWith("extended")],
];

/** Planning a file's changes costs far more than making one, so each plan gives several. */
const CHANGES_PER_FILE = 4;

/** Never ends: known hard files, then every kind of change to every header field and to all slots at once, then random ones. */
export function* terminfoCases(seed: number): Generator<TerminfoCase> {
  for (const [label, entry] of earlyLandmarks()) yield readableCase(encode(entry), label);
  const padded = encode(PADDED);
  for (const mutation of systematic(mutator().plan(padded))) yield* changed(padded, mutation);
  const overflows: [Uint8Array, Mutation][] = [];
  for (const [entry, isWanted] of FULL) {
    const bytes = encode(entry());
    for (const mutation of mutator().sweeps(bytes).filter(isWanted)) {
      if (mutation.kind.startsWith("count")) overflows.push([bytes, mutation]);
      else yield* changed(bytes, mutation);
    }
  }

  const [random, other] = [seeded(seed), seeded(~seed)];
  const entries = entrySampler({ name: TERMINAL });
  const late = lateLandmarks();
  for (let i = 0; ; i++) {
    const [label, bytes] =
      i % 2 === 0 ? ["entry", encode(entries.sample(random))] : ["layout", oddBytes(random, TERMINAL)];
    if (i % 9 < 8 || verdictOf(bytes) !== "valid") yield readableCase(bytes, label);
    else {
      const plan = mutator().plan(bytes);
      for (let n = 0; n < CHANGES_PER_FILE; n++) yield* changed(bytes, anyMutation(random, plan));
      yield* changed(bytes, anyFew(other, bytes, plan));
    }
    for (const overflow of overflows.splice(0, 4)) yield* changed(...overflow);
    for (const [name, entry] of late.splice(0, 2)) yield readableCase(encode(entry), name);
  }
}

/** Never ends: the samples, then every kind of change to every header field of the first, then random changes. */
export function* sampleCases(samples: readonly Sample[], seed: number): Generator<TerminfoCase> {
  yield* samples.map((sample) => decodeSample(sample, (bytes) => readableCase(bytes, "sample", sample.name)));
  const plans = samples.map(({ bytes }) => ({ bytes, plan: once(() => mutator().plan(bytes)) }));
  for (const mutation of [...systematic(plans[0].plan()), ...mutator().sweeps(plans[0].bytes)])
    yield* changed(plans[0].bytes, mutation);
  for (const random = seeded(seed); ; ) {
    const { bytes, plan } = pick(random, plans);
    yield* changed(bytes, anyMutation(random, plan()));
  }
}

/** Smaller cases with the same verdict. A change that leaves a readable file is shrunk as that file. */
export function* smallerCases(of: TerminfoCase): Generator<TerminfoCase> {
  const { mutant, base = of.bytes } = of;
  if (of.verdict === "damaged" && !mutant) return;
  if (of.mutation?.parts) return yield* fewer(base, of.mutation).flatMap((less) => changed(base, less));
  for (const file of fileSampler.smaller(fileOf(decode(base)) as TerminfoFile)) {
    if (mutant && file.verdict !== "valid") continue;
    const [less] = mutant
      ? changed(file.bytes, mutator().like(mutant, file.bytes))
      : [readableCase(file.bytes, of.label)];
    if (less?.verdict !== of.verdict || less.bytes.length > of.bytes.length) continue;
    // A new trait could set off another fault than the one being shrunk.
    if (less.traits.every((trait) => trait.startsWith("pad") || of.traits.includes(trait))) yield less;
  }
}

export function terminfoDictionary(): string {
  return dictionary(anyVariant(), ["|", "\xfe", "\xfe\xff\xff\xff", ...FRAGMENTS].map(fromByteString));
}
