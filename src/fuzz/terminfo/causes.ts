/** Experiments that show whether a failure really needs the features of its smallest file. */

import type { Kind } from "../../../schema/terminfo/capabilities.ts";
import { getOwn } from "../../base/objects.ts";
import { tracerFor } from "../../formats/terminfo/codecs.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { caseOf, type TerminfoCase } from "./cases.ts";

type Trying = (other: TerminfoCase) => Promise<boolean>;

const countIn = ({ bytes }: TerminfoCase, field: string): number =>
  Number(tracerFor()(bytes).spans.find(({ path }) => path.join() === field)?.value);

const parity = (count: number): string => (count % 2 === 0 ? "even" : "odd");

/**
 * A reader with a wrong rule for the first pad misreads all that follows, in as many ways as there are files. Such a
 * failure goes away if the names or the booleans take one byte more.
 */
export async function paddingCause(of: TerminfoCase, passes: Trying): Promise<string[] | undefined> {
  if (of.verdict !== "valid") return undefined;
  const entry = decode(of.bytes);
  const [namesSize, booleans] = [countIn(of, "namesSize"), countIn(of, "booleanCount")];
  const [byNames, byBooleans] = [
    { ...entry, names: entry.names.with(-1, `${entry.names.at(-1)}a`) },
    { ...entry, layout: { ...entry.layout, slots: { ...entry.layout?.slots, booleans: booleans + 1 } } },
  ].map((each) => caseOf(each, of.label));
  if (byNames?.verdict !== "valid" || byBooleans?.verdict !== "valid") return undefined;
  const [namesMatter, booleansMatter] = [await passes(byNames), await passes(byBooleans)];
  if (namesMatter && booleansMatter) return [of.traits.includes("pad") ? "pad" : "no-pad"];
  if (namesMatter) return [`${parity(namesSize)}-names-size`];
  return booleansMatter ? [`${parity(booleans)}-boolean-count`] : undefined;
}

const withValues = (entry: Entry, kind: Kind, change: (value: unknown) => unknown): Entry => ({
  ...entry,
  [kind]: Object.fromEntries(Object.entries(entry[kind]).map(([name, value]) => [name, change(value)])),
});

/** For a trait that shrinking leaves because it makes a file no larger: the same entry without it. */
const WITHOUT: Readonly<Record<string, (entry: Entry) => Entry>> = {
  "no-description": (entry) => ({ ...entry, names: [...entry.names, "a"] }),
  "empty-string": (entry) => withValues(entry, "strings", (value) => (value === "" ? "xx" : value)),
  "cancelled-string": (entry) => withValues(entry, "strings", (value) => value ?? "x"),
  "cancelled-number": (entry) => withValues(entry, "numbers", (value) => value ?? 1),
};

/** Those of `needs` without which the failure goes away. */
export async function trulyNeeded(of: TerminfoCase, needs: readonly string[], fails: Trying): Promise<string[]> {
  const kept: string[] = [];
  for (const trait of needs) {
    const without = of.verdict === "valid" ? getOwn(WITHOUT, trait) : undefined;
    const other = without && caseOf(without(decode(of.bytes)), of.label);
    if (other?.verdict !== "valid" || !(await fails(other))) kept.push(trait);
  }
  return kept;
}
