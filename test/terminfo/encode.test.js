import { decode, encode } from "termcodec";
import { expect, test } from "vitest";
import { entry, errorOf, toHex } from "../support/helpers.js";
import { TTY37 } from "../support/manual.js";
import { plainEncode, rawFile } from "../support/plain-terminfo.js";

const named = (count, value) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`X${i}`, value]));

test.each([
  ["a NUL", { strings: { bel: "a\0" } }, "strings.bel"],
  ["a character above 0xFF", { strings: { Xs: "€" } }, "strings.Xs"],
  ["one in an extended name", { numbers: { "€": 1 } }, 'numbers["€"]'],
  ["an empty extended name", { booleans: { "": true } }, 'booleans[""]'],
  ["a negative number", { numbers: { cols: -1 } }, "numbers.cols"],
  ["a fraction", { numbers: { Xn: 1.5 } }, "numbers.Xn"],
  ["a number past 32 bits", { numbers: { cols: 2 ** 31 } }, "numbers.cols"],
  ["a number as a string", { numbers: { cols: "80" } }, "numbers.cols"],
  ["false", { booleans: { am: false } }, "booleans.am"],
  ["a bar in a name", { names: ["a", "b|c"] }, "names[1]"],
  ["no name", { names: [] }, "names"],
  ["a standard name under the wrong type", { strings: { cols: "80" } }, "strings.cols"],
  ["a Map", { strings: new Map([["bel", "a"]]) }, "strings"],
  ["a bad layout", { layout: { slots: { strings: "many" } } }, "layout.slots.strings"],
  ["a huge layout", { layout: { unnamed: { numbers: { 1000000000: 1 } } } }, "layout"],
])("encode refuses %s", (_name, parts, path) => {
  expect(errorOf(() => encode(entry(parts)))).toMatchObject({ code: "bad-value", path });
});

test("a variant that is asked for refuses what it cannot hold", () => {
  expect(errorOf(() => encode(entry({ numbers: { pairs: 32768 } }), { format: "legacy" })).path).toBe(
    "numbers.pairs",
  );
  expect(errorOf(() => encode(entry({ numbers: { Foo: 32768 } }), { format: "extended" })).path).toBe(
    "numbers.Foo",
  );
  expect(
    errorOf(() => encode(entry({ booleans: { XT: true }, strings: { Se: "" } }), { format: "legacy" })).message,
  ).toContain('"XT", "Se"');
});

test.each([
  ["standard capabilities", { numbers: { cols: 32767 } }, "legacy"],
  ["an extended capability", { booleans: { XT: true } }, "extended"],
  ["more than 4,096 bytes", { strings: { cbt: "x".repeat(4096) } }, "extended"],
  ["a large number", { numbers: { cols: 32768 } }, "wide"],
  ["a large extended number", { numbers: { Foo: 70000 } }, "wide"],
  ["an extended table of 4,095 bytes", { strings: { X: "x".repeat(4092) } }, "extended"],
  ["an extended table of 4,096 bytes", { strings: { X: "x".repeat(4093) } }, "wide"],
])("with %s, the narrowest variant is chosen", (_name, parts, format) => {
  expect(toHex(encode(entry(parts)))).toBe(toHex(plainEncode(entry(parts), format)));
  expect(decode(encode(entry(parts)), { strict: true })).toStrictEqual(entry(parts));
});

test("__proto__ and 10 are ordinary names", () => {
  const odd = entry({ strings: JSON.parse('{"__proto__": "p", "10": "ten", "9": "nine"}') });
  expect(encode(odd)).toEqual(plainEncode(odd, "extended"));
  expect(Object.entries(decode(encode(odd)).strings).sort()).toEqual([
    ["10", "ten"],
    ["9", "nine"],
    ["__proto__", "p"],
  ]);
});

test("a long names field needs strict: false, or a layout that had it", () => {
  const long = entry({ names: ["t", "x".repeat(150)] });
  expect(errorOf(() => encode(long)).code).toBe("limit");
  const decoded = decode(encode(long, { strict: false }));
  expect(encode(decoded)).toEqual(plainEncode(long, "legacy"));
  expect(errorOf(() => encode(decoded, { strict: true })).code).toBe("limit");
  expect(errorOf(() => encode({ ...decoded, names: ["t", "x".repeat(151)] })).code).toBe("limit");
});

test("an edit can outgrow the layout's variant", () => {
  const edited = decode(TTY37);
  Object.assign(edited.strings, named(50, "x".repeat(100)));
  expect(toHex(encode(edited).subarray(0, 2))).toBe("1e02");
});

test("removing a capability does not uncover a hidden duplicate of it", () => {
  const decoded = decode(rawFile({ extended: { numbers: [1, 2], nameOffsets: [0, 2], table: "X\0X\0" } }));
  expect(decoded.numbers).toEqual({ X: 1 });
  expect(decode(encode({ ...decoded, numbers: {} })).numbers).toEqual({});
});
