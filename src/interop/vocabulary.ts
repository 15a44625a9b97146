/** The options that the adapters understand. A node with any other is refused. */

import type { Understood, Vocabulary } from "../engine/language/vocabulary.ts";
import { BOTH_ORDERS, BOTH_UNITS, STORED } from "../engine/language/vocabulary.ts";

const LENGTH: Understood = {
  count: true,
  unit: BOTH_UNITS,
  prefix: STORED,
  inclusive: [false],
  terminator: true,
  rest: true,
};

export const TRANSLATED: Vocabulary = {
  integer: { bits: [8, 16, 24, 32], signed: true, endian: BOTH_ORDERS, min: true, max: true },
  bigInteger: { signed: true, endian: BOTH_ORDERS },
  float: { bits: [32, 64], endian: BOTH_ORDERS },
  varint: undefined,
  digits: undefined,
  enumeration: { type: STORED, values: true },
  sentinels: { type: STORED, values: true },
  flags: { type: STORED, masks: true },
  bits: {
    fields: { name: true, width: true, signed: true, derived: [false], open: true },
    first: ["msb", "lsb"],
    endian: BOTH_ORDERS,
  },
  constant: { value: true, type: STORED },
  align: { to: true },
  announce: { bytes: true },
  derived: { type: STORED },
  checksum: undefined,
  bytes: { length: LENGTH },
  text: { encoding: ["bytes", "ascii", "utf-8", "utf-16le", "utf-16be"], length: LENGTH },
  array: { item: true, length: LENGTH, typed: [false] },
  struct: { fields: { name: true, type: true } },
  union: { tag: true, cases: { name: true, type: true } },
  eitherOrder: { tag: true, type: true },
  when: { test: true, type: true, otherwise: true },
  optional: { type: true },
  region: { type: true, length: LENGTH, padded: true },
  limit: { type: true, bytes: true },
  pointer: undefined,
  slotted: undefined,
  stringTable: { lists: { name: true, count: true, offset: STORED }, size: true, tally: true },
  recursive: undefined,
  recurse: undefined,
  computed: undefined,
  convert: undefined,
  reconcile: undefined,
  bitwise: undefined,
  bitField: undefined,
  expGolomb: undefined,
  custom: undefined,
  exact: undefined,
};
