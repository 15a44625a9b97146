import fc from "fast-check";
import * as e from "termcodec/engine";
import { arbitrary } from "termcodec/fuzz";
import { run } from "./tangled-schemas.js";

const integer = fc.constantFrom(e.u8, e.i8, e.u16le, e.i16be, e.u24le, e.i24be, e.u32be, e.i32le);
const counter = fc.constantFrom(
  e.u8,
  e.u16be,
  e.i16le,
  e.u32le,
  e.u64be,
  e.varint(),
  e.varint({ endian: "big" }),
  e.varint({ signed: true, zigzag: true }),
  e.digits(4),
  e.digits({ terminator: 58 }),
);
const encoding = fc.constantFrom("bytes", "ascii", "utf-8", "utf-16le", "utf-16be");
const unit = fc.constantFrom("items", "bytes");
const prefix = fc.record({ prefix: counter, unit }, { noNullPrototype: true });
const length = fc.oneof(fc.nat(4), prefix, fc.constantFrom({ terminator: 0 }, { terminator: [13, 10] }));
const inclusive = counter.map((type) => ({ prefix: type, inclusive: true }));
const order = fc.record({ first: fc.constantFrom("msb", "lsb"), endian: fc.constantFrom("big", "little") });
const name = fc.oneof(
  fc.constantFrom("a", "b", "c", "x y", '"]);throw 1//', "\u2028", "__proto__", "constructor", "10", "$bytes"),
  fc.string(),
);

const bitNumber = fc.oneof(
  fc
    .tuple(fc.constantFrom(1, 3, 8, 13, 33, 53), fc.boolean())
    .map(([width, signed]) => e.bitField(width, { signed })),
  fc.constantFrom(e.expGolomb(), e.expGolomb({ signed: true }), e.u8, e.i16le, e.u24be),
);
const bitCounter = fc.constantFrom(e.bitField(3), e.expGolomb(), e.u8);
const overBits = fc.tuple(bitNumber, bitNumber, bitCounter).chain(([a, b, n]) =>
  fc.constantFrom(
    a,
    e.struct({ a, m: e.constant(n, 2), k: e.enumeration(n, { off: 0, on: 5 }), pad: e.align(4), b }),
    e.struct({ w: e.bitField(4), a: e.bitField("w", { signed: true }), b: e.when([">", "w", 7], b) }),
    e.struct({ n: e.derived(n), s: e.sentinels(e.bitField(2), [[3, null]]), items: e.array(a, "n") }),
    e.array(a, { prefix: n }),
    e.union("tag", {
      a: e.struct({ m: e.constant(e.bitField(2), 1), a }),
      b: e.struct({ m: e.constant(e.bitField(1), 1), b }),
    }),
  ),
);

const leaf = fc.oneof(
  fc.tuple(overBits, fc.constantFrom("msb", "lsb")).map(([type, first]) => e.bitwise(type, { first })),
  { weight: 4, arbitrary: integer },
  fc.constantFrom(
    e.u64le,
    e.i64be,
    e.f16le,
    e.f32le,
    e.f64be,
    e.varint({ signed: true, endian: "big" }),
    e.varint({ signed: true, zigzag: true, big: true }),
    e.varint({ endian: "little" }),
    e.varint({ signed: true }),
    e.varint({ signed: true, big: true }),
  ),
  integer.map((type) => e.range(type, { min: 1, max: 100 })),
  integer.map((type) => e.enumeration(type, { off: 0, on: 1, other: 100 })),
  integer.map((type) =>
    e.sentinels(type, [
      [0, null],
      [127, "top"],
    ]),
  ),
  integer.map((type) => e.flags(type, { low: 1, high: 2 ** (type.bits - 1) })),
  order.map((options) => e.bits({ a: 3, b: { width: 9, signed: true }, c: 4 }, options)),
  fc.tuple(encoding, length).map(([how, size]) => e.text(how, size)),
  length.map(e.bytes),
  length.map((size) => e.text("utf-8", size, { lossless: true })),
  inclusive.map(e.bytes),
  fc
    .tuple(encoding, fc.oneof(fc.nat(4), prefix), fc.constantFrom("\0", " "))
    .map(([how, size, pad]) => e.text(how, size, { pad })),
  fc
    .tuple(fc.constantFrom(e.u8, e.i16be, e.f32le, e.f64be, e.u64be), prefix)
    .map(([type, size]) => e.array(type, size, { typed: true })),
  fc.constantFrom(
    e.digits(5, { radix: 8, end: "\0", fill: "zeros" }),
    e.digits(3, { fill: "spaces" }),
    e.flags(e.u16be, { a: 1 }, { rest: "more" }),
    e.flags(e.u64le, { top: 1n << 63n }, { rest: "more" }),
    e.bits({
      a: { width: 2, values: { x: 0, y: 3 }, open: true },
      b: { width: 2, values: { z: 1 } },
      c: { width: 60, signed: true },
    }),
    e.ownOrder(e.u16be),
    e.convert(e.u8, "halved"),
    e.custom("run"),
  ),
);

/** "halved" loses a bit, as real conversions lose a spelling. */
export const functions = {
  run,
  halved: { decode: (stored) => stored >> 1, encode: (value) => (Number.isInteger(value) ? 2 * value : undefined) },
  unchanged: { decode() {}, encode: (value) => value },
  sum: (bytes) => bytes.reduce((sum, byte) => (sum + byte) & 0xff, 0),
};
export const codecOf = (schema, options) => e.codec(schema, { functions, ...options });
export const valuesOf = (schema) => arbitrary(schema, { functions });

const pointing = fc.record(
  { null: fc.constant(0), align: fc.constant(4), shared: fc.constant(true), base: fc.constant(2) },
  { requiredKeys: [], noNullPrototype: true },
);
const pair = (field, type) => [field, type];
const hidden = fc.constantFrom(e.constant("OK"), e.constant(e.u16le, 513), e.align(4));
const linear = fc.constantFrom("n", ["+", "n", 1], ["*", "n", 2], ["/", "n", 2], ["-", "n", 1]);

const test = fc.oneof(
  fc.constantFrom("|", "!=", "<", ">=", "and", "or").map((operator) => [operator, "n", "m"]),
  fc.constantFrom("//", "%", "<<", ">>").map((operator) => [operator, "n", 3]),
  fc.constantFrom(["not", "n"], [">", ["abs", "n"], 9], ["if", "m", "n", 0]),
);

const { node } = fc.letrec((tie) => {
  const inner = tie("node");
  const fields = fc.uniqueArray(fc.tuple(name, fc.oneof({ weight: 5, arbitrary: inner }, hidden)), {
    selector: ([field]) => field,
    maxLength: 4,
  });
  const of = (arbitraries, make) => fc.tuple(...arbitraries).map((parts) => make(...parts));
  return {
    node: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      { weight: 4, arbitrary: leaf },
      { weight: 4, arbitrary: fields.map(e.struct) },
      { weight: 2, arbitrary: of([inner, length], e.array) },
      of([counter, inner, linear, unit], (n, item, count, by) =>
        e.struct({ n: e.derived(n), items: e.array(item, { count, unit: by }) }),
      ),
      of([inner], (item) =>
        e.struct({ n: e.u8, rows: e.array(e.struct({ item, row: e.bytes("n") }), { prefix: e.u8 }) }),
      ),
      of([inner], (item) =>
        e.struct({ head: e.struct({ n: e.derived(e.u8) }), a: e.array(item, "head.n"), b: e.bytes("head.n") }),
      ),
      of([inner, inner], (yes, no) =>
        e.struct({ n: e.u8, a: e.when([">", "n", 1], yes), b: e.when("n", no, e.u8) }),
      ),
      of([inner], (yes) =>
        e.struct({
          f: e.flags(e.u8, { on: 2 }),
          t: e.text("ascii", 2),
          a: e.when("f.on", yes),
          b: e.when(["is", "t", "hi"], e.u8),
        }),
      ),
      of([inner, inner], (a, b) =>
        e.union("tag", {
          a: e.struct({ m: e.constant("A"), a }),
          b: e.struct({ n: e.u8, m: e.constant("BB"), b }),
          c: e.struct({ n: e.u16le }),
        }),
      ),
      of([inner], (a) => e.eitherOrder("order", e.struct({ m: e.constant(e.u16be, 0xfeff), a }))),
      of([inner, prefix], e.region),
      of([inner], (a) => e.region(a, 64, { padded: true })),
      of([inner, prefix], (a, size) => e.region(e.struct({ n: e.u8, a: e.optional(a) }), size)),
      of([inner, prefix], (a, size) => e.region(e.array(a, { rest: true }), size)),
      of([inner], (a) => e.limit(a, 200)),
      of([inner], (a) => e.struct({ n: e.u8, ahead: e.announce("n"), a, data: e.bytes("n") })),
      of([inner], (a) => e.pointer(a, e.u16le)),
      of([inner], (a) => e.struct({ at: e.derived(e.u32be), n: e.u8, a: e.pointer(a, "at") })),
      of([inner, fc.constantFrom("big", "little")], (a, endian) =>
        e.struct([pair("a", a), pair("crc", e.checksum({ algorithm: "crc32", endian, over: ["a"] }))]),
      ),
      of([inner], (a) =>
        e.recursive(
          "tree",
          e.struct({ n: e.derived(e.u8), more: e.array(e.recurse("tree"), { prefix: e.u8 }), a: e.array(a, "n") }),
        ),
      ),
      of([inner], (a) =>
        e.region(e.struct({ n: e.derived(e.u8), items: e.slotted(a, { count: "n", offset: e.u16le }) }), 200),
      ),
      of([inner], (a) =>
        e.region(
          e.struct({ low: e.derived(e.u8), items: e.slotted(a, { count: 2, offset: e.u8, lowest: "low" }) }),
          200,
        ),
      ),
      of([inner], (a) => e.struct({ n: e.u8, copy: e.derived(e.u16le), same: e.equal("copy", "n"), a })),
      of([inner], (a) =>
        e.array(
          e.struct({ delta: e.derived(e.u8), time: e.computed(["+", ["previous", "time", 0], "delta"]), a }),
          { prefix: e.u8 },
        ),
      ),
      of([inner, fc.constantFrom({ prefix: e.u16le }, { count: "n" })], (a, size) =>
        e.struct({
          n: e.derived(e.u8),
          b: e.bytes("n"),
          r: e.region(e.struct({ a: e.when("prefix" in size ? 1 : 0, a), c: e.bytes("n") }), {
            ...size,
            orEnd: true,
          }),
        }),
      ),
      of([inner, fc.constantFrom({ terminator: 0 }, { until: ["&", "item.last", 1] })], (a, end) =>
        e.array(e.struct({ last: e.u8, a }), { ...end, orEnd: true }),
      ),
      of([inner, test], (a, holds) => e.struct({ n: e.i8, m: e.u8, a: e.when(holds, a) })),
      of([inner], (a) =>
        e.struct({ list: e.array(e.struct({ id: e.u8 }), 2), a: e.when([">=", ["find", "list.id", 0], 0], a) }),
      ),
      of([inner], (a) => e.struct({ data: e.bytes(2), a: e.when(["&", ["call", "sum", "data"], 1], a) })),
      of([inner, inner], (a, b) =>
        e.struct({
          k: e.u8,
          u: e.union("tag", {
            a: e.when(["is", "k", 1, 2], e.struct({ a })),
            b: e.when(["&", "k", 8], e.struct({ b })),
            c: e.struct({}),
          }),
        }),
      ),
      of([inner], (a) =>
        e.struct({
          k: e.derived(e.u8),
          u: e.union("tag", {
            a: e.when(["==", "k", 0], e.struct({ a })),
            b: e.when(["in", "k", 1, 5], e.struct({ b: e.bytes(["-", "k", 1]) })),
            c: e.struct({ c: e.computed("k") }),
          }),
        }),
      ),
      of([inner], (a) => e.struct({ f: e.u8, o: e.eitherOrder("order", e.struct({ a }), { big: ["&", "f", 1] }) })),
      of([inner, prefix], (a, size) =>
        e.struct({ r: e.region(e.struct({ n: e.derived(e.u8), a }), size), b: e.bytes("r.n") }),
      ),
      of([inner], (a) =>
        e.struct({
          f: e.flags(e.u8, { wide: 1 }),
          n: e.derived(e.when("f.wide", e.u16le, e.u8)),
          a: e.array(a, "n"),
        }),
      ),
      of([inner], (a) => e.struct({ h: e.bits({ v: 4, n: { width: 4, derived: true } }), a: e.array(a, "h.n") })),
      of([inner], (a) =>
        e.struct({
          n: e.derived(e.u8),
          dir: e.array(e.struct({ size: e.derived(e.u8), at: e.derived(e.u16le), a }), "n"),
          data: e.array(e.pointer(e.bytes(["at", "dir.size", ["index"]]), ["at", "dir.at", ["index"]]), "n"),
        }),
      ),
      of([inner], (a) => e.array(e.struct({ last: e.u8, a }), { until: ["&", "item.last", 1] })),
      of([inner], (a) =>
        e.array(
          e.struct({ wide: e.flags(e.u8, { is: 1 }), a }),
          { prefix: e.u8 },
          { takes: ["+", "item.wide.is", 1] },
        ),
      ),
      of([inner, prefix], (a, size) =>
        e.region(e.struct({ a: e.limit(a, 500), most: e.bytes(["-", ["remaining"], 2]), end: e.u16le }), size),
      ),
      of([inner, prefix], (a, size) => e.region(a, size, { padded: true })),
      of([inner, inclusive], e.region),
      of([inner, inner, pointing], (a, b, options) =>
        e.struct({ a: e.array(e.pointer(a, e.u8, options), 2), b: e.pointer(b, e.i16le, options) }),
      ),
      of([inner], (a) => e.struct({ at: e.u16le, a: e.pointer(a, "at"), b: e.pointer(e.u8, e.u16le) })),
      of([inner, prefix], (a, size) =>
        e.region(
          e.struct({
            end: e.pointer(e.struct({ m: e.constant("END"), a: e.pointer(a, e.u16le) }), { fromEnd: true }),
          }),
          size,
        ),
      ),
      of([inner], (a) =>
        e.struct({
          sum: e.checksum({
            algorithm: "sum",
            alternative: "crc32",
            type: e.digits(3),
            over: ["sum", "a"],
            blank: 32,
          }),
          a,
        }),
      ),
      of([inner], (a) =>
        e.struct({
          n: e.derived(e.u8),
          h: e.bitwise(e.struct({ m: e.derived(e.bitField(5)), items: e.array(e.bitField(3), "n") })),
          a: e.array(a, "h.m"),
        }),
      ),
      of([inner], (a) => e.reconcile(e.struct({ a }), "unchanged")),
      of([inner], (a) =>
        e.region(
          e.union(
            "tag",
            {
              parsed: e.region(e.struct({ n: e.range(e.u8, { max: 9 }), a }), { rest: true }),
              raw: e.struct({ data: e.bytes({ rest: true }) }),
            },
            { fallback: true },
          ),
          { prefix: e.u16le },
        ),
      ),
      of([inner, fc.boolean()], (a, pinned) => e.exact(e.struct({ a }), { pinned })),
      of([inner], (a) => e.struct({ n: e.derived(e.convert(e.u8, "halved")), a: e.array(a, "n") })),
      of([inner], (a) => e.struct({ a, recomputed: e.computed(["position"], { readOnly: true }) })),
      of([inner, prefix], (a, size) => e.region(e.pointer(e.limit(a, 500), e.u16le, { from: "input" }), size)),
      fc.constant(
        e.struct({
          n: e.derived(e.u8),
          size: e.derived(e.u16le),
          stored: e.derived(e.u8),
          table: e.stringTable(
            { a: { count: "n", offset: e.sentinels(e.i16le, [[-1, null]]) }, b: { count: 2, offset: e.u16be } },
            { size: "size", tally: "stored" },
          ),
        }),
      ),
    ),
  };
});

function isSound(schema) {
  try {
    return Boolean(codecOf(schema));
  } catch (error) {
    if (error.code === "bad-schema") return false;
    throw error;
  }
}

/** Schemas with every kind of node, nested in any way that the engine accepts. */
export const soundSchemas = node.filter(isSound);

export const soundFields = node.map((inner) => e.struct({ inner })).filter(isSound);

/** The only reasons for which a schema may have no value, such as 600 bytes behind a one-byte length. */
const DOES_NOT_FIT =
  /no choice of lengths fitted|(a length|an offset|a n) from 0 to \d+, found|bytes? (in all|or less)/;

/** `[schema, value]`, or undefined if the schema has no room for any value. Any other refusal is thrown. */
export function withValue(schema, seed) {
  try {
    return [schema, fc.sample(valuesOf(schema), { seed, numRuns: 1 })[0]];
  } catch (error) {
    if (error.code === "unsupported" && DOES_NOT_FIT.test(error.message)) return undefined;
    throw error;
  }
}

const withValues = (schemas) =>
  fc
    .tuple(schemas, fc.noShrink(fc.noBias(fc.nat())))
    .map(([schema, seed]) => withValue(schema, seed))
    .filter(Boolean);

/** Pairs of a schema and a value that it encodes. */
export const valued = withValues(soundSchemas);

export const exactValued = withValues(node.map((a) => e.exact(e.struct({ a }))).filter(isSound));
