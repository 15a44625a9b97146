import { isFields } from "../../base/objects.ts";
import type { Flatten, Infer, Schema, TableExtras, Typed } from "./infer.ts";
import type {
  ArraySchema,
  BytesSchema,
  Encoding,
  Expression,
  Length,
  RegionSchema,
  SlottedSchema,
  StringList,
  StringTableSchema,
  TextSchema,
} from "./nodes.ts";
import { inOrder } from "./order.ts";

/** A bare expression is short for `{ count }`. */
function lengthOf(length: Length | Expression): Length {
  return isFields(length) ? (length as Length) : { count: length as Expression };
}

export function bytes(length: Length | Expression): BytesSchema & Typed<Uint8Array> {
  return { kind: "bytes", length: lengthOf(length) };
}

/** The encoding "bytes" gives one character for each byte. */
export function text(encoding: Encoding, length: Length | Expression): TextSchema & Typed<string> {
  return { kind: "text", encoding, length: lengthOf(length) };
}

export function array<S extends Schema>(item: S, length: Length | Expression): ArraySchema & Typed<Infer<S>[]> {
  return { kind: "array", item, length: lengthOf(length) };
}

/** Confines `type` to so many bytes. It must use them all, unless the region is `padded`. */
export function region<S extends Schema>(
  type: S,
  length: Length | Expression,
  options: { padded?: boolean } = {},
): RegionSchema & Typed<Infer<S>> {
  return { kind: "region", type, length: lengthOf(length), ...options };
}

/** Offsets here, and the items packed downward from the end of the enclosing region. */
export function slotted<S extends Schema>(
  item: S,
  options: Omit<SlottedSchema, "kind" | "item">,
): SlottedSchema & Typed<Infer<S>[]> {
  return { kind: "slotted", item, ...options };
}

type Lists = Readonly<Record<string, Omit<StringList, "name">>>;
type Strings<L extends Lists> = { -readonly [K in keyof L]: (string | Exclude<Infer<L[K]["offset"]>, number>)[] };

/** Lists of offsets, then a table of `size` bytes with the NUL-terminated byte strings that they point at. */
export function stringTable<const L extends Lists>(
  lists: L,
  options: Omit<StringTableSchema, "kind" | "lists">,
): StringTableSchema & Typed<Flatten<Strings<L> & TableExtras<keyof L & string>>> {
  return { kind: "stringTable", lists: inOrder(lists).map(([name, list]) => ({ name, ...list })), ...options };
}
