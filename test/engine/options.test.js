// Choices, open-ended numbers, repetition, digits, byte order and named functions.

import * as e from "termcodec/engine";
import { mutations } from "termcodec/fuzz";
import { toRestructure } from "termcodec/restructure";
import { expect, test } from "vitest";
import { chunked, errorOf, expectBothWays, fromHex, outcome, pushAll } from "../support/helpers.js";

const { array, bits, bytes, codec, constant, derived, digits, struct, text, u8, u16be, u16le, union, when } = e;

const chosen = struct({
  k: u8,
  body: union("is", {
    one: when(["==", "k", 1], struct({ a: u8 })),
    set: when(["is", "k", 2, 4], struct({ b: u16be })),
    range: when(["in", "k", 8, 15], struct({})),
    mask: when(["&", "k", 0x80], struct({ c: u8 })),
    other: struct({ d: u8 }),
  }),
});
const packed = struct({
  k: derived(u8),
  body: union("is", {
    nil: when(["==", "k", 0xc0], struct({})),
    text: when(["in", "k", 0xa0, 0xbf], struct({ s: text("ascii", ["-", "k", 0xa0]) })),
  }),
});
const capture = struct({
  big: u8,
  body: e.eitherOrder("order", struct({ a: u16le, net: e.ownOrder(struct({ b: u16be })) }), { big: "big" }),
});
const untilLast = array(struct({ last: u8, n: u8 }), { until: "item.last" });
const twice = array(u8, { prefix: u8 }, { takes: ["if", [">", "item", 9], 2, 1] });
const functions = {
  sum: (data) => data.reduce((a, b) => a + b, 0),
  date: { decode: (seconds) => new Date(1000 * seconds), encode: (date) => date.getTime() / 1000 },
};
const summed = struct({ a: u8, sum: e.checksum({ algorithm: "sum", type: u8, over: ["a", "sum"], blank: 1 }) });

test.each([
  ["a case by a value", chosen, { k: 1, body: { is: "one", a: 7 } }, "01 07"],
  ["a case by a set", chosen, { k: 4, body: { is: "set", b: 7 } }, "04 0007"],
  ["a case by a range", chosen, { k: 15, body: { is: "range" } }, "0f"],
  ["a case by a mask", chosen, { k: 0x81, body: { is: "mask", c: 7 } }, "81 07"],
  ["the default case", chosen, { k: 3, body: { is: "other", d: 7 } }, "03 07"],
  ["a derived selector", array(packed, 2), [{ body: { is: "nil" } }, { body: { is: "text", s: "x" } }], "c0 a178"],
  [
    "a derived member of bits",
    struct({ h: bits({ v: 4, n: { width: 4, derived: true } }), a: bytes("h.n") }),
    { h: { v: 4 }, a: fromHex("07") },
    "41 07",
  ],
  [
    "named members of bits",
    bits({ a: { width: 4, values: { x: 1 } }, b: { width: 4, values: { y: 1 }, open: true } }),
    { a: "x", b: 2 },
    "12",
  ],
  ["a member of 64 bits", bits({ a: 4, b: 64, c: 4 }), { a: 1, b: 2n ** 64n - 2n, c: 2 }, "1fffffffffffffffe2"],
  ["an open enumeration", array(e.enumeration(u8, { a: 1 }, { open: true }), 2), ["a", 2], "0102"],
  ["flags that keep the rest", e.flags(u16le, { a: 1 }, { rest: "other" }), { a: true, other: 0x8002 }, "0380"],
  ["64-bit flags", e.flags(e.u64be, { low: 1, high: 1n << 63n }), { low: false, high: true }, "8000000000000000"],
  ["a 64-bit constant", struct({ m: constant(e.u64le, 2n ** 63n + 1n) }), {}, "0100000000000080"],
  [
    "items until one says so",
    untilLast,
    [
      { last: 0, n: 1 },
      { last: 1, n: 2 },
    ],
    "0001 0102",
  ],
  ["an item that counts twice", twice, [10, null, 1], "03 0a 01"],
  [
    "items of a given size, to the end",
    struct({ n: derived(u8), a: array(text("ascii", "n"), { rest: true }) }),
    { a: ["ab", "cd"] },
    "02 6162 6364",
  ],
  ["a typed array", array(e.i16be, { prefix: u8 }, { typed: true }), Int16Array.of(1, -2), "02 0001 fffe"],
  ["text padded with NULs", array(text("ascii", 2, { pad: "\0" }), 2), ["a", "bc"], "6100 6263"],
  ["text padded with spaces", text("utf-16be", 4, { pad: " " }), " a", "0020 0061 0020 0020"],
  ["octal digits", digits(4, { radix: 8, end: "\0" }), 9, "30313100"],
  ["digits that need the room of their end", digits(3, { end: " " }), 123, "313233"],
  ["digits filled with spaces", digits(3, { fill: "spaces" }), 7, "372020"],
  ["digits as a prefix", text("ascii", { prefix: digits({ terminator: 0x3a }) }), "hi", "323a6869"],
  [
    "a varint that counts itself",
    bytes({ prefix: e.varint(), inclusive: true }),
    new Uint8Array(127),
    `8101${"00".repeat(127)}`,
  ],
  ["byte order by a field", capture, { big: 0, body: { order: "little", a: 1, net: { b: 2 } } }, "00 0100 0002"],
  ["the other byte order", capture, { big: 1, body: { order: "big", a: 1, net: { b: 2 } } }, "01 0001 0002"],
  ["the caller's checksum", summed, { a: 5 }, "05 06"],
  ["the caller's conversion", e.convert(u8, "date"), new Date(7000), "07"],
])("%s", (_name, schema, value, hex) => expectBothWays(schema, value, hex, { functions }));

test.each([
  [
    chosen,
    { k: 1, body: { is: "other", d: 1 } },
    'body at byte 1: expected ["==","k",1] not to hold for the case "other"',
  ],
  [
    packed,
    { body: { is: "text", s: "x".repeat(32) } },
    'body at byte 1: expected ["==","k",192] not to hold for the case "text"',
  ],
  [untilLast, [{ last: 0, n: 1 }], '[0] at byte 2: expected "item.last" to hold for the last item'],
  [twice, [10, 1], "[1] at byte 2: expected null, since an earlier item takes this index, found 1"],
  [text("ascii", 2, { pad: "\0" }), "abc", "at byte 3: expected 2 bytes, found 3"],
  [text("ascii", 2, { pad: " " }), "a ", 'at byte 0: expected text that does not end in a space, found "a "'],
  [digits(2), 100, "at byte 0: expected an integer from 0 to 99, found 100"],
])("encoding refuses a value that would decode differently (%#)", (schema, value, message) => {
  expect(errorOf(() => codec(schema).encode(value)).message).toBe(message);
});

test.each([
  [packed, "05", "body at byte 1: expected one of the cases (nil, text), found none for k = 5"],
  [struct({ m: constant("RIFF") }), "52494658", "m at byte 0: expected the bytes 52 49 46 46, found 52 49 46 58"],
  [struct({ m: constant("RIFF") }), "52584646", "m at byte 0: expected the bytes 52 49 46 46, found 52 58 46 46"],
  [digits(3, { radix: 8 }), "313839", 'at byte 0: expected a number in base 8, found "189"'],
  [
    struct({ n: u8, a: array(bytes("n"), { rest: true }) }),
    "0001",
    "a[0] at byte 1: expected an item that takes at least one byte, found an empty one",
  ],
  [summed, "0507", "sum at byte 1: expected the checksum 0x6, found 0x7"],
])("decoding refuses bad input, whole and streamed (%#)", (schema, hex, message) => {
  const format = codec(schema, { functions });
  expect(errorOf(() => format.decode(fromHex(hex))).message).toBe(message);
  expect(errorOf(() => pushAll(format.decoder(), chunked(fromHex(hex)))).message).toBe(message);
});

test("every spelling of four octal digits reads alike with and without exact, which writes it back", () => {
  const field = struct({ n: digits(4, { radix: 8, end: "\0" }) });
  const [plain, kept] = [codec(field), codec(e.exact(field))];
  const spellings = (length) =>
    length === 0 ? [""] : spellings(length - 1).flatMap((start) => [..."078 \0/"].map((next) => start + next));
  for (const spelling of spellings(4)) {
    const input = Uint8Array.from(Buffer.from(spelling));
    const number = /^ *([07]*)[ \0]*$/.exec(spelling)?.[1];
    const wanted = number === undefined ? undefined : Number.parseInt(`0${number}`, 8);
    const values = [plain, kept].map((format) => outcome(() => format.decode(input)).value);
    expect(
      values.map((value) => value?.n),
      spelling,
    ).toEqual([wanted, wanted]);
    if (wanted !== undefined) expect(kept.encode(values[1])).toEqual(input);
  }
});

test.each([
  ["a struct", struct({ a: array(struct({ b: u8 }), 1) }), { a: [{ b: 1, c: 2 }] }, "a[0].c"],
  ["a derived field", struct({ n: derived(u8), a: bytes("n") }), { n: 9, a: fromHex("") }, "n"],
  [
    "the chosen branch",
    struct({ k: u8, a: when("k", struct({ x: u8 }), struct({ y: u8 })) }),
    { k: 1, a: { x: 1, y: 2 } },
    "a.y",
  ],
  ["a branch with no value", struct({ k: u8, a: when("k", constant("x"), u8) }), { k: 1, a: 5 }, "a"],
  ["a union's case", chosen, { k: 1, body: { is: "one", a: 1, b: 2 } }, "body.b"],
  ["flags", e.flags(u8, { a: 1 }), { a: true, b: true }, "b"],
  ["bits", bits({ a: 8 }), { a: 1, b: 1 }, "b"],
])("strictKeys refuses a key that %s lacks", (_name, schema, value, path) => {
  expect(outcome(() => codec(schema).encode(value)).error).toBeUndefined();
  for (const compile of [false, true]) {
    expect(errorOf(() => codec(schema, { strictKeys: true, compile }).encode(value))).toMatchObject({
      code: "bad-value",
      path,
    });
  }
});

test("a missing function is refused when the codec is made, and the adapters name it", () => {
  for (const [schema, name] of [
    [summed, "sum"],
    [struct({ a: e.convert(u8, "date") }), "date"],
    [struct({ a: u8, b: bytes(["call", "size", "a"]) }), "size"],
  ]) {
    expect(errorOf(() => codec(schema))).toMatchObject({
      code: "bad-schema",
      message: expect.stringContaining(`"${name}"`),
    });
    expect(errorOf(() => toRestructure(schema))).toMatchObject({
      code: "unsupported",
      message: expect.stringContaining(`"${name}"`),
    });
  }
});

test("what the caller's own functions throw comes back unchanged", () => {
  const mine = new RangeError("mine");
  const fail = () => {
    throw mine;
  };
  const options = { functions: { sum: fail, date: { decode: fail, encode: fail } } };
  const thrownBy = (work) => {
    try {
      return work();
    } catch (error) {
      return error;
    }
  };
  for (const compile of [false, true]) {
    const [sum, date] = [summed, struct({ a: e.convert(u16be, "date") })].map((schema) =>
      codec(schema, { ...options, compile }),
    );
    for (const format of [sum, date]) {
      expect(thrownBy(() => format.decode(fromHex("0102")))).toBe(mine);
      expect(thrownBy(() => format.encode({ a: 1 }))).toBe(mine);
      expect(thrownBy(() => format.recordDecoder(() => {}).push(fromHex("0102")))).toBe(mine);
    }
    expect(thrownBy(() => codec(u8, { compile }).recordDecoder(fail).push(fromHex("01")))).toBe(mine);
  }
});

test("builders refuse an argument that is not an object of named parts", () => {
  for (const build of [
    () => struct(null),
    () => struct([null]),
    () => union("t", 5),
    () => bits(undefined),
    () => codec(e.flags(u8, null)),
  ]) {
    expect(errorOf(build).code).toBe("bad-schema");
  }
});

test("bits, flags and digits are mutated", () => {
  const schema = struct({ h: bits({ n: { width: 8, derived: true } }), d: digits(2), a: bytes("h.n") });
  const kinds = [...mutations(schema, fromHex("01 3132 07"))].map(({ kind, verdict }) => `${kind} ${verdict}`);
  expect(kinds).toEqual(expect.arrayContaining(["flipped-bit damaged", "bad-digit damaged"]));
});

const looseBytes = (length) => e.region(e.bytes({ rest: true }), { ...length, orEnd: true });
const untilZero = e.array(e.u8, { until: ["==", "item", 0], orEnd: true });

test.each([
  [
    "a region that is whole",
    e.struct({ a: looseBytes({ prefix: e.u8 }), b: e.u8 }),
    { a: Uint8Array.of(7), b: 8 },
    "01 07 08",
  ],
  [
    "a region that is cut short",
    e.struct({ n: e.u8, a: looseBytes({ count: "n" }) }),
    { n: 9, a: Uint8Array.of(7) },
    "09 07",
  ],
  [
    "a region that an outer one cuts short",
    e.struct({ a: e.region(looseBytes({ count: 9 }), 1), b: e.u8 }),
    { a: Uint8Array.of(7), b: 8 },
    "07 08",
  ],
  [
    "a stated size that exact keeps",
    e.exact(e.struct({ a: looseBytes({ prefix: e.u8 }) })),
    { a: Uint8Array.of(7), $kept: { "a:sizes": [255, 1] } },
    "ff 07",
  ],
  ["an array with its terminator", e.array(e.u8, { terminator: 0, orEnd: true }), [7], "07 00"],
  [
    "a missing terminator that exact keeps",
    e.exact(e.struct({ a: e.array(e.u8, { terminator: 0, orEnd: true }) })),
    { a: [7], $kept: { "a:unended": true } },
    "07",
  ],
  ["an array whose test never holds", untilZero, [7, 8], "07 08"],
  ["an empty array with a test", untilZero, [], ""],
])("orEnd gives %s", (_name, schema, value, hex) => expectBothWays(schema, value, hex));

test("orEnd is refused where something follows a part that was cut short, and on other nodes", () => {
  expect(errorOf(() => e.codec(e.struct({ a: untilZero, b: e.u8 })).encode({ a: [7], b: 8 })).path).toBe("a[1]");
  expect(errorOf(() => e.codec(e.bytes({ count: 1, orEnd: true }))).message).toContain('"orEnd" is for a region');
});

test("a checksum's alternative is accepted, and is written only where exact has kept it", () => {
  const functions = { plus: ([byte]) => byte + 1, minus: ([byte]) => byte - 1 };
  const summed = e.struct({
    a: e.u8,
    sum: e.checksum({ algorithm: "plus", alternative: "minus", type: e.u8, over: ["a"] }),
  });
  const format = e.codec(summed, { functions });
  expect(format.encode(format.decode(fromHex("05 04")))).toEqual(fromHex("05 06"));
  expect(errorOf(() => format.decode(fromHex("05 05"))).code).toBe("checksum");
  expectBothWays(e.exact(summed), { a: 5, $kept: { "sum:alternative": true } }, "05 04", { functions });
});

test("a count can be a conversion of text", () => {
  const functions = { strokes: { decode: (text) => text.trim().length, encode: (n) => "|".repeat(n).padEnd(3) } };
  expectBothWays(e.array(e.u8, { prefix: e.convert(e.text("ascii", 3), "strokes") }), [7, 8], "7c7c20 07 08", {
    functions,
  });
});
