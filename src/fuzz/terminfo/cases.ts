/** The sequence of terminfo test files, and how to make each smaller. */

import { anyVariant, VARIANTS } from "../../../schema/terminfo/variants.ts";
import { fromByteString } from "../../base/binary.ts";
import { once } from "../../base/objects.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { anyMutation, type Case, dictionary, likeOf, mutantLabel, systematic } from "../cases.ts";
import type { Mutant, Mutation } from "../mutation.ts";
import { Mutator } from "../mutators.ts";
import { seeded } from "../random.ts";
import { entrySampler, FRAGMENTS, grownTo } from "./entries.ts";
import { fileOf, fileSampler, ODDITIES, oddFile, type TerminfoFile } from "./files.ts";
import { traitsOf } from "./traits.ts";
import { verdictOf } from "./verdict.ts";

/** Every case's first name, for readers that load by name. */
export const TERMINAL = "fuzz";

export interface TerminfoCase extends Case {
  expected: Entry | undefined;
  traits: string[];
  /** The file that it is, or was made from. */
  base: TerminfoFile;
  mutant?: Mutant;
}

const mutator = once(() => new Mutator(anyVariant(), verdictOf));

const PLAIN: Entry = {
  names: [TERMINAL, "a test"],
  booleans: { am: true },
  numbers: { cols: 80, lines: 24 },
  strings: { bel: "\x07", cr: "\r", cup: "\x1b[%i%p1%d;%p2%dH" },
};

const EXTENDED: Entry = {
  ...PLAIN,
  booleans: { am: true, AX: true, XT: true },
  numbers: { ...PLAIN.numbers, U8: 1 },
  strings: { ...PLAIN.strings, Ms: "\x1b]52;%p1%s;%p2%s\x07", Se: "\x1b[2 q" },
};

/** It has all three pads, so that each can be left out. */
const PADDED: Entry = {
  names: [TERMINAL, "a test."],
  booleans: { am: true, AX: true },
  numbers: EXTENDED.numbers,
  strings: EXTENDED.strings,
};

const WIDE: Entry = { ...EXTENDED, numbers: { colors: 0x1000000, pairs: 0x10000, U8: 1, Xwide: 70000 } };

function landmarks(): [string, Entry][] {
  const { legacy, extended, wide } = VARIANTS;
  const random = seeded(0);
  const onPlain = ["unknown-slots", "empty-extension", "oversize-legacy"];
  return [
    ["legacy", PLAIN],
    ["extended", EXTENDED],
    ["wide", WIDE],
    ["wide without extension", { ...PLAIN, numbers: { cols: 80, pairs: 0x10000 } }],
    ["legacy with pad", { ...PLAIN, names: PADDED.names }],
    ["extended with pads", PADDED],
    ["nothing but a name", { names: [TERMINAL], booleans: {}, numbers: {}, strings: {} }],
    [
      "cancelled",
      {
        ...PLAIN,
        booleans: { am: null },
        numbers: { cols: null, Xn: null },
        strings: { bel: null, Xa: null, Xb: "b" },
      },
    ],
    ["empty and 8-bit strings", { ...PLAIN, strings: { bel: "", cr: "\x80\x9b\xff", Xa: "", Xb: "\x9b" } }],
    ["longest names", { ...PLAIN, names: [TERMINAL, "a ".padEnd(legacy.names - TERMINAL.length - 2, "x")] }],
    ["largest legacy", grownTo(PLAIN, legacy.bytes, "legacy")],
    ["extended past 4096", grownTo(EXTENDED, legacy.bytes + 2)],
    ["largest extended", grownTo(EXTENDED, extended.bytes)],
    ["largest wide", grownTo(WIDE, wide.bytes)],
    ...Object.entries(ODDITIES).map(([name, apply]): [string, Entry] => [
      name,
      apply(onPlain.includes(name) ? PLAIN : EXTENDED, random),
    ]),
  ];
}

function meaning({ names, booleans, numbers, strings }: Entry): Entry {
  return { names, booleans, numbers, strings };
}

function whole(base: TerminfoFile, label: string): TerminfoCase {
  const { bytes, entry, traits, verdict } = base;
  return {
    label,
    description: traits.join(", ") || "a plain entry",
    verdict,
    bytes,
    expected: meaning(entry),
    traits,
    base,
  };
}

function changed(base: TerminfoFile, mutation: Mutation | undefined): TerminfoCase[] {
  const mutant = mutation && mutator().make(mutation);
  if (!mutant) return [];
  const { bytes, verdict, description } = mutant;
  const label = mutantLabel(mutant);
  const isDamaged = verdict === "damaged";
  const traits = isDamaged ? [label.replace(/\[\d+]/g, "")] : traitsOf(bytes);
  return [
    {
      label,
      description,
      verdict,
      bytes,
      expected: isDamaged ? undefined : meaning(decode(bytes)),
      traits,
      base,
      mutant,
    },
  ];
}

/** Never ends: known hard files, then every kind of change to every header field, then random ones. */
export function* terminfoCases(seed: number): Generator<TerminfoCase> {
  for (const [label, entry] of landmarks()) yield whole(fileOf(entry) as TerminfoFile, label);
  const padded = fileOf(PADDED) as TerminfoFile;
  for (const mutation of systematic(mutator().plan(padded.bytes))) yield* changed(padded, mutation);

  const random = seeded(seed);
  const entries = entrySampler({ name: TERMINAL });
  for (let i = 0; ; i++) {
    const file = i % 2 === 0 ? (fileOf(entries.sample(random)) as TerminfoFile) : oddFile(random, TERMINAL);
    if (i % 3 < 2 || file.verdict !== "valid") yield whole(file, i % 2 === 0 ? "entry" : "layout");
    else yield* changed(file, anyMutation(random, mutator().plan(file.bytes)));
  }
}

/** Smaller cases with the same verdict. */
export function* smallerCases(of: TerminfoCase): Generator<TerminfoCase> {
  // A change that leaves a readable file is best shrunk as that file.
  const mutant = of.verdict === "damaged" ? of.mutant : undefined;
  for (const base of fileSampler.smaller(mutant ? of.base : (fileOf(decode(of.bytes)) as TerminfoFile))) {
    if (mutant && base.verdict !== "valid") continue;
    const [less] = mutant ? changed(base, likeOf(mutant, mutator().plan(base.bytes))) : [whole(base, of.label)];
    if (less?.verdict !== of.verdict || less.bytes.length > of.bytes.length) continue;
    // A new trait could set off another fault than the one being shrunk.
    if (less.traits.every((trait) => trait.startsWith("pad") || of.traits.includes(trait))) yield less;
  }
}

/** The case with its pads changed, which shows whether a failure depends on them. */
export function repadded(of: TerminfoCase): TerminfoCase[] {
  if (of.verdict === "damaged") return [];
  const entry = decode(of.bytes);
  const variants: Entry[] = [
    { ...entry, names: entry.names.with(-1, `${entry.names.at(-1)}a`) },
    { ...entry, strings: { ...entry.strings, cbt: `${entry.strings.cbt ?? "x"}x` } },
    { ...entry, strings: { ...entry.strings, cbt: `${entry.strings.cbt ?? "x"}xx` } },
  ];
  if (of.traits.includes("pad-in-extended"))
    variants.push({ ...entry, booleans: { ...entry.booleans, Xpad: true } });
  return variants.flatMap((variant) => {
    const file = fileOf(variant);
    return file?.verdict === of.verdict ? [whole(file, of.label)] : [];
  });
}

export function terminfoDictionary(): string {
  return dictionary(anyVariant(), ["|", "\xfe", "\xfe\xff\xff\xff", ...FRAGMENTS].map(fromByteString));
}
