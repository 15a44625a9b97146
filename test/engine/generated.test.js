// Generated code gives up in silence, so a test of its results would pass without it. These count the steps that run.

import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { SHAPES } from "../../bench/shapes.js";
import { checked } from "../../src/engine/checked.ts";
import { EMITTERS } from "../../src/engine/generate/emitters.ts";
import { generator } from "../../src/engine/generate/index.ts";
import { GENERATED } from "../../src/engine/generate/vocabulary.ts";
import { interpreted } from "../../src/engine/interpreted.ts";
import { nodesIn } from "../../src/engine/language/descriptors.ts";
import { unknownPart } from "../../src/engine/language/vocabulary.ts";
import { fromHex, pushAll, toHex } from "../support/helpers.js";

const { array, bytes, constant, derived, struct, text, u8, u16be } = e;

const functions = { same: { decode() {}, encode: (value) => value } };

/** A compiled codec, and the kinds of node that the interpreter has had to read or write for it. */
function watched(schema) {
  const ran = new Set();
  const {
    steps: { extras, ...steps },
    references,
  } = checked(schema);
  const watching = Object.entries(steps).map(([kind, make]) => [
    kind,
    (...parts) => {
      const step = make(...parts);
      const noting = (work) => (run, value) => ran.add(kind) && work(run, value);
      return { ...step, fixed: undefined, read: noting(step.read), write: noting(step.write) };
    },
  ]);
  return {
    format: interpreted(
      schema,
      { references, steps: { ...Object.fromEntries(watching), extras } },
      { functions },
      generator,
    ),
    ran,
  };
}

const SAMPLES = [
  [struct({ a: e.i24le, b: e.u64be, c: e.f32le, d: e.f64be }), "ffffff 0000000000000009 0000c03f 3ff8000000000000"],
  [struct({ a: e.varint(), b: e.varint({ signed: true }) }), "ac02 7f"],
  [struct({ a: e.enumeration(u8, { on: 1 }), b: e.sentinels(u8, [[9, null]]) }), "01 09"],
  [
    struct({ a: e.flags(u8, { on: 1 }), b: e.bits({ x: 3, y: 5 }), m: constant("A"), pad: e.align(4) }),
    "01 45 41 00",
  ],
  [struct({ n: derived(u8), twice: e.computed(["*", "n", 2]), a: bytes("n"), t: text("utf-8", 2) }), "01 07 c3a9"],
  [struct({ n: derived(e.varint()), a: array(u16be, "n"), b: array(u8, { terminator: 0 }) }), "01 0007 08 00"],
  [
    e.union("k", { a: struct({ m: constant("A") }), b: struct({ m: constant("B"), n: u8, w: e.when("n", u8) }) }),
    "42 01 02",
  ],
  [e.eitherOrder("order", struct({ m: constant(u16be, 0xfeff), n: u16be })), "fffe 0100"],
  [struct({ r: e.region(struct({ a: e.limit(u8, 1), o: e.optional(u8) }), { prefix: u8 }) }), "02 07 08"],
  [e.recursive("tree", struct({ more: array(e.recurse("tree"), { prefix: u8 }) })), "02 00 01 00"],
];

/** These have generated code for reading only. */
const READ_SAMPLES = [
  [struct({ a: u8, crc: e.checksum({ algorithm: "crc32", endian: "big", over: ["a"] }) }), "00 d202ef8d"],
  [struct({ a: e.reconcile(struct({ b: u8 }), "same") }), "07"],
  [e.union("k", { a: struct({ n: e.range(u8, { max: 1 }) }), b: struct({ n: u8 }) }, { fallback: true }), "01"],
];

test.each(READ_SAMPLES.map(([schema, hex]) => [hex, schema]))("generated code alone reads %s", (hex, schema) => {
  const { format, ran } = watched(schema);
  expect(format.decode(fromHex(hex))).toStrictEqual(e.codec(schema, { functions }).decode(fromHex(hex)));
  expect([...ran]).toEqual([]);
});

test("the samples cover every kind of node that has an emitter, and the vocabulary lists exactly those kinds", () => {
  const kindsIn = (table) => Object.keys(table).filter((kind) => table[kind]);
  const sampled = new Set(
    [...SAMPLES, ...READ_SAMPLES].flatMap(([schema]) => nodesIn(schema).map(({ kind }) => kind)),
  );
  expect(sampled).toEqual(new Set(kindsIn(EMITTERS)));
  expect(sampled).toEqual(new Set(kindsIn(GENERATED)));
});

test.each(SAMPLES.map(([schema, hex]) => [hex, schema]))(
  "generated code alone reads and writes %s",
  (hex, schema) => {
    const input = fromHex(hex);
    const value = e.codec(schema).decode(input);
    const { format, ran } = watched(schema);
    expect(format.decode(input)).toStrictEqual(value);
    expect(pushAll(format.decoder(), [input])).toStrictEqual(value);
    expect(format.encode(value)).toEqual(input);
    expect([...format.encodeChunks(value)]).toEqual([input]);
    // A `recursive` node has no work of its own: it only hands over to its body.
    expect([...ran].filter((kind) => kind !== "recursive")).toEqual([]);
  },
);

test.each(Object.keys(SHAPES))("generated code alone writes the benchmark's %s", (name) => {
  const { schema, value } = SHAPES[name];
  const { format, ran } = watched(schema);
  expect(toHex(format.encode(value)) === toHex(e.codec(schema).encode(value))).toBe(true);
  expect([...ran].filter((kind) => kind !== "recursive")).toEqual([]);
});

test("a node with an option that the emitters do not know is interpreted, while its neighbours are compiled", () => {
  const { format, ran } = watched(struct({ a: u8, b: e.f16be, c: bytes({ prefix: e.varint({ endian: "big" }) }) }));
  expect(toHex(format.encode({ a: 1, b: 1, c: new Uint8Array(0) }))).toBe("013c0000");
  expect([...ran]).toEqual(["float", "bytes"]);
});

test.each([
  [{ ...u8, swapped: true }, 'the option "swapped"'],
  [{ ...u8, bits: 40 }, "bits: 40"],
  [derived({ ...u8, swapped: true }), 'the option "swapped"'],
  [bytes({ prefix: u8, minus: 1 }), 'the option "minus"'],
  [e.bits({ a: { width: 8, gray: true } }), 'the option "gray"'],
  [e.digits(2), "digits"],
])("a vocabulary finds an unknown option wherever it stands (%#)", (node, found) => {
  expect(unknownPart(node, GENERATED)).toBe(found);
});
