import { CodecError, formatPath, type Key } from "../../base/error.ts";
import type { Node } from "./nodes.ts";

/** The shape of one property. Both the schema checker and the published JSON Schema come from these. */
export type Shape =
  | "string"
  | "boolean"
  | "integer"
  | "size"
  | "null"
  | "expression"
  | "reference"
  | "length"
  | "node"
  | { kinds: Node["kind"][] }
  | { values: unknown[] }
  | { list: Shape; least?: number }
  | { tuple: Shape[] }
  | { map: Shape }
  | { object: Properties }
  | { either: Shape[] };

/** A name that ends in "?" may be left out. */
export type Properties = Record<string, Shape>;

export type Grammar = Partial<Record<Node["kind"], Properties>>;

export const ENDIAN: Shape = { values: ["little", "big"] };
export const INTEGER: Shape = { kinds: ["integer"] };
export const COUNT: Shape = { kinds: ["integer", "bigInteger", "varint"] };
export const UNIT: Shape = { values: ["items", "bytes"] };
export const FIELD: Shape = { object: { name: "string", type: "node" } };

export function badSchema(keys: readonly Key[], reason: string): CodecError {
  return new CodecError("bad-schema", reason, { path: formatPath(["schema", ...keys]) });
}
