import { CodecError, formatPath, type Key } from "../../base/error.ts";
import { isFields } from "../../base/objects.ts";
import type { Node } from "./nodes.ts";

/** The shape of one property. Both the schema checker and the published JSON Schema come from these. */
export type Shape =
  | "string"
  | "boolean"
  | "integer"
  | "size"
  | "number"
  | "null"
  | "expression"
  | "reference"
  | "listed"
  | "itemField"
  | "term"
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

export const ENDIAN: Shape = { values: ["little", "big"] };
export const INTEGER: Shape = { kinds: ["integer"] };
export const NAMED: Shape = { kinds: ["integer", "bitField", "expGolomb"] };
export const FIXED_INTEGER: Shape = { kinds: ["integer", "bigInteger"] };
export const COUNT: { kinds: Node["kind"][] } = {
  kinds: ["integer", "bigInteger", "varint", "digits", "convert", "bitField", "expGolomb"],
};
/** What any node may have. */
export const COMMON: Properties = { "ownOrder?": "boolean", "lazy?": "boolean" };
export const UNIT: Shape = { values: ["items", "bytes"] };
export const FIELD: Shape = { object: { name: "string", type: "node" } };

export function badSchema(keys: readonly Key[], reason: string): CodecError {
  return new CodecError("bad-schema", reason, { path: formatPath(["schema", ...keys]) });
}

/** A builder's last argument. `list.map(builder)` passes an index and the list there, which mean nothing. */
export function optionsOf<T extends object>(options: T | undefined): T | undefined {
  return isFields(options) ? options : undefined;
}
