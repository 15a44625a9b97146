/** NetBSD's terminfo.cdb: a constant database, and the records that its tic stores there. */

import { array } from "../../src/engine/language/array.ts";
import { optional, when } from "../../src/engine/language/conditional.ts";
import type { Expression } from "../../src/engine/language/expression.ts";
import type { Schema } from "../../src/engine/language/infer.ts";
import { align, constant } from "../../src/engine/language/markers.ts";
import { i8, i16le, i32le, u8, u16le, u32le } from "../../src/engine/language/numbers.ts";
import { region } from "../../src/engine/language/region.ts";
import { struct } from "../../src/engine/language/struct.ts";
import { bytes, text } from "../../src/engine/language/text.ts";
import { union } from "../../src/engine/language/union.ts";

export const CDB_MAGIC = "NBCDB\n";

/** Items are as narrow as the largest value, `most`, allows. */
const itemsUpTo = (most: string, count: Expression) =>
  when(["<", most, 0x100], array(u8, count), when(["<", most, 0x10000], array(u16le, count), array(u32le, count)));

export const container = () =>
  struct({
    magic: constant(`${CDB_MAGIC}\0\x01`),
    description: text("bytes", 16, { pad: "\0" }),
    dataSize: u32le,
    recordCount: u32le,
    indexCount: u32le,
    seed: u32le,
    // A perfect hash from names to records. Each record holds its own name, so a reader can do without it.
    index: bytes([
      "*",
      "indexCount",
      ["if", ["<", "indexCount", 0x100], 1, ["if", ["<", "indexCount", 0x10000], 2, 4]],
    ]),
    pad: when([">=", "dataSize", 0x10000], align(4), when([">=", "dataSize", 0x100], align(2))),
    offsets: itemsUpTo("dataSize", ["+", "recordCount", 1]),
    data: bytes("dataSize"),
  });

/** It has no text if its length is 0. */
const string = () => region(struct({ text: optional(text("bytes", { terminator: 0 })) }), { prefix: u16le });

const block = <S extends Schema>(item: S) =>
  region(struct({ items: optional(array(item, { prefix: u16le })) }), { prefix: u16le });

const entryWith = (type: number, number: typeof i16le | typeof i32le) =>
  struct({
    type: constant(u8, type),
    name: string(),
    aliases: string(),
    description: string(),
    booleans: block(struct({ slot: u16le, value: i8 })),
    numbers: block(struct({ slot: u16le, value: number })),
    strings: block(struct({ slot: u16le, value: string() })),
    extended: block(
      struct({
        name: string(),
        as: union("kind", {
          booleans: struct({ type: constant("f"), value: i8 }),
          numbers: struct({ type: constant("n"), value: number }),
          strings: struct({ type: constant("s"), value: string() }),
        }),
      }),
    ),
  });

const alias = () => struct({ type: constant(u8, 2), target: u32le, name: string() });

export const record = () =>
  union("kind", { narrow: entryWith(1, i16le), alias: alias(), wide: entryWith(3, i32le) });

/** Just enough of a record to tell its name. */
export const recordName = () =>
  union("kind", { alias: alias(), entry: struct({ type: u8, name: string(), rest: bytes({ rest: true }) }) });
