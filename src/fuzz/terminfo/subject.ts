/** Terminfo's part in a campaign: above all, telling what in a small file a failure depends on. */

import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { longNamesOf } from "../../formats/terminfo/long-names.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import type { Sample } from "../cases.ts";
import type { Failure, Subject } from "../failure.ts";
import type { Scoping } from "../schema-subject.ts";
import { caseOf, sampleCases, smallerCases, type TerminfoCase, terminfoCases } from "./cases.ts";
import { paddingCause, trulyNeeded } from "./causes.ts";
import { comparer } from "./compare.ts";
import { UNUSABLE } from "./landmarks.ts";
import { SIMPLEST_SLOTS } from "./shrink.ts";
import { bySize } from "./sizes.ts";

const namesIn = ({ expected }: TerminfoCase): string[] =>
  expected ? KINDS.flatMap((kind) => Object.keys(expected[kind])) : [];

/** Variants with other pads. */
function repadded(entry: Entry, traits: readonly string[]): Entry[] {
  const cbt = entry.strings.cbt ?? "x";
  return [
    { ...entry, names: entry.names.with(-1, `${entry.names.at(-1)}a`) },
    ...["x", "xx"].map((more) => ({ ...entry, strings: { ...entry.strings, cbt: cbt + more } })),
    ...(traits.includes("pad-in-extended")
      ? [{ ...entry, booleans: { ...entry.booleans, Xpad: true as const } }]
      : []),
  ];
}

/** The same values as standard capabilities, which shows whether a failure needs the extended section. */
function standardized(entry: Entry): Entry {
  const { byName, inOrder } = namesOf();
  const sections = KINDS.map((kind) => {
    const free = inOrder[kind].filter((name) => !(name in entry[kind]));
    return [
      kind,
      Object.fromEntries(
        Object.entries(entry[kind]).map(([name, value]) => [
          byName.has(name) ? name : (free.shift() ?? name),
          value,
        ]),
      ),
    ];
  });
  return { ...entry, ...Object.fromEntries(sections), layout: { ...entry.layout, extended: undefined } };
}

/** The same entry, with its item count by the other rule. */
function recounted(entry: Entry): Entry {
  const { layout } = entry;
  return {
    ...entry,
    layout: {
      ...layout,
      extended: { ...layout?.extended, itemCount: layout?.extended?.itemCount ? undefined : "slots" },
    },
  };
}

async function needsOf(
  of: TerminfoCase,
  fails: (other: TerminfoCase) => Promise<boolean>,
  _failure: Failure,
  isFormer: boolean,
): Promise<string[]> {
  if (of.verdict === "damaged") return of.traits;
  const entry = decode(of.bytes);
  const variant = (other: Entry): TerminfoCase[] =>
    [caseOf(other, of.label) ?? []].flat().filter(({ verdict }) => verdict === of.verdict);

  const rule = of.traits.find((trait) => trait.endsWith("-item-count"));
  const [other] = rule ? variant(recounted(entry)) : [];
  if (rule && other && !(await fails(other))) return [rule];

  let needs = of.traits.filter((trait) => trait !== rule);
  const simpler = !isFormer && needs.includes("extended") ? [standardized(entry)] : [];
  for (const each of [...repadded(entry, needs), ...simpler].flatMap(variant)) {
    if (await fails(each)) needs = needs.filter((trait) => each.traits.includes(trait));
  }
  // Shrinking moves a value to the first slots if it can, so a later one is part of the cause.
  const late = namesIn(of).filter((name) => (namesOf().byName.get(name)?.index ?? 0) >= SIMPLEST_SLOTS);
  return late.length > 2 || needs.includes("over-4096") ? needs : [...needs, ...late];
}

export function terminfoSubject(scope: Scoping = {}, samples?: readonly Sample[]): Subject<TerminfoCase> {
  const difference = comparer(scope);
  return {
    cases: (seed) => (samples ? sampleCases(samples, seed) : terminfoCases(seed)),
    smaller: smallerCases,
    difference: (actual, { expected }) => difference(actual, expected as Entry),
    isExcused: ({ expected }) => UNUSABLE.some((name) => expected?.booleans[name]),
    partsOf: (of) => [
      "names",
      "standard",
      "extended",
      ...KINDS,
      ...namesOf().byName.keys(),
      ...longNamesOf(namesOf()).byLongName.keys(),
      ...namesIn(of),
    ],
    bySize,
    needs: needsOf,
    layoutCause: paddingCause,
    trulyNeeded,
  };
}
