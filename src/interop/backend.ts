import type { NodeOf } from "../engine/language/nodes.ts";

export type NumberNode = NodeOf<"integer" | "bigInteger" | "float">;

/** Where a library's decoder has got to. */
export interface Position {
  offset: number;
  /** The input from there on. */
  ahead: Uint8Array;
}

/** The nodes of another library, `T`, out of which a schema is rebuilt. Lengths are asked for while decoding. */
export interface Backend<T> {
  readonly name: string;
  /** Undefined if the library has no such number. */
  number(node: NumberNode): T | undefined;
  buffer(size: () => number): T;
  array(item: T, length: () => number, unit: "items" | "bytes"): T;
  /** Its value is the list of its parts' values. */
  sequence(parts: readonly T[]): T;
  /** On encode, it is present if it is given a value. */
  optional(type: T, test: () => boolean): T;
  /** Takes no bytes. */
  probe(see: (position: Position) => void): T;
  /** Changes the decoded value. Encoding is not affected. */
  map(type: T, convert: (raw: never) => unknown): T;
}

/** A node as the library's own, with the way back from our values to the ones that the library writes. */
export interface Translated<T> {
  type: T;
  lower(value: never): unknown;
}
