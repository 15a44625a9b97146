import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { errorOf, expectBothWays, fromHex, toHex } from "../support/helpers.js";

const { align, array, bytes, codec, constant, derived, exact, pointer, region, struct, text, u8, u16be } = e;
const string = text("ascii", { terminator: 0 });
const overlapping = struct({ i: u8, j: u8, a: pointer(string, "i"), b: pointer(string, "j") });
const trailed = struct({
  end: pointer(struct({ m: constant("E"), a: pointer(string, u8), note: bytes({ prefix: u8 }) }), {
    fromEnd: true,
  }),
});

test.each([
  [
    "an empty target at 0",
    struct({ at: u8, n: u8, t: pointer(array(u8, "n"), "at") }),
    { at: 0, n: 0, t: [] },
    "00 00",
  ],
  ["a null pointer", array(pointer(u8, u8, { null: 0 }), 2), [null, 7], "00 02 07"],
  ["a target that would look null", struct({ p: pointer(u8, u8, { null: 1 }) }), { p: 7 }, "02 00 07"],
  ["shared targets", array(pointer(string, u8, { shared: true }), 3), ["a", "b", "a"], "03 05 03 6100 6200"],
  [
    "shared targets with pointers of their own",
    array(pointer(pointer(u8, u8), u8, { shared: true }), 2),
    [7, 7],
    "02 02 03 07",
  ],
  ["aligned targets", array(pointer(u8, u8, { align: 4 }), 2), [7, 8], "04 08 0000 07 000000 08"],
  ["a base", struct({ base: u8, p: pointer(u8, u8, { base: "base" }) }), { base: 3, p: 7 }, "03 00 00 07"],
  [
    "an offset from its own place",
    struct({ a: u8, p: pointer(u8, u8, { base: ["position"] }) }),
    { a: 1, p: 7 },
    "01 01 07",
  ],
  ["targets in any order", overlapping, { i: 4, j: 2, a: "a", b: "b" }, "04 02 6200 6100"],
  ["targets that overlap and agree", overlapping, { i: 2, j: 3, a: "ab", b: "b" }, "02 03 616200"],
  [
    "a target that makes way for a given one",
    struct({ a: pointer(u8, u8), at: u8, b: pointer(u8, "at") }),
    { a: 7, at: 2, b: 8 },
    "03 02 08 07",
  ],
  ["a record found from the end", trailed, { end: { a: "x", note: fromHex("07") } }, "7800 45 00 01 07"],
])("%s", (_name, schema, value, hex) => expectBothWays(schema, value, hex));

test.each([
  [
    overlapping,
    { i: 2, j: 3, a: "ab", b: "c" },
    "b at byte 3: it does not fit at offset 3: it overlaps a, and they differ",
  ],
  [
    trailed,
    { end: { a: "", note: fromHex("450000") } },
    "end at byte 1: expected a search from the end to reach this target first, found later bytes that match its constant",
  ],
  [
    struct({ rows: array(struct({ p: pointer(array(pointer(u8, u8), 2), u8) }), 2) }),
    { rows: [{ p: [1, 2] }, { p: [300, 4] }] },
    "rows[1].p[0] at byte 8: expected an integer from 0 to 255, found 300",
  ],
])("encoding names the target at fault (%#)", (schema, value, message) => {
  expect(errorOf(() => codec(schema).encode(value)).message).toBe(message);
});

const chunk = struct({ data: bytes({ prefix: u8 }), pad: align(2) });
const table = { a: pointer(string, u8), b: pointer(string, u8) };

test.each([
  ["a varint's width", { a: e.varint() }, "818000", (v) => ({ ...v, a: 2 }), "828000"],
  [
    "a derived varint's width",
    { n: derived(e.varint()), a: text("ascii", "n") },
    "8100 61",
    (v) => ({ ...v, a: "bc" }),
    "8200 6263",
  ],
  ["a pad that is not zero", { a: u8, pad: align(2), b: u8 }, "01 ff 02", (v) => ({ ...v, a: 3 }), "03 ff 02"],
  [
    "a missing last pad",
    { c: array(chunk, { rest: true }) },
    "00ff 020102",
    (v) => ({ ...v, c: v.c.toReversed() }),
    "02010200 00ff",
  ],
  [
    "a region's padding",
    { r: region(string, 4, { padded: true }) },
    "6100 eeff",
    (v) => ({ ...v, r: "ab" }),
    "616200 ff",
  ],
  [
    "what follows padded text",
    { t: text("ascii", 3, { pad: "\0" }), n: u8 },
    "6100ff 01",
    (v) => ({ ...v, n: 2 }),
    "6100ff 02",
  ],
  [
    "the spelling of digits",
    { a: e.digits(3), b: e.digits(3) },
    "203120 203220",
    (v) => ({ ...v, b: 3 }),
    "203120 303033",
  ],
  ["a NaN's payload", { f: e.f32be, n: u8 }, "7f800001 01", (v) => ({ ...v, n: 2 }), "7f800001 02"],
  [
    "a count that nothing uses",
    { n: derived(u8), a: array(bytes("n"), { prefix: u8 }) },
    "09 00",
    (v) => ({ ...v, a: [fromHex("07")] }),
    "01 01 07",
  ],
  [
    "the order of targets, and the bytes between",
    table,
    "0502 6200 ee 6100 ff",
    (v) => ({ ...v, b: "bb" }),
    "0602 626200 ee 6100 ff",
  ],
  ["a target that shrinks", table, "0205 616100 6200", (v) => ({ ...v, a: "" }), "0203 00 6200"],
  ["sharing, until an edit ends it", table, "0202 6100", (v) => ({ ...v, b: "b" }), "0204 6100 6200"],
])("exact keeps %s, and an edit wins", (_name, fields, hex, edit, edited) => {
  const format = codec(exact(struct(fields)), { strictKeys: true });
  const value = e.fromJson(JSON.parse(JSON.stringify(e.toJson(format.decode(fromHex(hex))))));
  expect(toHex(format.encode(value))).toBe(toHex(fromHex(hex)));
  expect(toHex(format.encode(edit(value)))).toBe(toHex(fromHex(edited)));
});

test("a file in the usual layout has no $kept", () => {
  const schema = exact(
    struct({ n: derived(e.varint()), a: text("ascii", "n"), b: region(u16be, 4, { padded: true }) }),
  );
  expect(codec(schema).decode(fromHex("01 61 00070000"))).toStrictEqual({ a: "a", b: 7 });
});

test("an edit that no longer fits, or a damaged $kept, is refused with the field's name", () => {
  const format = codec(exact(struct({ at: u8, name: pointer(string, "at") })));
  const value = format.decode(fromHex("01 6100 ee"));
  expect(errorOf(() => format.encode({ ...value, name: "ab" })).message).toBe(
    "name at byte 3: it does not fit at offset 1: it overlaps bytes in $kept, and they differ",
  );
  expect(errorOf(() => format.encode({ ...value, $kept: { gaps1: "x" } })).message).toBe(
    'at byte 0: expected "gaps1" in $kept as it was decoded, found "x"',
  );
});

test("the kept encoding of a length that counts itself is dropped when it cannot hold the new length", () => {
  const format = codec(exact(struct({ a: bytes({ prefix: e.digits({ terminator: 58 }), inclusive: true }) })));
  const value = format.decode(Buffer.from(" 3:"));
  expect(Buffer.from(format.encode({ ...value, a: Uint8Array.of(97) })).toString()).toBe("3:a");
});
