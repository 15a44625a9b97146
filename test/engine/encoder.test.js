// Where pointers, derived fields, unions and pads meet.

import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { doubtsAbout } from "../../src/engine/doubts.ts";
import { collect, errorOf, expectBothWays, fromHex, toHex } from "../support/helpers.js";

const {
  array,
  bytes,
  codec,
  constant,
  derived,
  exact,
  optional,
  pointer,
  region,
  slotted,
  struct,
  text,
  u8,
  union,
  when,
} = e;
const padded = (length) => text("ascii", length, { pad: "\0" });
const escaped = union("k", { esc: struct({ m: constant("AB") }), ch: struct({ c: u8 }) });
const ch = (c) => ({ k: "ch", c });
const inlineOrFar = struct({
  n: derived(u8),
  v: union("k", {
    inline: when(["<=", "n", 1], struct({ d: bytes("n") })),
    far: struct({ d: pointer(bytes("n"), u8) }),
  }),
});

test.each([
  ["a constant that two items make up", array(escaped, { rest: true }), [ch(1), ch(65), ch(66)], "[1]", 1],
  ["one that the next field completes", struct({ u: escaped, t: text("ascii", 1) }), { u: ch(65), t: "B" }, "u", 0],
  [
    "one that a later length completes",
    struct({ u: escaped, t: bytes({ prefix: e.varint() }) }),
    { u: ch(65), t: new Uint8Array(66) },
    "u",
    0,
  ],
  ["one that a varint has moved", region(array(escaped, 2), { prefix: e.varint() }), [ch(65), ch(66)], "[0]", 1],
  ["one across two targets", array(pointer(escaped, ["+", ["index"], 0]), 2), [ch(65), ch(66)], "[0]", 0],
  [
    "an offset that is not whole",
    struct({ b: u8, p: pointer(u8, u8, { base: ["/", "b", 2] }) }),
    { b: 1, p: 7 },
    "p",
    1,
  ],
  ["an item in a branch with no value", array(when(["index"], constant("A"), u8), 2), [1, 2], "[1]", 1],
  ["more announced than follows", region(struct({ n: u8, a: e.announce("n") }), { prefix: u8 }), { n: 1 }, "", 2],
  ["a pad of 4 GB", struct({ n: e.u32le, t: padded("n") }), { n: 2 ** 32 - 1, t: "" }, "t", 4],
])("the encoder refuses %s", (_name, schema, value, path, offset) => {
  for (const compile of [false, true]) {
    const format = codec(schema, { compile });
    expect(errorOf(() => format.encode(value))).toMatchObject({ path, offset });
    expect(errorOf(() => [...format.encodeChunks(value, { chunkSize: 1 })])).toMatchObject({ path, offset });
  }
});

test("a constant formed by the bytes of two records is refused, and the earlier records are still written", async () => {
  const format = codec(escaped);
  expect((await collect(format.encodeRecords([ch(65), ch(65), ch(1)], { chunkSize: 1 }))).map(toHex)).toEqual([
    "41",
    "41",
    "01",
  ]);
  const chunks = format.encodeRecords([ch(65), ch(66)]);
  expect(toHex((await chunks.next()).value)).toBe("41");
  await expect(chunks.next()).rejects.toMatchObject({ code: "bad-value", path: "[1]" });
});

test.each([
  ["a constant that the end of a region cuts short", struct({ u: region(escaped, 1), c: u8 }), "41 42"],
  [
    "an offset that would read as a constant",
    union("k", { a: struct({ m: constant(u8, 1), x: u8 }), b: struct({ p: pointer(u8, u8) }) }),
    "02 00 07",
  ],
  ["a value that is inline or at an offset", inlineOrFar, "02 02 aa bb"],
  ["the same inside exact", exact(inlineOrFar), "02 02 aa bb"],
  [
    "a test of what a target solves",
    struct({ n: derived(u8), p: pointer(bytes("n"), u8), w: when("n", u8) }),
    "01 03 09 07",
  ],
  [
    "a test of a count that nothing solves",
    struct({ n: derived(u8), a: array(bytes("n"), { prefix: u8 }), w: when([">", "n", 99], u8) }),
    "64 00 07",
  ],
  ["padded text counted in words", struct({ n: derived(u8), t: padded(["*", "n", 4]) }), "01 61 62 00 00"],
  [
    "a padded region counted in words",
    struct({ n: derived(u8), r: region(u8, ["*", "n", 2], { padded: true }) }),
    "01 07 00",
  ],
  ["padded rows of one width", struct({ n: derived(u8), rows: array(padded("n"), 3) }), "03 610000 616200 616263"],
  ["a pad that fills a region", region(padded({ prefix: u8 }), 4), "03 61 00 00"],
  ["an offset in words", struct({ at: derived(u8), p: pointer(u8, ["*", "at", 4]) }), "01 00 00 00 07"],
  [
    "a slotted list in a region with a prefix",
    region(slotted(u8, { count: 1, offset: u8 }), { prefix: u8 }),
    "02 01 07",
  ],
  [
    "a padded target that a test depends on",
    exact(
      struct({
        n: derived(u8),
        u: union("k", { one: when(["==", "n", 1], struct({})), some: struct({ p: pointer(padded("n"), u8) }) }),
      }),
    ),
    "02 02 00 00",
  ],
  [
    "a part that is there with no value",
    exact(struct({ o: optional(region(optional(u8), { prefix: u8 })) })),
    "00",
  ],
  [
    "the same where a size needs it",
    region(struct({ o: optional(region(optional(u8), { prefix: u8 })) }), 1),
    "00",
  ],
  [
    "slots out of order, with a hole",
    exact(struct({ s: region(slotted(u8, { count: 3, offset: u8 }), 8) })),
    "04 07 06 00 0a ff 0c 0b",
  ],
  [
    "two derived members in one test",
    struct({
      h: e.bits({ a: { width: 4, derived: true }, b: { width: 4, derived: true } }),
      u: union("k", { x: when(["and", ["==", "h.a", 1], ["==", "h.b", 2]], struct({})) }),
    }),
    "12",
  ],
])("%s re-encodes", (_name, schema, hex) => {
  expectBothWays(schema, codec(schema).decode(fromHex(hex)), hex);
});

test("slotted reads each item at its offset", () => {
  const page = codec(region(slotted(bytes({ prefix: u8 }), { count: 2, offset: u8 }), 9));
  expect(page.decode(fromHex("03 07 00 01aa ffff 01bb"))).toEqual([fromHex("aa"), fromHex("bb")]);
});

test("thousands of rows that each need a second try are all encoded", () => {
  const rows = codec(array(struct({ n: derived(u8), t: padded("n"), w: when([">", "n", 3], u8) }), { rest: true }));
  const value = Array(5000).fill({ t: "a", w: 7 });
  expect(rows.decode(rows.encode(value))).toEqual(value);
});

test("nested regions that each need two attempts do not double the work at each level", () => {
  let writes = 0;
  const functions = { counted: { decode: (n) => n, encode: (n) => ++writes && n } };
  let schema = e.convert(u8, "counted");
  for (let level = 0; level < 16; level++)
    schema = region(pointer(struct({ m: constant(u8, 0x80 + level), p: pointer(schema, u8) }), { fromEnd: true }), {
      prefix: u8,
    });
  let value = 7;
  for (let level = 0; level < 16; level++) value = { p: value };
  const format = codec(schema, { functions });
  expect(format.decode(format.encode(value))).toEqual(value);
  expect(writes).toBe(17);
});

test("what conversions return counts toward maxBytes, in both directions", () => {
  const functions = { zeros: { decode: (n) => new Uint8Array(n), encode: (data) => data.length } };
  const format = codec(array(e.convert(u8, "zeros"), 2), { functions, maxBytes: 100 });
  expect(format.decode(fromHex("32 32"))).toHaveLength(2);
  expect(errorOf(() => format.decode(fromHex("32 33")))).toMatchObject({ code: "limit", path: "[1]" });
  expect(errorOf(() => format.encode([new Uint8Array(50), new Uint8Array(51)])).code).toBe("limit");
});

test.each([false, true])("a conversion runs once for each value, and not past a limit (compile: %s)", (compile) => {
  const seen = [];
  const functions = { noted: { decode: (n) => seen.push(n) && n, encode: (n) => n } };
  const noted = e.convert(u8, "noted");
  const decoder = codec(struct({ a: noted, b: noted, c: e.u16be }), { functions, compile }).recordDecoder(() => {});
  for (const chunk of ["01 02 00", "00 03", "04 0000"]) decoder.push(fromHex(chunk));
  expect(seen).toEqual([1, 2, 3, 4]);
  const limited = codec(struct({ l: e.limit(struct({ a: bytes({ prefix: u8 }), b: noted }), 2) }), {
    functions,
    compile,
  });
  expect(errorOf(() => limited.decode(fromHex("01 00 05"))).code).toBe("limit");
  expect(seen).not.toContain(5);
});

test.each([new URL("https://example.com"), /a/, new ArrayBuffer(1), () => 1])(
  "toJson refuses %s, which would come out empty",
  (value) => {
    expect(errorOf(() => e.toJson({ value })).code).toBe("unsupported");
  },
);

test("messages stay short and printable", () => {
  const chain = codec(e.recursive("list", struct({ next: pointer(e.recurse("list"), u8, { null: 0 }) })));
  const long = errorOf(() => chain.decode(Uint8Array.from({ length: 150 }, (_, i) => (i + 1) % 150)));
  expect(long.message).toMatch(/^next\(\.next 100 times\) at byte 101: /);
  expect(long.path).toBe(Array(101).fill("next").join("."));
  const blocks = codec(array(u8, { terminator: Array(512).fill(0) }));
  expect(errorOf(() => blocks.decode(fromHex("01"))).message).toContain("00 00 00 00 00 00 00 00 ... (512 bytes)");
  const odd = codec(union("k", { "\x1b[2J": struct({ m: constant("A") }) }));
  expect(errorOf(() => odd.decode(fromHex("00"))).message).toContain('("\\u001b[2J")');
  const mixed = union("k", {
    a: struct({ m: constant("A"), s: slotted(u8, { count: 1, offset: u8 }) }),
    b: struct({ r: bytes({ rest: true }) }),
  });
  expect(errorOf(() => codec(region(mixed, 4))).message).toContain("a slotted list, even in another case");
});

test("a warning is given when a name means an outer field and not the nearer when field", () => {
  const schema = struct({ n: u8, inner: struct({ n: when(1, u8), data: bytes("n") }) });
  expect(codec(schema).decode(fromHex("01 09 07")).inner.data).toEqual(fromHex("07"));
  expect(doubtsAbout(schema)).toEqual([
    'schema.inner.data: "n" means the outer field n, and not inner.n; rename one of them',
  ]);
});
