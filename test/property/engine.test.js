import fc from "fast-check";
import { fromJson } from "termcodec/engine";
import { mutations } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { isBitNumber } from "../../src/engine/language/bitwise.ts";
import { DESCRIPTORS, nodesIn } from "../../src/engine/language/descriptors.ts";
import { chunked, exactly, outcome, pushAll, toHex } from "../support/helpers.js";
import { damaged } from "../support/plain-terminfo.js";
import { codecOf, functions, valued } from "../support/random-schemas.js";

const inputs = valued.chain(([schema, value]) => {
  const whole = fc.constant(codecOf(schema).encode(value));
  return fc.tuple(fc.constant(schema), fc.oneof(whole, { weight: 3, arbitrary: damaged(whole) }));
});
const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
const many = { numRuns: 3 * fc.readConfigureGlobal().numRuns };

test("the values that these properties try have every kind of node, and every form of varint and float", () => {
  const covered = new Set();
  for (const [schema, value] of fc.sample(valued, 1400)) {
    const { spans } = codecOf(schema).trace(codecOf(schema).encode(value));
    for (const { kind } of nodesIn(schema)) covered.add(kind);
    for (const { node, role } of spans) {
      if (node?.kind === "float") covered.add(`float ${node.bits}`);
      if (node?.kind === "varint") covered.add(`${role} ${node.endian ?? (node.zigzag ? "zigzag" : "plain")}`);
    }
  }
  const varints = ["value", "count"].flatMap((role) => ["plain", "big", "zigzag"].map((form) => `${role} ${form}`));
  const wanted = [...Object.keys(DESCRIPTORS), ...varints, "float 16", "float 32", "float 64"];
  expect(wanted.filter((each) => !covered.has(each))).toEqual([]);
});

test("decoding inverts encoding, also with the schema and the value through JSON", () => {
  const holds = ([schema, value]) => {
    const bytes = codecOf(schema).encode(value);
    expect(exactly(codecOf(schema).decode(bytes))).toBe(exactly(value));
    expect(codecOf(JSON.parse(JSON.stringify(schema))).encode(fromJson(JSON.parse(exactly(value))))).toEqual(bytes);
  };
  fc.assert(fc.property(valued, holds), many);
});

test("any chunking gives the same value or error as the whole input", () => {
  const holds = ([schema, bytes], chunkSizes) => {
    const format = codecOf(schema);
    const streamed = outcome(() => pushAll(format.decoder(), chunked(bytes, chunkSizes)));
    expect(exactly(streamed)).toBe(exactly(outcome(() => format.decode(bytes))));
  };
  fc.assert(fc.property(inputs, sizes, holds), many);
});

test("a size limit has the same effect on a whole input and on a stream", () => {
  const holds = ([schema, bytes], chunkSizes, maxBytes, maxItems) => {
    const format = codecOf(schema, { maxBytes, maxItems });
    const whole = outcome(() => format.decode(bytes));
    expect(exactly(outcome(() => pushAll(format.decoder(), chunked(bytes, chunkSizes))))).toBe(exactly(whole));
    if (bytes.length > maxBytes) expect(whole.error).toBeDefined();
  };
  fc.assert(
    fc.property(inputs, sizes, fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 20 }), holds),
    many,
  );
});

test("the encoder's chunks join to its whole output", () => {
  const holds = ([schema, value], chunkSize) => {
    const chunks = [...codecOf(schema).encodeChunks(value, { chunkSize })];
    expect(chunks.map(toHex).join("")).toBe(toHex(codecOf(schema).encode(value)));
    expect(chunks.every((chunk) => chunk.length <= chunkSize)).toBe(true);
  };
  fc.assert(fc.property(valued, fc.integer({ min: 1, max: 9 }), holds), many);
});

test("a stream of records decodes to the records that were encoded", () => {
  const holds = ([schema, value], chunkSizes) => {
    const format = codecOf(schema);
    const seen = [];
    const decoder = outcome(() => format.recordDecoder((record) => seen.push(record))).value;
    fc.pre(decoder !== undefined);
    const one = format.encode(value);
    pushAll(decoder, chunked(Buffer.concat([one, one, one]), chunkSizes));
    expect(exactly(seen)).toBe(exactly([value, value, value]));
  };
  fc.assert(fc.property(valued, sizes, holds));
});

test("trace and view accept and refuse what decode does", () => {
  const holds = ([schema, bytes]) => {
    const format = codecOf(schema);
    const { value, error } = outcome(() => format.decode(bytes));
    const trace = format.trace(bytes);
    expect(exactly(trace.value)).toBe(exactly(value));
    expect(trace.error?.message).toBe(error?.message);
    expect(outcome(() => format.view(bytes)).error).toEqual(error);
    expect(trace.spans.every(({ start, end }) => start <= end && end <= bytes.length)).toBe(true);
  };
  fc.assert(fc.property(inputs, holds), many);
});

test("a trace accounts for every byte, unless pointers leave gaps", () => {
  const holds = ([schema, value]) => {
    fc.pre(
      !/"slotted"|"from"|"fromEnd"|"shared"|"base"|"align":|"name":"at","type":\{"kind":"integer"/.test(
        JSON.stringify(schema),
      ),
    );
    const bytes = codecOf(schema).encode(value);
    const spans = codecOf(schema)
      .trace(bytes)
      .spans.filter(({ role }) => role !== "group");
    const uses = new Uint8Array(bytes.length);
    for (const { start, end } of spans) for (let at = start; at < end; at++) uses[at]++;
    // Fields of a bit stream may share a byte.
    const isShared = (at) =>
      spans.some(
        ({ node, role, start, end }) => start <= at && at < end && (isBitNumber(node) || role !== "value"),
      );
    const mayShare = nodesIn(schema).some(({ kind }) => kind === "bitwise");
    expect([...uses].filter((count, at) => count !== 1 && !(count > 1 && mayShare && isShared(at)))).toEqual([]);
  };
  fc.assert(fc.property(valued, holds), many);
});

test("a mutant is called damaged exactly when it is refused", () => {
  const holds = ([schema, value]) => {
    const format = codecOf(schema);
    const original = format.encode(value);
    fc.pre(original.length < 200);
    for (const { bytes, verdict } of mutations(schema, original, { functions })) {
      expect(toHex(bytes)).not.toBe(toHex(original));
      expect(verdict === "damaged").toBe("error" in outcome(() => pushAll(format.decoder(), chunked(bytes, [7]))));
    }
  };
  fc.assert(fc.property(valued, holds));
});
