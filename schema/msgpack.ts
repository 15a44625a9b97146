/** MessagePack. Each value says which of the format's encodings it has, so it is written back in the same one. */

import type { Expression, Length } from "termcodec/engine";
import {
  array,
  bytes,
  computed,
  derived,
  exact,
  f32be,
  f64be,
  i8,
  i16be,
  i32be,
  i64be,
  recurse,
  recursive,
  type Schema,
  struct,
  text,
  u8,
  u16be,
  u32be,
  u64be,
  union,
  when,
} from "termcodec/engine";

const one = <F extends Record<string, Schema>>(format: number, fields: F) =>
  when(["==", "format", format], struct(fields));
const among = <F extends Record<string, Schema>>(first: number, last: number, fields: F) =>
  when(["in", "format", first, last], struct(fields));

/** Only a NaN's payload would be lost without `exact`, and generated code can do all the rest. */
const float = (format: number, type: typeof f32be | typeof f64be) =>
  when(["==", "format", format], exact(struct({ value: type })));

/** The specification lets a string hold bytes that are not UTF-8. */
const string = (length: Length | Expression) => text("utf-8", length, { lossless: true });

const value = recurse("value");
const pair = struct({ key: value, value });
const fixext = (format: number, size: number) => one(format, { extension: i8, data: bytes(size) });
const ext = (format: number, size: typeof u8 | typeof u16be | typeof u32be) =>
  one(format, { size: derived(size), extension: i8, data: bytes("size") });

const encodings = union("type", {
  positiveFixint: among(0x00, 0x7f, { value: computed("format") }),
  fixmap: among(0x80, 0x8f, { entries: array(pair, ["-", "format", 0x80]) }),
  fixarray: among(0x90, 0x9f, { items: array(value, ["-", "format", 0x90]) }),
  fixstr: among(0xa0, 0xbf, { value: string(["-", "format", 0xa0]) }),
  nil: one(0xc0, {}),
  false: one(0xc2, {}),
  true: one(0xc3, {}),
  bin8: one(0xc4, { value: bytes({ prefix: u8 }) }),
  bin16: one(0xc5, { value: bytes({ prefix: u16be }) }),
  bin32: one(0xc6, { value: bytes({ prefix: u32be }) }),
  ext8: ext(0xc7, u8),
  ext16: ext(0xc8, u16be),
  ext32: ext(0xc9, u32be),
  float32: float(0xca, f32be),
  float64: float(0xcb, f64be),
  uint8: one(0xcc, { value: u8 }),
  uint16: one(0xcd, { value: u16be }),
  uint32: one(0xce, { value: u32be }),
  uint64: one(0xcf, { value: u64be }),
  int8: one(0xd0, { value: i8 }),
  int16: one(0xd1, { value: i16be }),
  int32: one(0xd2, { value: i32be }),
  int64: one(0xd3, { value: i64be }),
  fixext1: fixext(0xd4, 1),
  fixext2: fixext(0xd5, 2),
  fixext4: fixext(0xd6, 4),
  fixext8: fixext(0xd7, 8),
  fixext16: fixext(0xd8, 16),
  str8: one(0xd9, { value: string({ prefix: u8 }) }),
  str16: one(0xda, { value: string({ prefix: u16be }) }),
  str32: one(0xdb, { value: string({ prefix: u32be }) }),
  array16: one(0xdc, { items: array(value, { prefix: u16be }) }),
  array32: one(0xdd, { items: array(value, { prefix: u32be }) }),
  map16: one(0xde, { entries: array(pair, { prefix: u16be }) }),
  map32: one(0xdf, { entries: array(pair, { prefix: u32be }) }),
  negativeFixint: among(0xe0, 0xff, { value: computed(["-", "format", 0x100]) }),
});

export const msgpack = recursive("value", struct({ format: derived(u8), as: encodings }));
