// Data that ends itself, and conversions that cannot encode.

import fc from "fast-check";
import { array, bytes, codec, convert, custom, exact, lazy, region, struct, u8 } from "termcodec/engine";
import { arbitrary } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { chunked, errorOf, fromHex, pushAll, toHex } from "../support/helpers.js";
import { resolved } from "../support/lazy.js";
import { run } from "../support/tangled-schemas.js";

const using = (own, schema = custom("own"), options = {}) => codec(schema, { functions: { own }, ...options });
const line = {
  decode: (data) =>
    data.includes(10) ? { value: data.subarray(0, data.indexOf(10)), size: data.indexOf(10) + 1 } : "more",
  encode: (data) => Uint8Array.of(...data, 10),
};

test("an unedited value keeps its bytes under exact, and an edited one is encoded", () => {
  const format = using(run, exact(struct({ a: custom("own"), b: u8 })));
  const value = format.decode(fromHex("070800 09"));
  expect([format.encode(value), format.encode({ ...value, a: 1 })].map(toHex)).toEqual(["07080009", "010009"]);
});

test.each([
  ["a refusal", () => undefined, "bad-value"],
  ["bytes that end too soon", () => "more", "truncated"],
  ["a size beyond the input", () => ({ value: 1, size: 3 }), "truncated"],
  ["a size that is no whole number", () => ({ value: 1, size: 0.5 }), "bad-value"],
  ["a value beyond maxBytes", () => ({ value: new Uint8Array(101), size: 2 }), "limit"],
])("%s is an error, also in a stream", (_name, decode, code) => {
  const format = using({ decode }, struct({ a: u8, b: custom("own") }), { maxBytes: 100 });
  const input = fromHex("010203");
  for (const work of [() => format.decode(input), () => pushAll(format.decoder(), chunked(input, [1]))])
    expect(errorOf(work)).toMatchObject({ code, path: "b", offset: 1 });
});

test("the function sees no further than its region", () => {
  expect(
    errorOf(() => using(run, struct({ a: region(custom("own"), 1), b: u8 })).decode(fromHex("0100"))).code,
  ).toBe("truncated");
});

test("in a stream, the function is shown each byte only a few times", () => {
  let shown = 0;
  const input = new Uint8Array(1 << 20).fill(1).fill(0, -1);
  const counting = {
    decode(data) {
      shown += data.length;
      return run.decode(data);
    },
  };
  expect(pushAll(using(counting).decoder(), chunked(input, [100]))).toBe(input.length - 1);
  expect(shown).toBeLessThan(6 * input.length);
});

test("a value that is a view of the bytes outlives a stream's buffer", async () => {
  const format = using(line, lazy(array(custom("own"), { rest: true })));
  const lines = Array.from({ length: 200 }, (_, i) => new Uint8Array(i % 9).fill(20 + i));
  const chunks = chunked(format.encode(lines), [5]);
  expect(pushAll(format.decoder(), chunks)).toEqual(lines);
  expect(await resolved(await format.open(chunks))).toEqual(lines);
});

test("bytes that would end too soon are refused", () => {
  expect(errorOf(() => using(line).encode(Uint8Array.of(1, 10, 2))).code).toBe("bad-value");
});

test.each([
  [convert(bytes(2), "own"), { decode: (data) => new TextDecoder("latin1").decode(data) }],
  [custom("own"), { decode: run.decode }],
])("a function with no encode decodes and is fuzzed, and encoding is unsupported (%#)", (type, own) => {
  const schema = struct({ n: u8, a: type });
  const [plain, kept] = [using(own, schema), using(own, exact(schema))];
  const input = fromHex("01 4100");
  expect(errorOf(() => plain.encode(plain.decode(input)))).toMatchObject({
    code: "unsupported",
    path: "a",
    offset: 1,
  });
  expect(kept.encode(kept.decode(input))).toEqual(input);
  for (const { a } of fc.sample(arbitrary(schema, { functions: { own } }), 20))
    expect(typeof a).toBe(typeof plain.decode(input).a);
});
