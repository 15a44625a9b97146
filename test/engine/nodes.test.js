import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { expectBothWays, fromHex } from "../support/helpers.js";

const { array, bytes, constant, derived, struct, text, u8, u16be, u16le } = e;
const offset = e.sentinels(e.i8, [[-1, null]]);
const table = struct({
  n: derived(u8),
  total: derived(u8),
  size: derived(u8),
  t: e.stringTable({ a: { count: "n", offset }, b: { count: 1, offset } }, { size: "size", tally: "total" }),
});
const shape = e.union("kind", {
  dot: struct({ code: constant(u8, 0) }),
  circle: struct({ code: constant(u8, 1), r: u8 }),
  other: struct({ code: u8 }),
});
const ordered = e.eitherOrder("order", struct({ bom: constant(u16be, 0xfeff), n: u16be, s: text("utf-16be", 1) }));
const widths = { a: 3, b: 9, c: { width: 4, signed: true } };

test.each([
  ["u8", u8, 255, "ff"],
  ["i8", e.i8, -128, "80"],
  ["u16be", u16be, 0x0102, "0102"],
  ["i16le", e.i16le, -2, "feff"],
  ["u24le", e.u24le, 0x810203, "030281"],
  ["i24be", e.i24be, -2, "fffffe"],
  ["u32be", e.u32be, 0xfffffffe, "fffffffe"],
  ["i32le", e.i32le, -(2 ** 31), "00000080"],
  ["u64be", e.u64be, 2n ** 64n - 2n, "fffffffffffffffe"],
  ["i64le", e.i64le, -(2n ** 53n) - 1n, "ffffffffffffdfff"],
  ["f32be", e.f32be, 1.5, "3fc00000"],
  ["f64le", e.f64le, -0, "0000000000000080"],
  ["varint", e.varint(), 624485, "e58e26"],
  ["the largest safe varint", e.varint(), 2 ** 53 - 1, "ffffffffffffff0f"],
  ["a signed varint", e.varint({ signed: true }), -123456, "c0bb78"],
  ["a signed varint that needs a byte for its sign", e.varint({ signed: true }), 64, "c000"],
  ["a big varint", e.varint({ big: true }), 2n ** 64n - 1n, "ffffffffffffffffff01"],
  ["an enumeration", e.enumeration(u16le, { a: 1, b: 1000 }), "b", "e803"],
  ["sentinels", array(offset, 2), [null, 5], "ff05"],
  ["flags", e.flags(e.u32be, { top: 2 ** 31, low: 1 }), { top: true, low: false }, "80000000"],
  ["bits from the top of a big-endian word", e.bits(widths), { a: 5, b: 257, c: -2 }, "b01e"],
  [
    "bits from the top of a little-endian word",
    e.bits(widths, { endian: "little" }),
    { a: 5, b: 257, c: -2 },
    "1eb0",
  ],
  [
    "bits from the bottom of a little-endian word",
    e.bits(widths, { first: "lsb", endian: "little" }),
    { a: 5, b: 257, c: -2 },
    "0de8",
  ],
  ["bits from the bottom of a big-endian word", e.bits(widths, { first: "lsb" }), { a: 5, b: 257, c: -2 }, "e80d"],
  ["a field of 40 bits", e.bits({ a: 4, b: 40, c: 4 }), { a: 1, b: 0xfedcba9876, c: 2 }, "1fedcba98762"],
  ["text of bytes", text("bytes", 2), "\x80\x9b", "809b"],
  ["ASCII with a terminator", text("ascii", { terminator: [13, 10] }), "a\r", "610d 0d0a"],
  ["UTF-8, with its byte order mark kept", text("utf-8", { prefix: u8 }), "\ufeffé", "05 efbbbf c3a9"],
  ["UTF-16 counted in items", text("utf-16le", { prefix: u8 }), "😀", "02 3dd800de"],
  ["UTF-16 counted in bytes", text("utf-16be", { prefix: u8, unit: "bytes" }), "a", "02 0061"],
  ["UTF-16 with a terminator", text("utf-16le", { terminator: 0 }), "a\u0100", "6100 0001 0000"],
  ["the rest", bytes({ rest: true }), fromHex("0102"), "0102"],
  ["a varint prefix", bytes({ prefix: e.varint() }), new Uint8Array(128), `8001${"00".repeat(128)}`],
  ["a byte-length prefix over two-byte items", array(u16be, { prefix: u8, unit: "bytes" }), [1, 2], "04 0001 0002"],
  ["an array with a terminator", array(u16be, { terminator: [0, 0] }), [1, 256], "0001 0100 0000"],
  [
    "arithmetic on a derived field",
    struct({ n: derived(u8), a: bytes(["-", ["*", "n", 2], 1]) }),
    { a: fromHex("070809") },
    "02 070809",
  ],
  ["a derived varint", struct({ n: derived(e.varint()), x: u8, a: array(u8, "n") }), { x: 9, a: [7] }, "01 09 07"],
  [
    "a parent's length",
    struct({ w: derived(u8), rows: array(struct({ row: bytes("w") }), 2) }),
    { rows: [{ row: fromHex("01") }, { row: fromHex("02") }] },
    "01 01 02",
  ],
  [
    "a header's length",
    struct({ h: struct({ n: derived(u8) }), s: text("ascii", "h.n") }),
    { h: {}, s: "a" },
    "01 61",
  ],
  [
    "a length from plain fields",
    struct({ w: u8, h: u8, a: array(u8, ["*", "w", "h"]) }),
    { w: 1, h: 2, a: [3, 4] },
    "01 02 0304",
  ],
  [
    "a length from a bit field",
    struct({ b: e.bits({ v: 4, n: 4 }), s: text("ascii", "b.n") }),
    { b: { v: 4, n: 1 }, s: "a" },
    "41 61",
  ],
  ["alignment", struct({ a: u8, pad: e.align(4), b: u8 }), { a: 1, b: 2 }, "01 000000 02"],
  [
    "a union",
    array(shape, 3),
    [{ kind: "circle", r: 9 }, { kind: "dot" }, { kind: "other", code: 7 }],
    "0109 00 07",
  ],
  ["a big-endian magic", ordered, { order: "big", n: 1, s: "a" }, "feff 0001 0061"],
  ["a little-endian magic", ordered, { order: "little", n: 1, s: "a" }, "fffe 0100 6100"],
  [
    "conditions",
    struct({ v: u8, a: e.when([">=", "v", 2], u8), b: e.when(["&", "v", 1], u8, u16be) }),
    { v: 1, b: 5 },
    "01 05",
  ],
  ["an optional that is there", struct({ a: u8, b: e.optional(u8) }), { a: 1, b: 2 }, "01 02"],
  ["an optional that is not", struct({ a: u8, b: e.optional(u8) }), { a: 1 }, "01"],
  [
    "a region",
    struct({ a: e.region(array(u8, { rest: true }), { prefix: u8 }), b: u8 }),
    { a: [1, 2], b: 3 },
    "02 0102 03",
  ],
  ["a padded region", e.region(text("ascii", { terminator: 0 }), 4, { padded: true }), "a", "61 00 0000"],
  [
    "pointers",
    struct({ a: e.pointer(u16be, u8), b: e.pointer(e.pointer(u8, u8), u8) }),
    { a: 0x0a0b, b: 12 },
    "02 04 0a0b 05 0c",
  ],
  [
    "a slotted page",
    e.region(
      struct({
        n: derived(u8),
        low: derived(u8),
        s: e.slotted(text("ascii", { rest: true }), { count: "n", offset: u8, lowest: "low" }),
      }),
      8,
    ),
    { s: ["a", "bc"] },
    "02 05 0705 00 6263 61",
  ],
  ["a string table", table, { t: { a: ["x", null, ""], b: ["y"] } }, "03 03 05 00ff02 00 7800 00 7900"],
  [
    "a string table with shared and unused bytes",
    table,
    { t: { a: ["b", "ab"], b: [null], arrangement: { a: ["?", 1, [0, 1]] }, tally: "slots" } },
    "02 03 04 0201 ff 3f616200",
  ],
  [
    "recursion",
    e.recursive(
      "t",
      struct({ n: derived(u8), kids: array(e.recurse("t"), { prefix: u8 }), s: text("ascii", "n") }),
    ),
    { kids: [{ kids: [], s: "bb" }], s: "a" },
    "01 01 02 00 6262 61",
  ],
  [
    "a checksum",
    struct({ s: text("ascii", 9), crc: e.checksum({ algorithm: "crc32", endian: "big", over: ["s"] }) }),
    { s: "123456789" },
    "313233343536373839 cbf43926",
  ],
])("%s", (_name, schema, value, hex) => expectBothWays(schema, value, hex));

test("any string works as a field's name", () => {
  for (const names of [
    ["__proto__", "constructor"],
    ["b", "10", '"]); throw 1; //', "\u2028`\\"],
  ]) {
    const format = e.codec(array(struct(names.map((name) => [name, u8])), 1), { compile: true });
    const input = Uint8Array.from(names.keys());
    const [value] = format.decode(input);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(names.map((name) => Object.getOwnPropertyDescriptor(value, name).value)).toEqual([...input]);
    expect(format.encode([value])).toEqual(input);
  }
});

test("a trace gives each field's bytes, up to a failure", () => {
  const format = e.codec(struct({ m: constant("M"), a: array(text("ascii", { terminator: 0 }), { prefix: u8 }) }));
  const rows = (hex) =>
    format
      .trace(fromHex(hex))
      .spans.map(({ path, role, start, end }) => `${path.join(".")} ${role} ${start}-${end}`);
  expect(rows("4d 01 6162 00")).toEqual([
    "m magic 0-1",
    "a group 1-5",
    "a count 1-2",
    "a.0 group 2-5",
    "a.0 value 2-4",
    "a.0 terminator 4-5",
  ]);
  expect(rows("4d 01 6162")).toEqual(["m magic 0-1", "a count 1-2"]);
});

test("decode copies bytes, even from a Buffer, and view does not", () => {
  const input = Buffer.from([1]);
  const format = e.codec(struct({ b: bytes(1) }));
  const [decoded, viewed] = [format.decode(input), format.view(input)];
  input[0] = 2;
  expect([decoded.b[0], viewed.b[0]]).toEqual([1, 2]);
});

test("bytes, bigints and odd floats survive JSON", () => {
  const value = {
    b: fromHex("00ff"),
    n: -(2n ** 63n),
    f: [Number.NaN, -0, Number.NEGATIVE_INFINITY],
    o: { $bytes: "text" },
  };
  const json = JSON.stringify(e.toJson(value));
  expect(json).toContain('"b":{"$bytes":"00ff"},"n":{"$bigint":"-9223372036854775808"}');
  expect(e.fromJson(JSON.parse(json))).toStrictEqual(value);
  expect(() => e.fromJson({ $bytes: "0g" })).toThrow("hex digits");
});
