/** The options for which the builder makes just the value that decoding gives. With any other, its value is only a
 * proposal, which is encoded and decoded again. */

import type { Understood, Vocabulary } from "../engine/language/vocabulary.ts";
import { BOTH_ORDERS, BOTH_UNITS, STORED } from "../engine/language/vocabulary.ts";

const LENGTH: Understood = {
  count: true,
  unit: BOTH_UNITS,
  prefix: STORED,
  inclusive: true,
  until: true,
  terminator: true,
  rest: true,
};

export const BUILT_EXACTLY: Vocabulary = {
  integer: { bits: [8, 16, 24, 32], signed: true, endian: BOTH_ORDERS, min: true, max: true },
  bigInteger: { signed: true, endian: BOTH_ORDERS },
  float: { bits: [32, 64], endian: BOTH_ORDERS },
  varint: { signed: true, big: true },
  digits: { length: LENGTH, radix: true, fill: ["zeros", "spaces"], end: true },
  enumeration: { type: STORED, values: true },
  sentinels: { type: STORED, values: true },
  flags: { type: STORED, masks: true, rest: true },
  bits: {
    fields: { name: true, width: true, signed: true, derived: true, values: true, open: true },
    first: ["msb", "lsb"],
    endian: BOTH_ORDERS,
  },
  constant: { value: true, type: STORED },
  align: { to: true },
  announce: { bytes: true },
  derived: { type: STORED },
  checksum: { algorithm: true, endian: BOTH_ORDERS, type: STORED, over: true, blank: true },
  bytes: { length: LENGTH },
  text: { encoding: ["bytes", "ascii", "utf-8", "utf-16le", "utf-16be"], length: LENGTH, pad: ["\0", " "] },
  array: { item: true, length: LENGTH, takes: true, typed: true },
  struct: { fields: { name: true, type: true } },
  union: { tag: true, cases: { name: true, type: true } },
  eitherOrder: { tag: true, type: true, big: true },
  when: { test: true, type: true, otherwise: true },
  optional: { type: true },
  region: { type: true, length: LENGTH, padded: true },
  limit: { type: true, bytes: true },
  pointer: { type: true, offset: STORED, base: true, null: true, align: true, shared: true },
  slotted: { item: true, offset: STORED, count: true, lowest: true },
  stringTable: { lists: { name: true, count: true, offset: STORED }, size: true, tally: true },
  recursive: { name: true, type: true },
  recurse: { name: true },
  computed: { value: true, equals: true },
  convert: undefined,
  reconcile: undefined,
  bitwise: undefined,
  bitField: undefined,
  expGolomb: undefined,
  custom: undefined,
  exact: undefined,
};
