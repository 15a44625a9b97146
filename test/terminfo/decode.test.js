import { Readable } from "node:stream";
import { decode, decodeStream, encode, view } from "termcodec";
import { expect, test } from "vitest";
import { asyncOutcome, chunked, entry, errorOf, fromHex, outcome } from "../support/helpers.js";
import { ADM3A, TTY37 } from "../support/manual.js";
import { rawFile } from "../support/plain-terminfo.js";

const extended = { booleans: [1], offsets: [0], nameOffsets: [0, 2], table: "v\0B\0S\0" };

test("the manual's adm3a entry decodes to its capabilities", async () => {
  const strings = {
    bel: "\x07",
    cr: "\r",
    clear: "\x1a$<1>",
    cup: "\x1b=%p1%{32}%+%c%p2%{32}%+%c",
    cud1: "\n",
    home: "\x1e",
    cub1: "\b",
    cuf1: "\f",
    cuu1: "\v",
    ind: "\n",
  };
  const adm3a = {
    names: ["adm3a", "lsi adm3a"],
    booleans: { am: true },
    numbers: { cols: 80, lines: 24 },
    strings,
  };
  expect(decode(ADM3A)).toStrictEqual(adm3a);
  expect(decode(ADM3A.buffer)).toStrictEqual(adm3a);
  expect(await decodeStream(Readable.from(chunked(ADM3A)))).toStrictEqual(adm3a);
  expect(await decodeStream(new Blob([ADM3A]).stream())).toStrictEqual(adm3a);
  expect(encode(adm3a)).toEqual(ADM3A);
});

test("the manual's tty37 entry, in System V's layout, decodes and re-encodes", () => {
  const tty37 = decode(TTY37, { strict: true });
  expect(tty37.booleans).toEqual({ hc: true, os: true, xon: true });
  expect(tty37.layout.slots).toEqual({ booleans: 26, numbers: 11, strings: 273 });
  expect(tty37.layout.table[0]).toBe("37|tty37|AT&T model 37 teletype\0");
  expect(encode(tty37)).toEqual(TTY37);
});

test.each([
  [
    "both cancelled booleans",
    { booleans: [0xfe, 2] },
    { booleans: { bw: null, am: null }, layout: { otherCancel: ["am"] } },
  ],
  [
    "small numbers in 32 bits",
    { wide: true, numbers: [80] },
    { numbers: { cols: 80 }, layout: { format: "wide" } },
  ],
  ["a slot with no name", { numbers: [...Array(39).fill(-1), 7] }, { layout: { unnamed: { numbers: { 39: 7 } } } }],
  [
    "shared strings",
    { offsets: [1, 0], table: "ab\0" },
    { strings: { cbt: "b", bel: "ab" }, layout: { table: [1, [0, 1]] } },
  ],
  ["an empty extended section", { extended: {} }, { layout: { extended: {} } }],
  [
    "a valueless name and the old item count",
    { extended: { offsets: [-1, 0], nameOffsets: [0, 2], table: "v\0A\0B\0", itemCount: 4 } },
    { strings: { B: "v" }, layout: { extended: { valueless: { strings: ["A"] }, itemCount: "slots" } } },
  ],
  [
    "an extended name that is standard",
    { extended: { numbers: [1], nameOffsets: [0], table: "am\0" } },
    { layout: { extended: { order: { numbers: [["am", 1]] } } } },
  ],
  [
    "more than 4,096 bytes with no extended section",
    { offsets: [0], table: `${"x".repeat(5000)}\0` },
    { strings: { cbt: "x".repeat(5000) }, layout: { format: "legacy" } },
  ],
])("the layout records %s", (_name, parts, expected) => {
  expect(decode(rawFile(parts))).toStrictEqual(entry({ names: ["t"], ...expected }));
  expect(encode(decode(rawFile(parts)))).toEqual(rawFile(parts));
});

test("a truncated file is refused, unless it ends exactly after its standard part", () => {
  const whole = rawFile({ offsets: [0], table: "ab\0", extended });
  const results = [...whole.keys()].map((size) => outcome(() => decode(whole.subarray(0, size))).error?.code);
  expect(results).toEqual([...whole.keys()].map((size) => (size === 19 ? undefined : "truncated")));
});

test.each([
  ["a negative count", fromHex("1a01 0200 0000 ffff 0000 0000 7400"), "bad-length", "numberCount", 6],
  ["an offset outside its table", rawFile({ offsets: [-1, 2], table: "a\0" }), "bad-offset", "strings.bel", 16],
  ["an illegal negative offset", rawFile({ offsets: [-3] }), "bad-offset", "strings.cbt", 14],
  ["an illegal negative number", rawFile({ numbers: [-3] }), "bad-value", "numbers.cols", 14],
  ["a string with no NUL", rawFile({ offsets: [0], table: "ab" }), "unterminated", "strings.cbt", 16],
  ["names with no NUL", rawFile({ names: "ab" }), "unterminated", "names", 12],
  ["an unknown boolean", rawFile({ booleans: [3] }), "bad-value", "booleans.bw", 14],
  [
    "an extended name outside its table",
    rawFile({ extended: { ...extended, nameOffsets: [0, 4] } }),
    "bad-offset",
    "extended.strings.names[1]",
    30,
  ],
  ["bytes after the extended section", Uint8Array.from([...rawFile({ extended }), 0]), "trailing", "", 38],
])("a damaged file is refused: %s", (_name, bytes, code, path, offset) => {
  expect(errorOf(() => decode(bytes))).toMatchObject({ code, path, offset });
  expect(errorOf(() => view(bytes))).toEqual(errorOf(() => decode(bytes)));
});

test.each([
  ["\x1b\x01rest", "screen dump"],
  ["\x1c\x01rest", "screen dump"],
  ["\x1d\x01rest", "screen dump"],
  ["\x88\x88\x88\x88ncurses", "screen dump"],
  ["NBCDB\n\0\x01", "NetBSD"],
  ["adm3a|lsi adm3a,\n\tam,\n", "terminfo source"],
  ["\xef\xbb\xbf# a comment", "terminfo source"],
])("a file that starts with %j is refused with the name of its format", async (text, words) => {
  const bytes = Buffer.from(text, "latin1");
  const error = errorOf(() => decode(bytes));
  expect(error).toMatchObject({ code: "bad-magic", message: expect.stringContaining(words) });
  expect(await asyncOutcome(decodeStream(chunked(bytes)))).toEqual({ error });
});

test("view takes short, long and extended names", () => {
  const viewed = view(
    encode(
      entry({
        booleans: { am: true, bw: null, XT: true },
        numbers: { cols: 80, it: null },
        strings: { cup: "c", Se: "" },
      }),
    ),
  );
  expect(["am", "auto_right_margin", "XT", "bw", "cols", "toString"].map((name) => viewed.flag(name))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
  expect(["cols", "columns", "it", "lines"].map((name) => viewed.number(name))).toEqual([
    80,
    80,
    undefined,
    undefined,
  ]);
  expect(["cup", "cursor_address", "Se", "bel", "box1"].map((name) => viewed.string(name))).toEqual([
    "c",
    "c",
    "",
    undefined,
    undefined,
  ]);
});

test("wrong arguments are CodecErrors", () => {
  expect(errorOf(() => decode("xterm")).code).toBe("bad-argument");
  expect(errorOf(() => decode(ADM3A, { dialect: "sco" })).message).toContain("ncurses, svr4");
  expect(errorOf(() => encode(entry(), { format: "huge" })).message).toContain("legacy, extended, wide");
  expect(errorOf(() => encode(null)).code).toBe("bad-value");
});
