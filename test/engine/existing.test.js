// Pointers that lead into bytes which other fields write.

import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { Finder } from "../../src/engine/interpret/encode/layout/finder.ts";
import { seeded } from "../../src/fuzz/random.ts";
import { exactly, expectBothWays, fromHex, latin1, toHex } from "../support/helpers.js";

const { array, bytes, codec, exact, pointer, region, struct, text, u8 } = e;
const into = (size, options) => pointer(bytes(size), u8, { existing: "anywhere", ...options });
const title = text("ascii", { prefix: u8 });
const rest = text("ascii", { rest: true });
const longer = (value) => ({ ...value, title: "TTTTT" });
const box = struct({ data: title });

test.each([
  [
    "a later field",
    { title, at: into(2, { from: "input" }), mdat: rest },
    "\x01T\x07xx11xx22",
    longer,
    "\x05TTTTT\x0bxx11xx22",
  ],
  [
    "a field, with a target of no bytes",
    { title, at: into(0), mdat: rest },
    "\x01T\x05xxxx",
    longer,
    "\x05TTTTT\x09xxxx",
  ],
  ["the end of the last field", { title, at: into(0), mdat: rest }, "\x01T\x05xx", longer, "\x05TTTTT\x09xx"],
  [
    "a region whose varint grows",
    { at: into(1), r: region(struct({ mdat: text("ascii", 3), title }), { prefix: e.varint() }) },
    "\x04\x05xxx\x01T",
    (value) => ({ ...value, r: { ...value.r, title: "T".repeat(124) } }),
    `\x05\x80\x01xxx\x7c${"T".repeat(124)}`,
  ],
  [
    "an item that moves to another index",
    { at: into(1), boxes: array(box, { rest: true }) },
    "\x06\x02xx\x02xx",
    (value) => ({ ...value, boxes: [{ data: "xxx" }, ...value.boxes] }),
    "\x0a\x03xxx\x02xx\x02xx",
  ],
  [
    "another pointer's target",
    { title, at: into(1), p: pointer(text("ascii", 6), u8) },
    "\x01T\x09\x04xxxxxx",
    longer,
    "\x05TTTTT\x0d\x08xxxxxx",
  ],
  ["bytes that no field has", { title, at: into(1) }, "\x01T\x08xxxxxx", longer, "\x05TTTTT\x0cxxxxxx"],
])("inside exact, a pointer keeps its place in %s", (_name, fields, before, edit, after) => {
  for (const compile of [false, true]) {
    const format = codec(exact(struct(fields)), { compile });
    const value = e.fromJson(JSON.parse(exactly(format.decode(Buffer.from(before, "latin1")))));
    expect(latin1(format.encode(value))).toBe(before);
    expect(latin1(format.encode(edit(value)))).toBe(after);
  }
});

test("a pointer whose own value is edited goes to the new bytes, and JSON with no anchors still encodes", () => {
  const format = codec(exact(struct({ at: into(2), mdat: rest })));
  const value = format.decode(Buffer.from("\x01aabb"));
  expect(latin1(format.encode({ ...value, at: Buffer.from("bb") }))).toBe("\x03aabb");
  expect(latin1(format.encode({ at: Buffer.from("aa"), mdat: "aaaa", $kept: { "at:at": 3 } }))).toBe("\x03aaaa");
});

test.each([
  [
    "a target that no field has",
    struct({ word: pointer(text("ascii", 2), u8, { existing: "anywhere" }) }),
    "01 6869",
  ],
  ["a target whose conversion gives null", struct({ p: pointer(e.convert(u8, "f"), u8, { null: 0 }) }), "01 00"],
  ["a null pointer beside such a conversion", struct({ p: pointer(e.convert(u8, "f"), u8, { null: 0 }) }), "00"],
])("exact re-encodes %s", (_name, fields, hex) => {
  const options = { functions: { f: { decode: (n) => n || null, encode: (n) => n ?? 0 } } };
  expectBothWays(exact(fields), codec(exact(fields), options).decode(fromHex(hex)), hex, options);
});

test("the index finds what a plain search finds", () => {
  const random = seeded(1);
  const some = (length) => Buffer.from(Array.from({ length }, () => random.nextInt(0, 2)));
  const [all, patterns] = [some(3000), Array.from({ length: 500 }, () => some(random.nextInt(0, 11)))];
  const finder = new Finder(all, patterns);
  for (const pattern of patterns) {
    const from = random.nextInt(0, 2000);
    expect(
      finder.find(pattern, from, all.length - pattern.length, () => true),
      toHex(pattern),
    ).toBe(all.indexOf(pattern, from));
  }
  expect(finder.indexes.size).toBeGreaterThan(0);
});
