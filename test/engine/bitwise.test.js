import { toBinaryParser } from "termcodec/binary-parser";
import * as e from "termcodec/engine";
import { toRestructure } from "termcodec/restructure";
import { expect, test } from "vitest";
import { chunked, errorOf, fromHex, pushAll, toHex } from "../support/helpers.js";

const { array, bitField, bitwise, bytes, codec, constant, derived, expGolomb, struct, u8 } = e;
const lsb = { first: "lsb" };
const nibble = bitField(4);

test.each([
  [
    "03 abc123 4560",
    struct({ n: derived(u8), items: bitwise(array(bitField(12), "n")) }),
    { items: [0xabc, 0x123, 0x456] },
  ],
  ["bc3a12", bitwise(array(bitField(12), 2), lsb), [0xabc, 0x123]],
  ["a6 42 80", bitwise(array(expGolomb(), 5)), [0, 1, 2, 3, 4]],
  ["a6 42 80", bitwise(array(expGolomb({ signed: true }), 5)), [0, 1, -1, 2, -2]],
  ["3e", bitwise(struct({ w: nibble, n: bitField("w", { signed: true }) })), { w: 3, n: -1 }],
  ["00", bitwise(struct({ w: nibble, n: bitField("w", { signed: true }) })), { w: 0, n: 0 }],
  ["fffffffffffff8", bitwise(bitField(53)), 2 ** 53 - 1],
  ["f1234341 20", bitwise(struct({ a: nibble, b: e.u16be, c: e.u16le })), { a: 15, b: 0x1234, c: 0x1234 }],
  ["4f232141 03", bitwise(struct({ a: nibble, b: e.u16le, c: e.u16be }), lsb), { a: 15, b: 0x1234, c: 0x1234 }],
  ["54 10", bitwise(struct({ m: constant(nibble, 5), t: constant("A") })), {}],
  ["19", bitwise(array(e.enumeration(nibble, { one: 1 }, { open: true }), 2)), ["one", 9]],
  [
    "72 0708",
    struct({ h: bitwise(struct({ v: nibble, n: derived(nibble) })), b: bytes("h.n") }),
    { h: { v: 7 }, b: Uint8Array.of(7, 8) },
  ],
  ["6f 00", bitwise(struct({ n: derived(expGolomb()), a: array(bitField(3), "n") })), { a: [3, 6] }],
  ["30", bitwise(struct({ less: derived(nibble), n: e.computed(["+", "less", 1]) })), { n: 4 }],
  [
    "c0",
    bitwise(
      e.union("k", {
        a: struct({ m: constant(bitField(1), 0) }),
        b: struct({ m: constant(bitField(1), 1), n: bitField(1) }),
      }),
    ),
    { k: "b", n: 1 },
  ],
  ["80 01", bitwise(struct({ a: bitField(1), pad: e.align(8), b: u8 })), { a: 1, b: 1 }],
])("%s is read and written, whole and in single bytes (%#)", (hex, schema, value) => {
  for (const format of [codec(schema), codec(schema, { compile: true })]) {
    expect(format.decode(fromHex(hex))).toEqual(value);
    expect(pushAll(format.decoder(), chunked(fromHex(hex), [1]))).toEqual(value);
    expect(toHex(format.encode(value))).toBe(toHex(fromHex(hex)));
  }
});

test("pad bits are written as zeros, and kept under exact", () => {
  const schema = struct({ n: bitwise(bitField(3)) });
  const edited = (format) => toHex(format.encode({ ...format.decode(fromHex("f5")), n: 1 }));
  expect([edited(codec(schema)), edited(codec(e.exact(schema)))]).toEqual(["20", "35"]);
});

const framed = codec(
  struct({ id: u8, b: bitwise(struct({ a: bitField(12), m: constant(bitField(6), 5), c: bitField(14) })) }),
);

test("errors and spans have the offsets of the real input", () => {
  expect(errorOf(() => framed.decode(fromHex("01 0001 40"))).message).toBe(
    "b.c at byte 3: expected 14 bits, found 6 before the end of the input",
  );
  expect(errorOf(() => framed.decode(fromHex("01 0001 8000"))).message).toBe(
    "b.m at byte 2: expected the bits 000101, found 000110",
  );
  expect(errorOf(() => framed.encode({ id: 1, b: { a: 0, c: -1 } }))).toMatchObject({ path: "b.c", offset: 3 });
  const spans = framed
    .trace(fromHex("01 0001 4000"))
    .spans.map(({ path, start, end }) => `${path.join(".")} ${start}-${end}`);
  expect(spans).toEqual(["id 0-1", "b 1-5", "b.a 1-3", "b.m 2-4", "b.c 3-5"]);
});

test("a record is handed over as soon as its last bit has come", () => {
  const records = [];
  codec(bitwise(expGolomb()))
    .recordDecoder((record) => records.push(record))
    .push(fromHex("80 01 00 01"));
  expect(records).toEqual([0, 127]);
});

test("a list whose pad bits would read as more items is refused", () => {
  expect(errorOf(() => codec(bitwise(array(nibble, { rest: true }))).encode([1])).code).toBe("bad-value");
});

test.each([
  [nibble, "must be inside bitwise()"],
  [bytes({ prefix: nibble }), "must be inside bitwise()"],
  [constant(expGolomb(), 1), "must be inside bitwise()"],
  [e.enumeration(nibble, { a: 1 }), "must be inside bitwise()"],
  [bitwise(struct({ a: bytes(2) })), 'schema.a: "bytes" works on whole bytes'],
  [bitwise(bitField(54)), "a width of 0 to 53 bits"],
  [bitwise(constant(nibble, 16)), "an integer that its type can hold"],
  [e.recursive("t", struct({ n: u8, more: bitwise(array(e.recurse("t"), "n")) })), "cannot lead out of bitwise()"],
])("a misplaced node is refused (%#)", (schema, reason) => {
  expect(errorOf(() => codec(schema))).toMatchObject({
    code: "bad-schema",
    message: expect.stringContaining(reason),
  });
});

test.each([toRestructure, toBinaryParser])("an adapter refuses bitwise and custom by name (%#)", (adapt) => {
  expect(errorOf(() => adapt(bitwise(nibble))).message).toContain("bitwise");
  expect(errorOf(() => adapt(e.custom("run"))).message).toContain("custom");
});
