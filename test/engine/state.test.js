import { array, bytes, codec, convert, struct, u8, u32le } from "termcodec/engine";
import { expect, test } from "vitest";
import { encodeWhole } from "../../src/engine/interpret/encode/encoder.ts";
import { limitsOf } from "../../src/engine/options.ts";
import { errorOf, fromHex } from "../support/helpers.js";

test.each([false, true])(
  "an encode finds no byte or register of an earlier one, even a failed one (compile: %s)",
  (compile) => {
    const earlier = codec(struct({ n: u8, data: bytes({ prefix: u32le }), more: array(u8, ["-", "n", "n"]) }), {
      compile,
    });
    let found;
    const write = ({ bytes: buffer, registers }) => {
      found = [buffer.some(Boolean), registers.length];
      return false;
    };
    for (const [size, more] of [
      [5, []],
      [70_000, []],
      [3_000_000, []],
      [70_000, [1]],
    ]) {
      errorOf(() => earlier.encode({ n: 1, data: new Uint8Array(size).fill(9), more }));
      encodeWhole({ root: { write } }, limitsOf({}), undefined);
      expect(found).toEqual([false, 0]);
    }
  },
);

test("a conversion may itself call encode", () => {
  const inner = codec(array(u8, 2));
  const functions = { nested: { decode: inner.decode, encode: inner.encode } };
  const outer = codec(struct({ a: u8, b: convert(bytes(2), "nested") }), { functions });
  expect(outer.encode({ a: 1, b: [2, 3] })).toEqual(fromHex("01 02 03"));
});
