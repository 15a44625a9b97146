import fc from "fast-check";
import * as e from "termcodec/engine";
import { arbitrary } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { errorOf, expectBothWays, fromHex } from "../support/helpers.js";

const { array, bytes, codec, computed, derived, region, struct, text, u8, u16be, u64be, when } = e;
const INDEX = ["index"];

test.each([
  [["//", -7, 2], -4],
  [["%", -7, 2], -1],
  [["*", ["/", 7, 2], 2], 7],
  [["&", ["/", 0x57, 16], 15], 5],
  [["<<", 1, 40], 2 ** 40],
  [[">>", -5, 1], -3],
  [["|", 2 ** 40, 1], 2 ** 40 + 1],
  [["-", ["+", 1n << 63n, 2], ["+", 1n << 63n, 1]], 1],
  [["abs", -3], 3],
  [["not", 5], 0],
  [["and", 0, ["/", 1, 0]], 0],
  [["or", 2, ["/", 1, 0]], 1],
  [["if", 0, ["/", 1, 0], 9], 9],
  [["in", 5, 5, 6], 1],
  [["in", 7, 5, 6], 0],
])("expression %# has its value", (expression, value) => {
  expect(codec(computed(expression)).decode(new Uint8Array(0))).toBe(value);
});

test("each operator agrees with bigint's on 64-bit fields", () => {
  const floor = (a, b) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
  const models = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "//": floor,
    "%": (a, b) => a % b,
    "&": (a, b) => a & b,
    "|": (a, b) => a | b,
    "==": (a, b) => BigInt(a === b),
    "<": (a, b) => BigInt(a < b),
    ">=": (a, b) => BigInt(a >= b),
  };
  const wide = fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 2n),
    fc.bigInt(-(2n ** 33n), 2n ** 33n),
    fc.bigInt(-9n, 9n),
  );
  const holds = (operator, a, other, isNear) => {
    const b = isNear ? a + 1n : other;
    fc.pre(b !== 0n);
    const equals = (result) => when(["==", [operator, "a", "b"], result], u8);
    const result = models[operator](a, b);
    const format = codec(struct({ a: e.i64be, b: e.i64be, right: equals(result), wrong: equals(result + 1n) }));
    expect(format.decode(format.encode({ a, b, right: 1 }))).toEqual({ a, b, right: 1 });
  };
  fc.assert(fc.property(fc.constantFrom(...Object.keys(models)), wide, wide, fc.boolean(), holds), {
    numRuns: 1000,
  });
});

test.each([
  [
    "a low bit of a u64",
    struct({ f: u64be, a: when(["&", "f", 1], u8) }),
    { f: 2n ** 63n + 1n, a: 7 },
    "8000000000000001 07",
  ],
  [
    "a high mask on wide bits",
    struct({ w: e.bits({ f: 48 }), a: when(["&", "w.f", 2 ** 40], u8) }),
    { w: { f: 2 ** 40 }, a: 7 },
    "010000000000 07",
  ],
  [
    "a name in a region",
    struct({ r: region(struct({ n: derived(u8) }), 1), a: bytes("r.n") }),
    { r: {}, a: fromHex("0708") },
    "02 0708",
  ],
  [
    "a name in either branch",
    struct({ k: u8, h: when("k", struct({ n: u16be }), struct({ n: u8 })), a: text("ascii", "h.n") }),
    { k: 0, h: { n: 1 }, a: "x" },
    "00 01 78",
  ],
  [
    "a name in a branch that the next item lacks",
    array(struct({ k: u8, h: when("k", struct({ n: u8 })), a: when(["is", "h.n", 5], u8) }), 2),
    [{ k: 1, h: { n: 5 }, a: 9 }, { k: 0 }],
    "01 05 09 00",
  ],
  [
    "a derived field of an earlier array's item",
    struct({ dir: array(struct({ n: derived(u8) }), 2), data: array(text("ascii", ["at", "dir.n", INDEX]), 2) }),
    { dir: [{}, {}], data: ["a", "bc"] },
    "0102 616263",
  ],
  [
    "an item that is found by its value",
    struct({ ids: array(u8, 2), sizes: array(u8, 2), a: bytes(["at", "sizes", ["find", "ids", 9]]) }),
    { ids: [8, 9], sizes: [5, 1], a: fromHex("07") },
    "0809 0501 07",
  ],
  [
    "a name in a pointer's target",
    struct({ p: e.pointer(struct({ n: u8 }), u8), a: bytes("p.n") }),
    { p: { n: 1 }, a: fromHex("07") },
    "02 07 01",
  ],
  [
    "the position",
    struct({ end: derived(u8), a: text("ascii", ["-", "end", ["position"]]) }),
    { a: "hi" },
    "03 6869",
  ],
  [
    "all but the last bytes",
    struct({ a: text("ascii", ["-", ["remaining"], 2]), crc: u16be }),
    { a: "hi", crc: 1 },
    "6869 0001",
  ],
  ["a field only where there is room", struct({ a: when([">", ["remaining"], 1], u8), b: u8 }), { b: 2 }, "02"],
  [
    "a length of 8 or 16 bits by a flag",
    array(struct({ f: e.flags(u8, { wide: 1 }), n: derived(when("f.wide", u16be, u8)), a: text("ascii", "n") }), 2),
    [
      { f: { wide: true }, a: "x" },
      { f: { wide: false }, a: "y" },
    ],
    "01 0001 78 00 01 79",
  ],
  [
    "a plain field further out wins over one that is in a branch",
    struct({ n: u8, inner: struct({ n: when(1, u8), a: bytes("n") }) }),
    { n: 1, inner: { n: 9, a: fromHex("07") } },
    "01 09 07",
  ],
  [
    "a copy of a length",
    struct({ n: derived(u8), m: derived(u8), a: text("ascii", "n"), same: e.equal("m", "n") }),
    { a: "x" },
    "01 01 78",
  ],
])("%s", (_name, schema, value, hex) => expectBothWays(schema, value, hex));

test.each([
  [
    struct({ n: u8, k: u8, t: bytes(["/", "n", "k"]) }),
    "0000",
    't at byte 2: ["/","n","k"] has no value: it names a field that is absent, or divides by zero',
  ],
  [
    struct({ n: u64be, t: computed("n") }),
    "8000000000000001",
    "t at byte 8: expected a whole number of up to 53 bits, found 9223372036854776000",
  ],
  [
    struct({ a: u8, b: u8, same: e.equal("a", "b") }),
    "0102",
    'same at byte 2: expected "a" to be 2 (from b), found 1',
  ],
])("an expression that has no exact value is refused (%#)", (schema, hex, message) => {
  expect(errorOf(() => codec(schema).decode(fromHex(hex))).message).toBe(message);
});

test("an expression that uses remaining is checked at the region's end, and the error names its field", () => {
  const format = codec(struct({ list: array(struct({ a: when([">", ["remaining"], 1], u8) }), 1), b: u8, c: u8 }));
  expect(errorOf(() => format.encode({ list: [{}], b: 1, c: 2 })).message).toBe(
    'list[0].a at byte 0: expected [">",["remaining"],1] not to hold for nothing',
  );
  expect(errorOf(() => format.recordDecoder(() => {})).code).toBe("bad-schema");
});

test.each([
  [
    struct({ r: region(struct({ n: u8 }), 1), a: bytes("n") }),
    'schema.a: expected the name of an earlier field, found "n"; that is inside another field, so name it as "r.n"',
  ],
  [
    struct({ p: e.pointer(struct({ n: derived(u8) }), u8), a: bytes("p.n") }),
    'schema.a: cannot name "p.n" here: it is derived in a pointer\'s target, which the encoder writes later',
  ],
  [bytes(INDEX), 'schema: "index" needs an array around it'],
  [bytes(["not", 1, 2]), 'schema.length.count: expected 1 operand for "not", found 2'],
])("a schema is refused with its reason (%#)", (schema, message) => {
  expect(errorOf(() => codec(schema)).message).toBe(message);
});

test("arbitrary finds values for a length that is a quotient of two fields", () => {
  const values = fc.sample(arbitrary(struct({ n: u8, k: u8, t: bytes(["/", "n", "k"]) })), 200);
  expect(values.every(({ n, k, t }) => t.length * k === n)).toBe(true);
  expect(values.filter(({ t }) => t.length > 0).length).toBeGreaterThan(20);
});

const sinceLast = e.struct({ delta: e.derived(e.u8), time: e.computed(["+", ["previous", "time", 0], "delta"]) });

test.each([
  ["a sum that is solved for its step", e.array(sinceLast, 3), [{ time: 5 }, { time: 7 }, { time: 7 }], "05 02 00"],
  [
    "a new start in each array",
    e.array(e.array(sinceLast, 2), 2),
    [
      [{ time: 1 }, { time: 3 }],
      [{ time: 4 }, { time: 9 }],
    ],
    "01 02 04 05",
  ],
  [
    "a later field, in a region, from a pointer's target",
    e.array(
      e.region(e.struct({ data: e.pointer(e.bytes(["previous", "next", 1]), e.u8), next: e.u8 }), { prefix: e.u8 }),
      2,
    ),
    [
      { data: Uint8Array.of(7), next: 2 },
      { data: Uint8Array.of(8, 9), next: 0 },
    ],
    "03 02 02 07 04 02 00 08 09",
  ],
  [
    "the item itself",
    e.array(e.when([">", ["previous", "item", 0], 9], e.u16be, e.u8), 3),
    [10, 1, 2],
    "0a 0001 02",
  ],
  [
    "a name, in a test",
    e.array(
      e.struct({
        kind: e.enumeration(e.u8, { a: 1, b: 2 }),
        n: e.when(["is", ["previous", "kind", 0], "a"], e.u8),
      }),
      2,
    ),
    [{ kind: "a" }, { kind: "b", n: 7 }],
    "01 02 07",
  ],
  [
    "the test that ends the array",
    e.array(e.struct({ n: e.u8 }), { until: ["==", "item.n", ["previous", "n", -1]] }),
    [{ n: 1 }, { n: 2 }, { n: 2 }],
    "01 02 02",
  ],
])('"previous" gives %s', (_name, schema, value, hex) => expectBothWays(schema, value, hex));

test.each([
  [e.bytes(["previous", "n", 0]), '"previous" needs an array around it'],
  [e.array(e.struct({ a: e.bytes(["previous", "n", 0]) }), 1), 'expected a field of the array\'s items, found "n"'],
  [e.array(e.struct({ a: e.bytes(["previous", "a", 0]) }), 1), 'expected a number, found "a"'],
])('a wrong use of "previous" is refused (%#)', (schema, reason) => {
  expect(() => e.codec(schema)).toThrow(reason);
});
