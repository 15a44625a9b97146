import { Parser } from "binary-parser";
import * as r from "restructure";
import { decode, schemas } from "termcodec";
import { toBinaryParser } from "termcodec/binary-parser";
import { bytes, codec, pointer, struct, u8, u24le, u64le, varint } from "termcodec/engine";
import { toRestructure } from "termcodec/restructure";
import { expect, onTestFinished, test, vi } from "vitest";
import * as benchParser from "../../bench/peers/binary-parser.js";
import * as benchStruct from "../../bench/peers/restructure.js";
import { errorOf, fromHex, meaning, outcome, toHex } from "../support/helpers.js";
import { ADM3A } from "../support/manual.js";
import { hasFullDatabase, systemFiles } from "../support/outside.js";

test("all three implementations agree on the system's entries", (context) => {
  const variants = Object.values(schemas).map((schema) => [
    codec(schema),
    toRestructure(schema),
    toBinaryParser(schema),
  ]);
  const agreed = systemFiles(context).filter(({ bytes }) =>
    variants.some(([ours, type, parser]) => {
      const { value } = outcome(() => ours.decode(bytes));
      if (!value) return false;
      const all = [type.fromBuffer(bytes), parser.parse(bytes)].map((each) => JSON.stringify(each));
      expect([...all, toHex(type.toBuffer(value))]).toEqual([
        JSON.stringify(value),
        JSON.stringify(value),
        toHex(bytes),
      ]);
      return true;
    }),
  );
  // Twelve entries of ncurses-term have longer names than the strict schemas allow.
  expect(agreed.length).toBe(systemFiles(context).length - (hasFullDatabase() ? 12 : 0));
});

test("the benchmark's own peers give the entries and the bytes that we do", (context) => {
  for (const { bytes } of systemFiles(context).filter((_, i) => i % 10 === 0)) {
    const entry = decode(bytes);
    expect([benchParser.decode(bytes), benchStruct.decode(bytes)]).toEqual([meaning(entry), meaning(entry)]);
    expect(toHex(benchStruct.encode(entry))).toBe(toHex(bytes));
  }
});

test("a translated schema is read by the other library's own nodes", () => {
  const read = vi.spyOn(r.DecodeStream.prototype, "readInt16LE");
  onTestFinished(() => read.mockRestore());
  toRestructure(schemas.legacy).fromBuffer(ADM3A);
  expect(read).toHaveBeenCalledTimes(5 + 3 + 130);
  expect(toBinaryParser(schemas.legacy).getCode()).toContain("dataView.getInt16(offset, true)");
});

test("a field of the other library can follow a translated schema", () => {
  const schema = bytes({ prefix: u8 });
  const input = fromHex("01 07 09");
  expect(new r.Struct({ a: toRestructure(schema), b: r.uint8 }).fromBuffer(input)).toEqual({
    a: fromHex("07"),
    b: 9,
  });
  expect(
    new Parser()
      .nest("a", { type: toBinaryParser(schema) })
      .uint8("b")
      .parse(input),
  ).toEqual({ a: { value: fromHex("07") }, b: 9 });
});

test("short input and numbers that do not fit are refused", () => {
  expect(errorOf(() => toRestructure(bytes(3)).fromBuffer(fromHex("00")))).toBeDefined();
  expect(errorOf(() => toBinaryParser(bytes(3)).parse(fromHex("00")))).toBeDefined();
  expect(errorOf(() => toRestructure(u8).toBuffer(300)).message).toContain("300");
});

test.each([
  [toRestructure, varint(), "varint has no counterpart in restructure"],
  [toRestructure, u64le, "a 64-bit bigInteger has no counterpart in restructure"],
  [toBinaryParser, u24le, "a 24-bit integer has no counterpart in binary-parser"],
  [toBinaryParser, pointer(u8, u8), "pointer has no counterpart in binary-parser"],
])("a node with no counterpart is refused by name: %#", (convert, a, words) => {
  expect(errorOf(() => convert(struct({ a })))).toMatchObject({
    code: "unsupported",
    message: `schema.a: ${words}`,
  });
});
