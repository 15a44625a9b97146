import { readFileSync } from "node:fs";
import { capabilities, compile, decode, encode } from "termcodec";
import { expect, test } from "vitest";
import { SHORT_NAMES } from "../../schema/terminfo/short-names.ts";
import { entry, errorOf, meaning, toHex } from "../support/helpers.js";
import { filesUnder, sample } from "../support/outside.js";
import { rawFile } from "../support/plain-terminfo.js";

/** infocmp, which printed the sources, sorts acsc's pairs and keeps the last for each character. */
function asPrinted(whole) {
  const acsc = new Map((whole.strings.acsc?.match(/../gs) ?? []).map((pair) => [...pair]));
  return { ...meaning(whole), strings: { ...whole.strings, acsc } };
}

test.for(["aix", "hpux", "osf1"])(
  "%s's samples decode to their source, and re-encode exactly",
  (dialect, context) => {
    const sources = filesUnder(sample(context, "vendor", dialect)).filter((path) => path.endsWith(".ti"));
    expect(sources).toHaveLength(2);
    for (const path of sources) {
      const bytes = readFileSync(path.slice(0, -3));
      const decoded = decode(bytes, { dialect });
      expect(asPrinted(decoded)).toEqual(asPrinted(compile(readFileSync(path), { dialect, literal: true })[0]));
      expect(toHex(encode(decoded, { dialect }))).toBe(toHex(bytes));
      expect(meaning(decode(encode(decoded)))).toEqual(meaning(decoded));
    }
  },
);

const inSlots = (...slots) => ({
  offsets: Array.from({ length: Math.max(...slots) + 1 }, (_, i) =>
    slots.includes(i) ? 2 * slots.indexOf(i) : -1,
  ),
});

test.each([
  ["ncurses", "rmp"],
  ["svr4", "rmp"],
  ["aix", "box1"],
  ["hpux", "meml"],
  ["osf1", "box1"],
])("in %s, string 145 is %s", (dialect, name) => {
  expect(decode(rawFile({ ...inSlots(145), table: "a\0" }), { dialect }).strings).toEqual({ [name]: "a" });
});

test("OSF/1's two kppn slots are both kept", () => {
  const bytes = rawFile({ ...inSlots(181, 182), table: "a\0b\0" });
  const decoded = decode(bytes, { dialect: "osf1" });
  expect(decoded.strings).toEqual({ kpcmd: "a", kppn: "b" });
  expect(encode(decoded, { dialect: "osf1" })).toEqual(bytes);
});

test("svr4 writes 2 for a cancelled boolean, and names what Solaris cannot read", () => {
  const dialect = "svr4";
  expect(encode(entry({ names: ["t"], booleans: { bw: null } }), { dialect })).toEqual(rawFile({ booleans: [2] }));
  expect(decode(rawFile({ booleans: [2] }), { dialect }).layout).toBeUndefined();
  const unfit = entry({ booleans: { OTbs: true, XT: true }, strings: { slength: "a", meml: "b" } });
  expect(errorOf(() => encode(unfit, { dialect })).message).toContain('svr4 has no slot for "OTbs", "XT", "meml"');
  expect(errorOf(() => encode(entry({ numbers: { pairs: 65536 } }), { dialect })).path).toBe("numbers.pairs");
  expect(errorOf(() => encode(entry({ strings: { cbt: "x".repeat(4096) } }), { dialect })).code).toBe("limit");
  expect(errorOf(() => encode(entry(), { dialect, format: "wide" })).code).toBe("bad-argument");
});

test("a slot with no name cannot be converted", () => {
  const decoded = decode(rawFile({ ...inSlots(420), table: "a\0" }));
  expect(errorOf(() => encode(decoded, { dialect: "aix" })).message).toContain("slot 420 of the strings");
});

test("the short names that decode loads are those of the capability table, in the same order", () => {
  for (const [kind, rows] of Object.entries(capabilities))
    expect(SHORT_NAMES[kind].split(/\s+/)).toEqual(rows.map(([name]) => name));
});
