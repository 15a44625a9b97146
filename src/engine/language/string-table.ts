import type { Descriptor } from "./descriptor.ts";
import { always, noChildren, sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Flatten, Infer, Typed } from "./infer.ts";
import type { SentinelsSchema } from "./named.ts";
import type { IntegerSchema } from "./numbers.ts";
import { inOrder } from "./order.ts";

export interface StringList {
  /** Its key in the value. */
  readonly name: string;
  /** The number of offsets. */
  readonly count: Expression;
  /** How each offset is stored. */
  readonly offset: IntegerSchema | SentinelsSchema;
}

/** The plain data that `stringTable` returns. */
export interface StringTableSchema {
  /** Tells this node from the others. */
  readonly kind: "stringTable";
  /** The lists of offsets, in order. */
  readonly lists: readonly StringList[];
  /** The table's size in bytes. */
  readonly size: Expression;
  /** The name of a derived field that counts the strings. */
  readonly tally?: string;
}

/**
 * One step through a string table: an item's index (its string is stored here), bytes that nothing
 * points at, or an item that is stored as the tail of another.
 */
export type Piece = number | string | [item: number, tailOf: number];

/** What a string table adds to its lists where the bytes are not what the engine would write. */
export interface TableExtras<Name extends string = string> {
  arrangement?: { [K in Name]?: Piece[] };
  tally?: number | "slots";
}

/** Describes the `stringTable` node. */
export const stringTableDescriptor: Descriptor<StringTableSchema> = {
  grammar: {
    lists: {
      list: { object: { name: "string", count: "expression", offset: { kinds: ["integer", "sentinels"] } } },
      least: 1,
    },
    size: "expression",
    "tally?": "reference",
  },
  children: noChildren,
  fixedSize: sizeVaries,
  use: "any",
  isCertain: always,
  allocates: true,
};

type Lists = Readonly<Record<string, Omit<StringList, "name">>>;

type Strings<L extends Lists> = { -readonly [K in keyof L]: (string | Exclude<Infer<L[K]["offset"]>, number>)[] };

/**
 * Lists of offsets, followed by a table of the NUL-terminated byte strings that they point at. It does not throw:
 * `codec` checks the finished schema.
 * @example
 * const table = stringTable({ list: { count: 1, offset: u8 } }, { size: 2 });
 * codec(table).decode(Uint8Array.of(0, 65, 0)); // => { list: ["A"] }
 */
export function stringTable<const L extends Lists>(
  lists: L,
  options: Omit<StringTableSchema, "kind" | "lists">,
): StringTableSchema & Typed<Flatten<Strings<L> & TableExtras<keyof L & string>>> {
  return { kind: "stringTable", lists: inOrder(lists).map(([name, list]) => ({ name, ...list })), ...options };
}

/**
 * Describes how one list's strings lie in `text` from `base` to `end`. `starts` has each item's position,
 * or -1. Strings end at a NUL, so two that overlap are always a string and its tail.
 */
export function arrange(text: string, starts: readonly number[], base: number, end: number): Piece[] {
  const order = starts.flatMap((start, item) => (start < 0 ? [] : [item]));
  order.sort((a, b) => starts[a] - starts[b]);
  const pieces: Piece[] = [];
  let at = base;
  let host = -1;
  for (const item of order) {
    if (starts[item] < at) {
      pieces.push([item, host]);
      continue;
    }
    if (starts[item] > at) pieces.push(text.slice(at, starts[item]));
    pieces.push(item);
    host = item;
    at = text.indexOf("\0", starts[item]) + 1;
  }
  if (end > at) pieces.push(text.slice(at, end));
  return pieces;
}
