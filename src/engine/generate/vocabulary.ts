/** The options that the emitters understand. A node with any other is left to its step. */

import type { Understood, Vocabulary } from "../language/vocabulary.ts";
import { BOTH_ORDERS, BOTH_UNITS, STORED } from "../language/vocabulary.ts";

const LENGTH: Understood = {
  count: true,
  unit: BOTH_UNITS,
  prefix: STORED,
  inclusive: true,
  until: true,
  terminator: true,
  rest: true,
};

export const GENERATED: Vocabulary = {
  integer: { bits: [8, 16, 24, 32], signed: true, endian: BOTH_ORDERS, min: true, max: true },
  bigInteger: { signed: true, endian: BOTH_ORDERS },
  float: { bits: [32, 64], endian: BOTH_ORDERS },
  varint: { signed: true, big: [false] },
  digits: undefined,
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
  announce: undefined,
  derived: { type: STORED },
  checksum: { algorithm: true, endian: BOTH_ORDERS, type: STORED, over: true },
  bytes: { length: LENGTH },
  text: { encoding: ["bytes", "ascii", "utf-8"], length: LENGTH, lossless: true },
  array: { item: true, length: LENGTH, typed: [false] },
  struct: { fields: { name: true, type: true } },
  union: { tag: true, fallback: true, cases: { name: true, type: true } },
  eitherOrder: { tag: true, type: true, big: true },
  when: { test: true, type: true, otherwise: true },
  optional: { type: true },
  region: { type: true, length: LENGTH, padded: true },
  limit: { type: true, bytes: true },
  pointer: undefined,
  slotted: undefined,
  stringTable: undefined,
  recursive: { name: true, type: true },
  recurse: { name: true },
  computed: { value: true, equals: true },
  convert: undefined,
  reconcile: { type: true, name: true },
  bitwise: undefined,
  bitField: undefined,
  expGolomb: undefined,
  custom: undefined,
  exact: undefined,
};
