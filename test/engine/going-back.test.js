// What the encoder and the decoder must put right when they try again.

import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { errorOf, expectBothWays, fromHex, latin1, toHex } from "../support/helpers.js";

const { array, bytes, codec, constant, derived, pointer, struct, text, u8, union, when } = e;

test("encodeChunks refuses a value whose second attempt changes bytes that have gone out", () => {
  const name = text("ascii", { prefix: u8 }, { pad: "\0" });
  const format = codec(struct({ name, list: array(u8, 3), size: e.equal(["position"], 6) }));
  const value = { name: "a", list: [7, 8, 9] };
  expect(toHex(format.encode(value))).toBe("026100070809");
  expect(errorOf(() => [...format.encodeChunks(value, { chunkSize: 1 })])).toMatchObject({ path: "size" });
});

test("a derived varint moves the constants and the anchors after it", () => {
  const escaped = union("k", { esc: struct({ m: constant("AB") }), ch: struct({ c: u8 }) });
  const moved = codec(struct({ n: derived(e.varint()), u: escaped, t: text("ascii", "n") }));
  expect(errorOf(() => moved.encode({ u: { k: "ch", c: 65 }, t: "B" }))).toMatchObject({ path: "u", offset: 1 });

  const body = struct({ n: derived(e.varint()), t: text("ascii", "n") });
  const anchored = codec(e.exact(struct({ at: pointer(bytes(1), u8, { existing: "anywhere" }), body })));
  expect(latin1(anchored.encode(anchored.decode(Buffer.from("\x04\x03xxx"))))).toBe("\x04\x03xxx");
});

test("a fallback forgets the fields of a refused case, even inside a recursion", () => {
  const more = union("k", { deeper: struct({ inner: e.recurse("t") }), last: struct({}) }, { fallback: true });
  const schema = e.recursive("t", struct({ n: u8, more, data: bytes("n") }));
  expectBothWays(schema, { n: 1, more: { k: "last" }, data: fromHex("05") }, "01 05");
});

test("items are not counted twice when a region is laid out again", () => {
  const end = struct({ m: constant("E"), list: pointer(array(u8, 3), u8) });
  expectBothWays(pointer(end, { fromEnd: true }), { list: [7, 8, 9] }, "070809 45 00", { maxItems: 3 });
});

test("the search goes on to a value that is far from the first ones", () => {
  const rows = array(bytes("n"), { prefix: u8 });
  expectBothWays(
    struct({ n: derived(u8), rows, w: when([">", ["*", "n", "n"], 9999], u8) }),
    { rows: [], w: 7 },
    "64 00 07",
  );
});

test("a derived field that only a refused case would have worked out is kept", () => {
  const cases = {
    sized: e.struct({ data: e.bytes("n"), last: e.range(e.u8, { max: 1 }) }),
    other: e.struct({ rest: e.bytes(2) }),
  };
  const format = e.codec(e.exact(e.struct({ n: e.derived(e.u8), body: e.union("is", cases, { fallback: true }) })));
  expect([...format.encode(format.decode(Uint8Array.of(1, 7, 9)))]).toEqual([1, 7, 9]);
});
