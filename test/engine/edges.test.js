// Each limit and check at its very edge.

import * as e from "termcodec/engine";
import { mutations } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { sameValue } from "../../src/base/objects.ts";
import { errorOf, fromHex, toHex } from "../support/helpers.js";

const { array, bytes, codec, struct, u8 } = e;
const codeOf = (work) => errorOf(work)?.code;

test.each([false, true])(
  "maxItems, maxBytes and maxDepth allow their number and no more (compile: %s)",
  (compile) => {
    const list = codec(array(u8, { prefix: u8 }), { maxItems: 2, compile });
    expect(["02 0000", "03 000000"].map((hex) => codeOf(() => list.decode(fromHex(hex))))).toEqual([
      undefined,
      "limit",
    ]);
    const data = codec(bytes({ rest: true }), { maxBytes: 2, compile });
    expect([2, 3].map((size) => codeOf(() => data.encode(new Uint8Array(size))))).toEqual([undefined, "limit"]);
    const tree = codec(e.recursive("tree", array(e.recurse("tree"), { prefix: u8 })), { maxDepth: 1, compile });
    expect([[[]], [[[]]]].map((value) => codeOf(() => tree.encode(value)))).toEqual([undefined, "limit"]);
    const arrays = codec(array(bytes(1), { rest: true }), { maxObjects: 2, maxBytes: 64, compile });
    expect([3, 4].map((size) => codeOf(() => arrays.decode(new Uint8Array(size))))).toEqual([undefined, "limit"]);
  },
);

test.each(["\ud800", "\udc00\udc00", "a\ud800"])(
  "half a surrogate pair is refused wherever it stands (%#)",
  (text) => {
    for (const compile of [false, true])
      expect(
        codeOf(() => codec(struct({ text: e.text("utf-8", { prefix: u8 }) }), { compile }).encode({ text })),
      ).toBe("bad-value");
  },
);

test("kept padding keeps its end when the content before it shrinks", () => {
  const format = codec(e.exact(struct({ r: e.region(bytes({ prefix: u8 }), 4, { padded: true }) })));
  expect(toHex(format.encode({ ...format.decode(fromHex("01aa eeff")), r: fromHex("") }))).toBe("0000eeff");
});

test("a radix above 36 and an odd number of hex digits are refused, and lists of different lengths are unequal", () => {
  expect([36, 37].map((radix) => codeOf(() => codec(e.digits(1, { radix }))))).toEqual([undefined, "bad-schema"]);
  expect(codeOf(() => e.fromJson({ $bytes: "abc" }))).toBe("bad-value");
  expect(sameValue([1], [1, 2])).toBe(false);
});

test("an offset is mutated to the end of the file, and to one past it", () => {
  const all = [...mutations(e.pointer(u8, u8), fromHex("01 07"))];
  expect(
    ["offset-at-end", "offset-past-end"].map((kind) => all.find((each) => each.kind === kind).bytes[0]),
  ).toEqual([2, 3]);
});
