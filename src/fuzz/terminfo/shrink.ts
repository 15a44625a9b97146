import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { isFields } from "../../base/objects.ts";
import { MAX_NARROW } from "../../formats/terminfo/codecs.ts";
import { type Entry, type Value, valuesOf } from "../../formats/terminfo/entry.ts";
import { isExtendedName, namesOf } from "../../formats/terminfo/names.ts";
import { halvings } from "../random.ts";

type Capability = [kind: Kind, name: string, value: Value];

export const SIMPLEST_SLOTS = 3;

function withCapabilities(entry: Entry, capabilities: readonly Capability[]): Entry {
  const of = (wanted: Kind) =>
    Object.fromEntries(capabilities.flatMap(([kind, ...pair]) => (kind === wanted ? [pair] : [])));
  return { ...entry, booleans: of("booleans"), numbers: of("numbers"), strings: of("strings") } as Entry;
}

/** An object without one of its keys, or of theirs. */
function* withoutOneKey<T extends object>(object: T): Generator<T> {
  for (const [key, value] of Object.entries(object)) {
    const { [key as keyof T]: _dropped, ...rest } = object;
    yield rest as T;
    if (isFields(value)) for (const less of withoutOneKey(value)) yield { ...object, [key]: less };
  }
}

function* smallerValues(value: Value): Generator<Value> {
  if (typeof value === "number") {
    yield* [0, 1, MAX_NARROW + 1].filter((edge) => edge < value);
    for (const step of halvings(value)) yield value - step;
  }
  if (typeof value !== "string") return;
  for (const step of halvings(value.length)) yield value.slice(0, -step);
  if (/[^x]/.test(value)) yield "x".repeat(value.length);
  if (value.length > 1) yield value.slice(1);
}

/** Simpler entries, those that take most away first. Not all need be valid. */
export function* smallerEntries(entry: Entry): Generator<Entry> {
  const all = KINDS.flatMap((kind) =>
    Object.entries(valuesOf(entry, kind)).map((pair): Capability => [kind, ...pair]),
  );
  const { layout, ...plain } = entry;
  if (layout) yield plain;
  for (const size of halvings(all.length)) {
    for (let at = 0; at < all.length; at += size) yield withCapabilities(entry, all.toSpliced(at, size));
  }
  for (const less of layout ? withoutOneKey(layout) : []) yield { ...entry, layout: less };

  const [first, ...others] = entry.names;

  // A fault may need a pad to stay as it is, so each parity is tried.

  for (const short of ["a", "aa"])
    if (others.join("|").length > short.length) yield { ...entry, names: [first, short] };

  const known = namesOf();
  for (const [i, [kind, name, value]] of all.entries()) {
    const as = (newName: string, newValue: Value): Entry =>
      withCapabilities(entry, all.with(i, [kind, newName, newValue]));
    for (const less of smallerValues(value)) yield as(name, less);
    // An earlier slot makes a shorter file.
    const isExtended = isExtendedName(name, known);
    const simplest = isExtended ? ["X", "Y", "Z"] : known.inOrder[kind].slice(0, SIMPLEST_SLOTS);
    const rank = simplest.includes(name) ? simplest.indexOf(name) : simplest.length;
    for (const other of simplest.slice(0, rank)) if (!all.some((each) => each[1] === other)) yield as(other, value);
  }
}
