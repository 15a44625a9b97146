/** From names to slots. The layout decides only what the entry leaves open. */

import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import type { Compiled, Extension } from "../../../schema/terminfo/variants.ts";
import { CodecError, describe, formatPath, type Key, quote } from "../../base/error.ts";
import { isFields } from "../../base/objects.ts";
import { nearest } from "../../base/spelling.ts";
import { MAX_WIDE } from "./codecs.ts";
import { type Entry, NOUNS, type TypedEntry } from "./entry.ts";
import type { Layout } from "./layout.ts";
import { isExtendedName, type Names } from "./names.ts";
import { absentIn, type Stored } from "./slots.ts";

type NamedSlot = [name: string, value: Stored];

function refuse(keys: Key[], wanted: string, found: string): CodecError {
  return new CodecError("bad-value", `expected ${wanted}, found ${found}`, { path: formatPath(keys) });
}

const WANTED: Readonly<Record<Kind, string>> = {
  booleans: "true or null (leave out a boolean that is absent)",
  numbers: `an integer from 0 to ${MAX_WIDE}, or null`,
  strings: "a string or null",
};

function namesField(names: unknown): string {
  if (!Array.isArray(names)) throw refuse(["names"], "an array", describe(names));
  for (let i = 0; i < names.length; i++) {
    const name: unknown = names[i];
    if (typeof name !== "string" || /[|\0\u0100-\uffff]/.test(name)) {
      throw refuse(["names", i], 'a string of characters from 0x01 to 0xFF, without "|"', describe(name));
    }
  }
  const field = names.join("|");
  if (field === "") throw refuse(["names"], "a name", "none");
  return field;
}

function toStored(kind: Kind, name: string, value: unknown, names: Names, layout: Layout): Stored {
  if (kind === "strings") {
    if (typeof value === "string" || value === null) return value;
  } else if (kind === "numbers") {
    if (value === null) return value;
    if (typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_WIDE) return value;
  } else if (value === true) return "present";
  else if (value === null) {
    if (!layout.otherCancel?.includes(name)) return names.cancelled;
    return names.cancelled === "cancelled" ? "cancelled-svr4" : "cancelled";
  }
  throw refuse([kind, name], WANTED[kind], describe(value));
}

/** Returns one kind's standard slots, and adds its other capabilities to `extended`. */
function standardSlots(entry: Entry, kind: Kind, names: Names, layout: Layout, extended: NamedSlot[]): Stored[] {
  const values: unknown = entry[kind];
  if (!isFields(values) || Symbol.iterator in values) throw refuse([kind], "a plain object", describe(values));
  const slots: Stored[] = names.allAbsent[kind].slice();
  const known = names.inOrder[kind];
  let count = 0;
  // Decoded entries have their keys in slot order, so the next slot is mostly found by looking ahead.
  let next = 0;
  for (const name of Object.keys(values)) {
    const value = values[name];
    if (value === undefined) continue;
    while (next < known.length && known[next] !== name) next++;
    if (next < known.length) {
      slots[next] = toStored(kind, name, value, names, layout);
      count = ++next;
      continue;
    }
    const slot = names.byName.get(name);
    if (slot && slot.kind !== kind)
      throw refuse([kind, name], `a ${NOUNS[kind]}`, `a standard ${NOUNS[slot.kind]}`);
    if (name === "") throw refuse([kind, name], "a name", "an empty one");
    const stored = toStored(kind, name, value, names, layout);
    if (!slot) extended.push([name, stored]);
    else {
      slots[slot.index] = stored;
      if (slot.index >= count) count = slot.index + 1;
    }
  }
  slots.length = count;
  const extendTo = (length: number): void => {
    while (slots.length < length) slots.push(absentIn(kind));
  };
  for (const [index, value] of layout.unnamed ? Object.entries(layout.unnamed[kind] ?? {}) : []) {
    if (Number(index) < names.inOrder[kind].length) continue;
    extendTo(Number(index));
    slots[Number(index)] = value;
  }
  extendTo(layout.slots?.[kind] ?? 0);
  return slots;
}

const byName = (a: NamedSlot, b: NamedSlot): number => (a[0] < b[0] ? -1 : 1);

function arranged(slots: NamedSlot[], kind: Kind, names: Names, layout: Layout): NamedSlot[] {
  if (!layout.extended) return slots.sort(byName);
  const waiting = new Map(slots);
  for (const name of layout.extended.valueless?.[kind] ?? []) {
    if (!waiting.has(name) && isExtendedName(name, names)) waiting.set(name, absentIn(kind));
  }
  const placed: NamedSlot[] = [];
  const seen = new Set<string>();
  for (const item of layout.extended.order?.[kind] ?? []) {
    if (typeof item !== "string") {
      // Once what hid it has been removed, it would come to life.
      if (seen.has(item[0]) || !isExtendedName(item[0], names)) placed.push(item);
    } else if (waiting.has(item)) {
      placed.push([item, waiting.get(item) as Stored]);
      waiting.delete(item);
      seen.add(item);
    }
  }
  return [...placed, ...[...waiting].sort(byName)];
}

export function extension(kinds: readonly NamedSlot[][] = [[], [], []], layout: Layout = {}): Extension {
  const [booleans, numbers, values] = kinds.map((slots) => slots.map((slot) => slot[1]));
  const names: string[] = [];
  for (const slots of kinds) for (const slot of slots) names.push(slot[0]);
  const strings = { values, names, arrangement: layout.extended?.table, tally: layout.extended?.itemCount };
  return { booleans, numbers, strings } as Extension;
}

const SECTIONS = ["names", ...KINDS, "layout"];

/** Refuses a key that is not a section. */
export function checkSections(entry: object): void {
  const other = Object.keys(entry).find((key) => !SECTIONS.includes(key));
  if (other === undefined) return;
  const meant =
    nearest(other, SECTIONS) ?? SECTIONS.find((section) => section.startsWith(other.slice(0, 3).toLowerCase()));
  const hint = meant ? `did you mean ${quote(meant)}?` : `the sections are ${SECTIONS.join(", ")}`;
  throw new CodecError("bad-value", `an entry has no such section; ${hint}`, { path: formatPath([other]) });
}

/** The entry with all its sections. One may be left out, but not misspelled. */
export function completed(entry: TypedEntry): Entry {
  if (!isFields(entry)) throw refuse([], "an entry", describe(entry));
  const { names, booleans = {}, numbers = {}, strings = {} } = entry;
  if (names && booleans === entry.booleans && numbers === entry.numbers && strings === entry.strings)
    return entry as Entry;
  checkSections(entry);
  return { ...entry, booleans, numbers, strings };
}

/** Refuses what no entry can hold, whatever its size. When encoding, the schemas check the characters. */
export function checkEntry(entry: Entry, names: Names): void {
  fromEntry(entry, names, {});
  for (const kind of KINDS) {
    for (const [name, value] of Object.entries(entry[kind])) {
      const bad = [name, value].find((text) => typeof text === "string" && /[^\x01-\xff]/.test(text));
      if (bad !== undefined) throw refuse([kind, name], "characters from 0x01 to 0xFF", describe(bad));
    }
  }
}

export function fromEntry(entry: Entry, names: Names, layout: Layout): Compiled {
  const field = namesField(entry.names);
  const others: NamedSlot[][] = [[], [], []];
  const [booleans, numbers, values] = KINDS.map((kind, k) => standardSlots(entry, kind, names, layout, others[k]));
  let extended: Extension | undefined;
  if (layout.extended || others.some((slots) => slots.length > 0)) {
    const kinds = KINDS.map((kind, k) => arranged(others[k], kind, names, layout));
    extended = extension(kinds, layout);
  }
  const strings = { values, arrangement: layout.table && { values: layout.table } };
  return { names: field, booleans, numbers, strings, extended } as Compiled;
}
