import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { chunked, errorOf, fromHex, pushAll } from "../support/helpers.js";

const { array, bytes, codec, constant, derived, struct, text, u8, u16be } = e;
const crc = (...over) => e.checksum({ algorithm: "crc32", endian: "big", over });
const tree = e.recursive("t", array(e.recurse("t"), { prefix: u8 }));
const cases = e.union("k", { a: struct({ m: constant("A") }), other: struct({ n: u8 }) });

test.each([
  [
    "5 bytes declared and 2 present",
    struct({ a: bytes({ prefix: u8 }) }),
    "05 0102",
    "truncated",
    "a at byte 1: expected 5 bytes, found 2 before the end of the input",
  ],
  [
    "a string with no terminator",
    text("ascii", { terminator: 0 }),
    "6162",
    "truncated",
    "at byte 0: expected the terminator 00, found the end of the input",
  ],
  [
    "one with none in its region",
    e.region(text("ascii", { terminator: 0 }), 2),
    "6162 00",
    "unterminated",
    "at byte 0: expected the terminator 00, found the end of the region",
  ],
  [
    "a byte length that splits an item",
    array(u16be, { prefix: u8, unit: "bytes" }),
    "03 0001 0002",
    "truncated",
    "[1] at byte 3: expected 2 bytes, found 1 before the end of the enclosing region",
  ],
  [
    "a cut in a run of fields",
    struct({ p: array(struct({ x: u8, y: u16be }), 2) }),
    "010002 0300",
    "truncated",
    "p[1].y at byte 4: expected 2 bytes, found 1 before the end of the input",
  ],
  [
    "bytes left over",
    u8,
    "0102",
    "trailing",
    "at byte 1: expected the end of the input, found more bytes after a whole value",
  ],
  [
    "bytes left in a region",
    e.region(u8, { prefix: u8 }),
    "02 0102",
    "trailing",
    "at byte 2: expected the end of the region, found 1 more byte",
  ],
  [
    "a wrong magic",
    struct({ m: constant("AB") }),
    "4143",
    "bad-magic",
    "m at byte 0: expected the bytes 41 42, found 41 43",
  ],
  [
    "a negative count",
    array(u8, { prefix: e.i8 }),
    "ff",
    "bad-length",
    "at byte 0: expected a length that is a whole number, 0 or more, found -1",
  ],
  [
    "a count past its range",
    bytes({ prefix: e.range(u8, { max: 3 }) }),
    "04",
    "limit",
    "at byte 0: expected an integer from 0 to 3, found 4",
  ],
  [
    "a huge count",
    array(u8, { prefix: e.u32be }),
    "ffffffff",
    "limit",
    "at byte 4: expected at most 67108864 bytes in all, found at least 4294967299",
  ],
  [
    "a huge count of empty items",
    array(struct({}), { prefix: e.u32be }),
    "ffffffff",
    "limit",
    "at byte 4: expected at most 4194304 array items (maxItems), found more",
  ],
  [
    "an unnamed value",
    e.enumeration(u8, { a: 1 }),
    "02",
    "bad-value",
    'at byte 0: expected "a" (stored as 1), found 2',
  ],
  ["an unnamed flag", e.flags(u8, { a: 1 }), "03", "bad-value", "at byte 0: expected only the bits 0x1, found 0x3"],
  [
    "a varint past 2^53",
    e.varint(),
    "8080808080808010",
    "bad-value",
    "at byte 0: expected an integer from 0 to 9007199254740991, found 9007199254740992",
  ],
  [
    "bad UTF-8",
    text("utf-8", 1),
    "ff",
    "bad-value",
    "at byte 0: expected UTF-8, found bytes that are not valid UTF-8",
  ],
  [
    "a byte that is not ASCII",
    text("ascii", 2),
    "6180",
    "bad-value",
    "at byte 1: expected ASCII, found the byte 0x80",
  ],
  [
    "a pad that is not zero",
    struct({ a: u8, pad: e.align(2) }),
    "0101",
    "bad-value",
    "pad at byte 1: expected a pad byte of 0, found 1",
  ],
  [
    "a pointer past the end",
    e.pointer(u8, u8),
    "09",
    "bad-offset",
    "at byte 0: expected an offset of at most 1, found 9",
  ],
  [
    "a wrong checksum",
    struct({ a: u8, crc: crc("a") }),
    "00 00000000",
    "checksum",
    "crc at byte 1: expected the CRC-32 0xd202ef8d, found 0x00000000",
  ],
])("decoding refuses %s", (_name, schema, hex, code, message) => {
  const format = codec(schema);
  const error = errorOf(() => format.decode(fromHex(hex)));
  expect(error).toMatchObject({ code, message });
  expect(errorOf(() => pushAll(format.decoder(), chunked(fromHex(hex))))).toEqual(error);
});

test.each([
  [
    "300 into a u8",
    struct({ p: array(struct({ x: u8 }), 2) }),
    { p: [{ x: 1 }, { x: 300 }] },
    "p[1].x at byte 1: expected an integer from 0 to 255, found 300",
  ],
  ["a fraction", u8, 1.5, "at byte 0: expected an integer from 0 to 255, found 1.5"],
  ["a missing field", struct({ a: u8 }), {}, "a at byte 0: expected an integer from 0 to 255, found nothing"],
  ["a number for a bigint", e.u64le, 1, "at byte 0: expected a bigint from 0 to 18446744073709551615, found 1"],
  [
    "a float that would be Infinity",
    e.f32le,
    1e39,
    "at byte 0: expected a number in the range of a 32-bit float, found 1e+39",
  ],
  [
    "a bit field that overflows",
    e.bits({ a: 4, b: 4 }),
    { a: 0, b: 16 },
    "b at byte 0: expected an integer from 0 to 15, found 16",
  ],
  ["the wrong fixed length", text("ascii", 2), "abc", "at byte 3: expected 2 bytes, found 3"],
  [
    "more than a prefix can count",
    bytes({ prefix: u8 }),
    new Uint8Array(256),
    "at byte 0: expected a length from 0 to 255, found 256",
  ],
  [
    "two lengths for one field",
    struct({ n: derived(u8), a: array(u8, "n"), b: array(u8, "n") }),
    { a: [1], b: [] },
    "b at byte 2: expected 1 item (from n), found 0",
  ],
  [
    "text that holds its terminator",
    text("ascii", { terminator: 0 }),
    "a\0",
    "at byte 1: expected a value without its terminator (00), found it after 1 byte",
  ],
  [
    "an item that is the terminator",
    array(u8, { terminator: 0 }),
    [1, 0],
    "[1] at byte 1: expected an item that does not begin with the terminator (00), found one that does",
  ],
  [
    "half a surrogate pair",
    text("utf-8", { rest: true }),
    "a\ud800",
    "at byte 0: expected whole characters, found U+D800 at index 1",
  ],
  [
    "a value whose condition fails",
    struct({ v: u8, a: e.when("v", u8) }),
    { v: 0, a: 1 },
    'a at byte 1: expected nothing, since "v" does not hold, found 1',
  ],
  [
    "a test of a count that was never given",
    struct({ n: derived(u8), a: e.when(0, bytes("n")), b: e.when(["<", "n", 256], u8) }),
    {},
    "b at byte 1: expected an integer from 0 to 255, found nothing",
  ],
  ["an unknown case", cases, { k: "b" }, 'k at byte 0: expected "a" or "other", found "b"'],
  [
    "a case that would read as another",
    cases,
    { k: "other", n: 0x41 },
    'at byte 0: expected a value whose bytes decode as the case "other", found one that may decode as "a"',
  ],
  [
    "more than a limit",
    e.limit(bytes({ rest: true }), 1),
    fromHex("0000"),
    "at byte 1: expected at most 1 byte in all, found 2",
  ],
])("encoding refuses %s", (_name, schema, value, message) => {
  expect(errorOf(() => codec(schema).encode(value))?.message).toBe(message);
});

test.each([
  ["an unknown node", struct({ a: { kind: "u9" } }), "schema.fields.a.type", '"u9"'],
  ["an unknown property", { ...u8, maximum: 1 }, "schema", '"maximum"'],
  ["a function", array(u8, { count: () => 1 }), "schema.length.count", "a function"],
  ["an unknown field", struct({ a: struct({ b: bytes("size") }) }), "schema.a.b", '"size"'],
  ["a later field", struct({ b: bytes("n"), n: u8 }), "schema.b", '"n"'],
  ["text as a length", struct({ n: text("ascii", 1), b: bytes("n") }), "schema.b", "expected a number"],
  ["a derived field that nothing uses", struct({ n: derived(u8) }), "schema.n", "no later length"],
  [
    "two unknowns",
    struct({ a: derived(u8), b: derived(u8), c: bytes(["+", "a", "b"]) }),
    "schema.c",
    "cannot derive",
  ],
  [
    "arithmetic that cannot be undone",
    struct({ a: derived(u8), c: bytes(["%", "a", 2]) }),
    "schema.c",
    "not linear",
  ],
  ["a field after the rest", struct({ a: bytes({ rest: true }), b: u8 }), "schema.b", "nothing can follow"],
  ["empty items with no count", array(struct({}), { rest: true }), "schema", "needs a count"],
  ["bits that do not fill bytes", e.bits({ a: 3 }), "schema", "3 bits"],
  ["a case with no constant", e.union("k", { a: struct({}), b: struct({}) }), "schema.a", "a constant"],
  [
    "a case that is never reached",
    e.union("k", { a: struct({ m: constant("A") }), b: struct({ m: constant("AB") }) }),
    "schema.b",
    "earlier case",
  ],
  ["an unknown recursion", e.recurse("t"), "schema", '"t"'],
  ["a checksum of nothing", struct({ crc: crc("a") }), "schema.crc", '"a"'],
  ["a region that is too small", e.region(u16be, 1), "schema", "at least 2 bytes"],
])("making a codec refuses %s", (_name, schema, path, words) => {
  expect(errorOf(() => codec(schema))).toMatchObject({
    code: "bad-schema",
    path,
    message: expect.stringContaining(words),
  });
});

test("struct refuses a key that JavaScript would move", () => {
  expect(errorOf(() => struct({ a: u8, 1: u8 })).code).toBe("bad-schema");
});

test("nothing past the end of a subarray is read", () => {
  const part = fromHex("00 01 6162 00").subarray(1, 4);
  expect(errorOf(() => codec(e.u32be).decode(part)).code).toBe("truncated");
  expect(errorOf(() => codec(text("bytes", { terminator: 0 })).decode(part)).code).toBe("truncated");
  expect(codec(e.u24be).decode(part)).toBe(0x016162);
});

test("recursion has a limit, which can be raised", () => {
  const deep = (depth) => fromHex(`${"01".repeat(depth)}00`);
  const cycle = [];
  cycle.push(cycle);
  expect(codec(tree).decode(deep(100))).toHaveLength(1);
  expect(errorOf(() => codec(tree).decode(deep(101))).code).toBe("limit");
  expect(codec(tree, { maxDepth: 101 }).decode(deep(101))).toHaveLength(1);
  expect(errorOf(() => codec(tree, { maxDepth: Number.POSITIVE_INFINITY }).decode(deep(1e5))).code).toBe("limit");
  expect(errorOf(() => codec(tree).encode(cycle)).code).toBe("limit");
});

test("pointers cannot loop, or multiply a small input", () => {
  const list = e.recursive("l", struct({ next: e.pointer(e.recurse("l"), u8) }));
  expect(errorOf(() => codec(list).decode(fromHex("00"))).code).toBe("limit");
  const fanOut = codec(array(e.pointer(bytes(100), u8), 100), { maxBytes: 1000 });
  expect(errorOf(() => fanOut.decode(new Uint8Array(100))).message).toContain(
    "pointers lead to more than 1000 bytes",
  );
});

test("a failed encode does not disturb the next", () => {
  const format = codec(struct({ a: e.region(e.pointer(u8, u8), { prefix: u8 }) }));
  expect(errorOf(() => format.encode({ a: 256 })).path).toBe("a");
  expect(format.encode({ a: 1 })).toEqual(fromHex("02 01 01"));
});
