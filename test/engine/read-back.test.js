// The encoder's general check, and the faults that it ended.

import * as e from "termcodec/engine";
import { expect, onTestFinished, test } from "vitest";
import { anyVariant } from "../../schema/terminfo/variants.ts";
import { isDoubtful } from "../../src/engine/interpret/encode/read-back.ts";
import { DESCRIPTORS } from "../../src/engine/language/descriptors.ts";
import { collect, errorOf, expectBothWays, fromHex, toHex } from "../support/helpers.js";

const { array, bytes, codec, constant, convert, derived, exact, pointer, region, struct, u8, u16be, union, when } =
  e;
const F = { fallback: true };

test.each([
  [
    "an earlier case that fits once a derived field has its value",
    struct({
      n: derived(u8),
      u: union("k", { a: struct({ x: bytes("n") }), b: struct({ y: u8 }) }, F),
      tail: bytes("n"),
    }),
    { u: { k: "b", y: 7 }, tail: Uint8Array.of(9) },
    'u at byte 1: expected a value whose bytes decode as the case "b", found one that may decode as "a"',
  ],
  [
    "a constant that a limit's targets have moved",
    union("k", {
      a: struct({ l: e.limit(pointer(u8, u8), 8), m: constant("A") }),
      b: struct({ r: bytes({ rest: true }) }),
    }),
    { k: "a", l: 7 },
    'at byte 0: expected a value whose bytes decode as the case "a", found one that may decode as "b"',
  ],
  [
    "a key of a target that misleads a later field",
    struct({
      p: pointer(struct({ x: when(0, u8, e.computed(2, { readOnly: true })) }), u8),
      w: when(["is", "p.x", 1], u8, e.i8),
    }),
    { p: { x: 1 }, w: 200 },
    "p.x at byte 0: expected 2, which is what decoding gives, found 1",
  ],
])("the encoder refuses %s", (_name, schema, value, message) => {
  for (const compile of [false, true]) {
    const format = codec(schema, { compile });
    expect(errorOf(() => format.encode(value))?.message).toBe(message);
    expect(errorOf(() => [...format.encodeChunks(value, { chunkSize: 1 })])?.message).toBe(message);
  }
});

test("an old and a new record that only their sizes tell apart both re-encode", () => {
  const versions = union("v", { v2: struct({ id: u16be, extra: u16be }), v1: struct({ id: u16be }) }, F);
  const schema = exact(struct({ body: region(versions, { prefix: u8 }) }));
  expectBothWays(schema, { body: { v: "v1", id: 7 } }, "02 0007");
  expectBothWays(schema, { body: { v: "v2", id: 7, extra: 8 } }, "04 0007 0008");
});

test("records are refused if the next ones would make an earlier case fit, and written if not", async () => {
  const format = codec(
    union("k", { pair: struct({ a: u8, b: e.range(u8, { min: 9 }) }), one: struct({ a: u8 }) }, F),
  );
  const ones = (...numbers) => collect(format.encodeRecords(numbers.map((a) => ({ k: "one", a }))));
  expect((await ones(1, 2, 3)).map(toHex)).toEqual(["010203"]);
  await expect(ones(1, 2, 9)).rejects.toMatchObject({ code: "bad-value", path: "[2]" });
});

test.each([false, true])("reading back runs no conversion and no rule again (compile: %s)", (compile) => {
  const calls = [];
  const noted = (name) => ({
    decode: (n) => calls.push(`${name} read`) && n,
    encode: (n) => calls.push(`${name} written`) && n,
  });
  const functions = { value: noted("value"), rule: noted("rule"), count: noted("count") };
  const fields = {
    a: convert(u8, "value"),
    b: e.reconcile(u8, "rule"),
    c: bytes({ prefix: convert(u8, "count") }),
  };
  const callsFor = (last) => {
    const format = codec(struct({ ...fields, last }), { functions, compile });
    format.encode({ a: 1, b: 2, c: new Uint8Array(3), last: 4 });
    calls.length = 0;
    format.encode({ a: 1, b: 2, c: new Uint8Array(3), last: 4 });
    return [...calls];
  };
  expect(callsFor(pointer(u8, u8))).toEqual(callsFor(u8));
});

test("terminfo and plain schemas are not read back", () => {
  const tested = struct({
    n: derived(u8),
    u: union("k", { a: when(["==", "n", 0], struct({})), b: struct({ x: bytes("n") }) }),
  });
  expect([anyVariant(), tested, array(u8, { terminator: 0 }), pointer(u8, u8)].map(isDoubtful)).toEqual([
    false,
    false,
    false,
    true,
  ]);
});

test("a node whose descriptor does not claim certainty is read back, and its value is compared", () => {
  const { isCertain } = DESCRIPTORS.float;
  onTestFinished(() => void Object.assign(DESCRIPTORS.float, { isCertain }));
  DESCRIPTORS.float.isCertain = undefined;
  const format = codec(struct({ x: e.f32be }));
  expect(format.encode({ x: 0.5 })).toEqual(fromHex("3f000000"));
  expect(errorOf(() => format.encode({ x: 0.1 }))).toMatchObject({ code: "bad-value", path: "x" });
});

test.each([false, true])("a read-only number is worked out again after an edit (compile: %s)", (compile) => {
  const area = e.computed(["*", "w", "h"], { readOnly: true });
  for (const field of [area, when("w", area)]) {
    const format = codec(struct({ w: u8, h: u8, area: field, px: bytes("area") }), { compile });
    const value = { ...format.decode(fromHex("01 01 09")), w: 2 };
    expect(errorOf(() => format.encode(value))).toMatchObject({ code: "bad-length", path: "px" });
    expect(format.encode({ ...value, px: fromHex("0909") })).toEqual(fromHex("02 01 0909"));
  }
});

test("nested firstFit unions refuse a bad field without trying every combination, and name the widest limit", () => {
  let writes = 0;
  const functions = { counted: { decode: (n) => n, encode: (n) => ++writes && n } };
  const content = struct({
    n: convert(u8, "counted"),
    data: bytes({ prefix: e.u32be }),
    more: array(e.recurse("tlv"), { rest: true }),
  });
  const form = (mark, prefix) => struct({ mark: constant(u8, mark), content: region(content, { prefix }) });
  const forms = { short: form(0, e.range(u8, { max: 127 })), long1: form(1, u8), long2: form(2, u16be) };
  const format = codec(e.recursive("tlv", union("form", forms, { firstFit: true })), { functions });
  const nested = (depth, n, data = new Uint8Array(0)) => ({
    form: "short",
    content:
      depth === 0 ? { n, data, more: [] } : { n: 1, data: new Uint8Array(0), more: [nested(depth - 1, n, data)] },
  });
  expect(errorOf(() => format.encode(nested(8, 300))).path).toBe(`${"content.more[0].".repeat(8)}content.n`);
  expect(writes).toBeLessThanOrEqual(9 * 5);
  expect(errorOf(() => format.encode(nested(0, 1, new Uint8Array(70_000)))).message).toContain("from 0 to 65535");
});

test.each([
  (number) => constant(number, 1),
  (number) => e.flags(number, { a: 1 }),
  (number) => array(number, 1, { typed: true }),
  (number) => e.enumeration(number, { a: 1 }),
  (number) => region(e.slotted(u8, { count: 1, offset: number }), 4),
  (number) => e.stringTable({ list: { count: 1, offset: number } }, { size: 2 }),
])("a node that works on an integer's raw bytes refuses an option that it does not know (%#)", (make) => {
  onTestFinished(() => void delete DESCRIPTORS.integer.grammar["bias?"]);
  DESCRIPTORS.integer.grammar["bias?"] = "integer";
  expect(errorOf(() => codec(make({ ...u8, bias: 1 }))).message).toContain('the option "bias" cannot be used here');
});

test("a pointer to a number can be named by a later length", () => {
  const format = e.codec(e.struct({ n: e.pointer(e.u8, e.u8), data: e.bytes("n") }));
  expect([...format.encode({ n: 1, data: Uint8Array.of(7) })]).toEqual([2, 7, 1]);
});
