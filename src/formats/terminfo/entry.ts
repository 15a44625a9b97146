import type { Kind, ShortName } from "../../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../../schema/terminfo/dialects/index.ts";
import type { Format } from "../../../schema/terminfo/variants.ts";
import type { Layout } from "./layout.ts";

/** Keyed by short name, standard and extended alike. No key means absent, and null means cancelled. */
export type Capabilities<K extends Kind, T> = Record<string, T | null> & { [Name in ShortName<K>]?: T | null };

/** A terminal's description, as plain data that JSON can hold. */
export interface Entry {
  /** With two or more, the last is a description. */
  names: string[];
  /** Each is true, or null if it is cancelled. */
  booleans: Capabilities<"booleans", true>;
  /** Each is 0 or more, or null if it is cancelled. */
  numbers: Capabilities<"numbers", number>;
  /** One character for each byte, 0x01 to 0xFF. */
  strings: Capabilities<"strings", string>;
  /** Only where the file is not what `encode` would write. */
  layout?: Layout;
}

/** An entry as people write it, with its empty sections left out. */
export type TypedEntry = Pick<Entry, "names"> & Partial<Entry>;

export type Value = true | number | string | null;

/** The options of `decode`, `decodeStream` and `view`. */
export interface DecodeOptions {
  /** Keep to the manual's limits. Default: false. */
  strict?: boolean;
  /** The order of the slots. Default: "ncurses". */
  dialect?: Dialect;
}

/** The options of `encode`. */
export interface EncodeOptions {
  /** Default: the narrowest that holds the entry and that ncurses reads back. */
  format?: Format;
  /** Keep to the manual's limits. Default: yes, except where the entry's layout shows that its file did not. */
  strict?: boolean;
  /** The order of the standard capabilities. Default: "ncurses". */
  dialect?: Dialect;
}

export const NOUNS: Readonly<Record<Kind, string>> = { booleans: "boolean", numbers: "number", strings: "string" };

export function valuesOf(entry: Entry, kind: Kind): Record<string, Value> {
  return entry[kind];
}

/** The names that an entry is found by: all but the description. */
export function aliasesOf(names: readonly string[]): string[] {
  return [...new Set(names.length > 1 ? names.slice(0, -1) : names)];
}

/** As `field.split("|")`, without its call into the runtime. */
export function splitNames(field: string): string[] {
  const names: string[] = [];
  let start = 0;
  for (let bar = field.indexOf("|"); bar >= 0; bar = field.indexOf("|", start)) {
    names.push(field.slice(start, bar));
    start = bar + 1;
  }
  names.push(field.slice(start));
  return names;
}

export const DECODE_OPTIONS = ["strict", "dialect"] as const;
