/** What the command hands to the page's script. */

/** The fields are a tree, listed parent first. Each column has one number for each. */
export interface PageData {
  title: string;
  size: number;
  /** The bytes that the page holds, in base64. Each piece starts at the start of a row. */
  pieces: [start: number, bytes: string][];
  /** The strings that `labels`, `values` and `roles` index. */
  texts: string[];
  depths: number[];
  /** An index into `texts`, or `NEXT_ITEM`. */
  labels: number[];
  values: number[];
  roles: number[];
  /** Each is the distance from the one before. A field that only holds others has a size of -1. */
  starts: number[];
  sizes: number[];
  /** The fields that hold text, in order. */
  textFields: number[];
  /** For each other name that a search takes, in lower case, the field's label. */
  aliases: Record<string, string>;
  /** From a field to the byte that it points at. */
  targets: [field: number, byte: number][];
  unexplained: [start: number, end: number][];
  error?: { message: string; at: number; field: number } | undefined;
  leftOut: string;
}

/** Labels an array's item by how many such stand before it under the same parent. */
export const NEXT_ITEM = -1;

export const PER_ROW = 16;
