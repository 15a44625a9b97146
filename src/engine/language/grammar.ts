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

const endian: Shape = { values: ["little", "big"] };
const integer: Shape = { kinds: ["integer"] };
const count: Shape = { kinds: ["integer", "bigInteger", "varint"] };
const unit: Shape = { values: ["items", "bytes"] };
const field: Shape = { object: { name: "string", type: "node" } };

export const LENGTHS: Readonly<Record<string, Properties>> = {
  count: { count: "expression", "unit?": unit },
  prefix: { prefix: count, "unit?": unit },
  terminator: { terminator: { either: ["size", { list: "size", least: 1 }] } },
  rest: { rest: { values: [true] } },
};

export const GRAMMAR: Readonly<Record<Node["kind"], Properties>> = {
  integer: { bits: { values: [8, 16, 24, 32] }, signed: "boolean", endian, "min?": "integer", "max?": "integer" },
  bigInteger: { signed: "boolean", endian },
  float: { bits: { values: [32, 64] }, endian },
  varint: { signed: "boolean", "big?": "boolean" },
  enumeration: { type: integer, values: { map: "integer" } },
  sentinels: {
    type: integer,
    values: { list: { tuple: ["integer", { either: ["string", "boolean", "null"] }] } },
  },
  flags: { type: integer, masks: { map: "size" } },
  bits: {
    fields: { list: { object: { name: "string", width: "size", "signed?": "boolean" } }, least: 1 },
    first: { values: ["msb", "lsb"] },
    endian,
  },
  constant: { value: { either: ["integer", "string"] }, "type?": integer },
  derived: { type: count },
  checksum: { algorithm: { values: ["crc32"] }, endian, over: { list: "string", least: 1 } },
  align: { to: "size" },
  announce: { bytes: "expression" },
  bytes: { length: "length" },
  text: { encoding: { values: ["bytes", "ascii", "utf-8", "utf-16le", "utf-16be"] }, length: "length" },
  array: { item: "node", length: "length" },
  struct: { fields: { list: field } },
  union: { tag: "string", cases: { list: field, least: 1 } },
  eitherOrder: { tag: "string", type: "node" },
  when: { test: "expression", type: "node", "otherwise?": "node" },
  optional: { type: "node" },
  region: { type: "node", length: "length", "padded?": "boolean" },
  limit: { type: "node", bytes: "size" },
  pointer: { type: "node", offset: { either: [{ kinds: ["integer", "bigInteger"] }, "expression"] } },
  slotted: { item: "node", offset: integer, count: "expression", "lowest?": "reference" },
  stringTable: {
    lists: {
      list: { object: { name: "string", count: "expression", offset: { kinds: ["integer", "sentinels"] } } },
      least: 1,
    },
    size: "expression",
    "tally?": "reference",
  },
  recursive: { name: "string", type: "node" },
  recurse: { name: "string" },
};
