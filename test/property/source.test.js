import fc from "fast-check";
import { compile, decompile, expand } from "termcodec";
import { entries } from "termcodec/fuzz";
import { expect, test } from "vitest";
import { outcome } from "../support/helpers.js";
import { plainEntries } from "../support/plain-terminfo.js";

const many = { numRuns: 5 * fc.readConfigureGlobal().numRuns };
const pairs = ({ names, booleans, numbers, strings }) => [
  names,
  ...[booleans, numbers, strings].map((values) => new Map(Object.entries(values))),
];
const textOf = (...words) =>
  fc
    .array(
      fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words) }, fc.string({ unit: "binary", maxLength: 2 })),
      { size: "medium" },
    )
    .map((parts) => parts.join(""));

test("compiling an entry's source literally gives the entry", () => {
  const holds = (entry, onePerLine, long) => {
    const source = decompile(entry, { onePerLine, long });
    expect(source).not.toMatch(/[^\P{Cc}\t\n]/u);
    expect(compile(source, { literal: true }).map(pairs)).toEqual([pairs(entry)]);
  };
  fc.assert(fc.property(fc.oneof(entries(), plainEntries("wide")), fc.boolean(), fc.boolean(), holds), many);
});

test("any text compiles, or gives a CodecError with a place", () => {
  const text = textOf(
    "\na|b c,",
    "\nb,",
    "\n\t",
    ",",
    ", ",
    "use=a,",
    "use=b,",
    "am",
    "cols#",
    "bel=",
    "X",
    "@",
    "\\",
    "^",
    "%",
    ".",
    "1",
    "0x",
    "#",
    "|",
    " ",
    "\r\n",
  );
  const holds = (source, literal) => {
    const { value, error } = outcome(() => compile(source, { literal }));
    if (error) expect(error.message).toMatch(/^<source>:\d+:\d+: error: |^\["<source>"]: |is not valid UTF-16/);
    else
      for (const entry of value)
        expect(compile(decompile(entry), { literal: true }).map(pairs)).toEqual([pairs(entry)]);
  };
  fc.assert(
    fc.property(
      fc.oneof(
        text,
        text.map((rest) => `t,\n\t${rest}`),
        fc.uint8Array(),
      ),
      fc.boolean(),
      holds,
    ),
    many,
  );
});

test("any text expands, or gives a CodecError", () => {
  const text = textOf(
    "%",
    "%p1",
    "%p2",
    "%d",
    "%s",
    "%c",
    "%?",
    "%t",
    "%e",
    "%;",
    "%{",
    "}",
    "'",
    "%P",
    "%g",
    "a",
    "9",
    "9999",
    ".",
    ":",
    "-",
    "/",
    "%i",
    "%l",
  );
  const holds = (capability, params) => {
    const { value, error } = outcome(() => expand(capability, ...params));
    if (error) expect(["bad-argument", "limit"]).toContain(error.code);
    else expect(value.length).toBeLessThanOrEqual(1 << 20);
  };
  fc.assert(fc.property(text, fc.array(fc.oneof(fc.integer(), fc.string()), { maxLength: 9 }), holds), many);
});
