import { isFields } from "../../base/objects.ts";
import type { Expression } from "./expression.ts";
import type { StoredCount } from "./numbers.ts";
import { COUNT, type Properties, UNIT } from "./shape.ts";

/** How the end of a sequence is found: by a count, a prefix, a test, a terminator, or the end of the input. */
export type Length =
  | {
      /** A number, the name of an earlier field, or an expression. */
      readonly count: Expression;
      /** What it counts. Default: "items". */
      readonly unit?: "items" | "bytes";
      /** For a region: the end of the input, or of the region around it, may come first. */
      readonly orEnd?: boolean;
    }
  | {
      /** The node of a count that is stored just before the sequence. */
      readonly prefix: StoredCount;
      /** What it counts. Default: "items". */
      readonly unit?: "items" | "bytes";
      /** Makes the prefix count bytes, including its own. */
      readonly inclusive?: boolean;
      /** For a region: the end of the input, or of the region around it, may come first. */
      readonly orEnd?: boolean;
    }
  | {
      /** Ends an array after the first item for which this holds. The expression calls that item `item`. */
      readonly until: Expression;
      /** The end of the region or the input also ends the array. */
      readonly orEnd?: boolean;
    }
  | {
      /** The byte or bytes that end the sequence. They are not part of the value. */
      readonly terminator: number | readonly number[];
      /** For an array: the end of the region or the input also ends it. */
      readonly orEnd?: boolean;
    }
  | {
      /** Reads to the end of the region or the input. */
      readonly rest: true;
    };

export const LENGTHS: Readonly<Record<string, Properties>> = {
  count: { count: "expression", "unit?": UNIT, "orEnd?": "boolean" },
  prefix: { prefix: COUNT, "unit?": UNIT, "inclusive?": "boolean", "orEnd?": "boolean" },
  until: { until: "expression", "orEnd?": "boolean" },
  terminator: { terminator: { either: ["size", { list: "size", least: 1 }] }, "orEnd?": "boolean" },
  rest: { rest: { values: [true] } },
};

/** A bare expression is short for `{ count }`. */
export function lengthOf(length: Length | Expression): Length {
  return isFields(length) ? (length as Length) : { count: length as Expression };
}

/** Whether a length gives the number of an array's items. */
export function countsItems(length: Length): length is Extract<Length, { count: unknown } | { prefix: unknown }> {
  return ("count" in length || "prefix" in length) && !isInBytes(length);
}

/** Whether a length counts bytes, whatever the size of an item. */
export function isInBytes(length: Length): boolean {
  return ("unit" in length && length.unit === "bytes") || ("inclusive" in length && length.inclusive === true);
}

/** Whether the end of the input may come before the end that a length states. */
export const mayEndEarly = (length: Length): boolean => "orEnd" in length && length.orEnd === true;

/** The size of one item (a byte, or a UTF-16 code unit), and its byte order. */
export interface Unit {
  size: number;
  little: boolean;
  noun?: string;
}

export const BYTE: Unit = { size: 1, little: true };

export function terminatorBytes(terminator: number | readonly number[], unit: Unit): Uint8Array {
  const split = (item: number): number[] => (unit.little ? [item, item >> 8] : [item >> 8, item]);
  return Uint8Array.from([terminator].flat().flatMap((item) => (unit.size === 1 ? [item] : split(item))));
}

/** The terminator of a length in bytes; empty if it has none. */
export function tailOf(length: Length): Uint8Array {
  return "terminator" in length ? terminatorBytes(length.terminator, BYTE) : new Uint8Array(0);
}

/** The size in bytes that a length gives to items of `itemSize`, if the schema states it. */
export function statedSize(length: Length, itemSize: number | undefined): number | undefined {
  if (!("count" in length) || typeof length.count !== "number" || length.orEnd) return undefined;
  if (length.unit === "bytes") return length.count;
  return itemSize === undefined ? undefined : itemSize * length.count;
}
