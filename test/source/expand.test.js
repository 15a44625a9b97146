import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { decode, Expander, encode, expand, render, view } from "termcodec";
import { expect, test } from "vitest";
import { templateOf } from "../../src/formats/terminfo/expansion/template.ts";
import { entry, errorOf, folder, latin1, run, termcodec, toHex } from "../support/helpers.js";
import { cProgram, hasFullDatabase, systemFiles } from "../support/outside.js";

/** The calls on which we and tparm differ. A C string ends at a NUL, so ours is compared that far. */
function differences(context, calls) {
  const typed = calls.map(([capability, numbers]) => [
    capability,
    numbers.map((n, i) => (templateOf(capability).isText[i] ? `text ${n}` : n)),
  ]);
  const word = (param) => (typeof param === "string" ? `s${toHex(param)}` : param);
  const input = typed
    .map(([capability, params]) => `${toHex(Buffer.from(capability, "latin1"))} ${params.map(word).join(" ")}\n`)
    .join("");
  const { stdout, status } = run(cProgram(context, "tparm", ["-ltinfo"], "libncurses-dev"), [], { input });
  expect(status).toBe(0);
  const results = stdout.split("\n");
  const compared = typed.map(([capability, params], i) => ({
    capability,
    params: params.join(),
    ours: latin1(expand(capability, ...params)).split("\0")[0],
    theirs: results[i] === "refused" ? undefined : latin1(Buffer.from(results[i], "hex")),
  }));
  return compared.filter(({ ours, theirs }) => ours !== theirs);
}

const PARAMETERS = [
  [0, 0, 0, 0, 0, 0, 0, 0, 0],
  [1, 1, 1, 1, 1, 1, 1, 1, 1],
  [1, 2, 3, 4, 5, 6, 7, 8, 9],
  [23, 79, 0, 1, 0, 1, 0, 1, 0],
  [200, 1000, 500, 255, 0, 0, 1, 0, 1],
  [0xc0ffee, -1, 2 ** 31 - 1, -(2 ** 31), 96, 16, 8, 7, 0],
];

test("every parameterised string of the system expands as with tparm", (context) => {
  const all = systemFiles(context).flatMap(({ bytes }) => Object.values(decode(bytes).strings));
  const capabilities = [...new Set(all)].filter((value) => value?.includes("%"));
  expect(capabilities.length).toBeGreaterThan(hasFullDatabase() ? 500 : 50);
  expect(
    differences(
      context,
      capabilities.flatMap((capability) => PARAMETERS.map((params) => [capability, params])),
    ),
  ).toEqual([]);
});

test("random parameter programs expand as they do in tparm", (context) => {
  const operators = [..."+-*/m&|^=<>AO!~dcoxXi?te;%z"].map((letter) => `%${letter}`);
  const others =
    "%p1 %p2 %p3 %p9 %{0} %{7} %{300} %'a' %'%' %Pa %ga %PZ %gZ %3d %03d %.3d %5.3x %#x %#o %#06X %:-4d %:+d %2c %20000d x".split(
      " ",
    );
  const program = fc
    .array(fc.constantFrom(...operators, ...others, "% d"), { minLength: 1, maxLength: 25, size: "max" })
    .map((parts) => parts.join(""));
  const calls = fc.sample(
    fc.tuple(program, fc.constantFrom(...PARAMETERS.slice(0, 5))),
    20 * fc.readConfigureGlobal().numRuns,
  );
  expect(differences(context, calls).slice(0, 5)).toEqual([]);
});

test.each([
  ["\x1b[%i%p1%d;%p2%dH$<5>", [4, 9], "\x1b[5;10H$<5>"],
  ["\x1b[%p1%d%;m", [7], "\x1b[7m"],
  ["%p1%{0}%/%d %p1%{0}%m%d", [7], "0 0"],
  ["%p1%c", [0], "\x80"],
  ["%p1%p1%*%d", [65537], "131073"],
  ["%p1%{0}%{1}%-%/%d", [-(2 ** 31)], "-2147483648"],
  ["%p1%s|%p1%l%d|%p1%:-4s|%p1%4.1s", ["ab"], "ab|2|ab  |   a"],
  ["%p1%s%p1%l%d", ["é"], "\xc3\xa92"],
  ["%?%p1%{1}%=%ta%e%p1%{2}%=%t%?%p2%tb%ec%;%ed%;.", [2, 0], "c."],
  ["%d;%d", [1, 2], "1;2"],
])("%j with %j", (capability, params, expected) => {
  expect(latin1(expand(capability, ...params))).toBe(expected);
});

test("static variables belong to an Expander, and dynamic ones to a call", () => {
  const [one, other] = [new Expander(), new Expander()];
  one.expand("%p1%PA%p1%Pa", 5);
  expand("%p1%PA", 6);
  expect([one.expand("%gA%d%ga%d"), other.expand("%gA%d"), expand("%gA%d")].map(latin1)).toEqual(["50", "0", "0"]);
});

test("output is bounded, and bad arguments are refused", () => {
  expect(errorOf(() => expand("%p1%9999d".repeat(200), 1)).code).toBe("limit");
  expect(errorOf(() => expand("%p1%d", 1.5))).toMatchObject({ code: "bad-argument", path: "p1" });
  expect(errorOf(() => expand(undefined)).code).toBe("bad-argument");
  expect(errorOf(() => expand("a€"))).toMatchObject({ code: "bad-argument", offset: 1 });
});

test("render goes from a name to bytes without padding", () => {
  const terminal = entry({
    strings: { cup: "%p1%d$<5.5*/>$<%p1%d>$<x>", kf1: "\x1b%d$<2>", Cs: "%p1%s$<1>", bel: null },
  });
  for (const from of [terminal, view(encode(terminal))]) {
    expect(latin1(render(from, "cursor_address", 3))).toBe("3$<x>");
    expect(latin1(render(from, "kf1"))).toBe("\x1b%d");
    expect(latin1(render(from, "Cs", "$<5>%d"))).toBe("$<5>%d");
    expect(["bel", "cr", "constructor"].map((name) => render(from, name))).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  }
});

test("the corpus's expansions are what tparm gives", (context) => {
  const root = folder();
  termcodec(["fuzz", "corpus", "-o", root]);
  const all = JSON.parse(readFileSync(join(root, "expansions.json")));
  const hex = (text) => toHex(Buffer.from(text, "latin1"));
  const lineOf = ({ template, parameters }) =>
    `${hex(template)} ${Array.from({ length: 9 }, (_, i) => (typeof parameters[i] === "string" ? `s${hex(parameters[i])}` : (parameters[i] ?? 0))).join(" ")}\n`;
  const { stdout } = run(cProgram(context, "tparm", ["-ltinfo"], "libncurses-dev"), [], {
    input: all.map(lineOf).join(""),
  });
  expect(all.length).toBeGreaterThan(100);
  expect(stdout.split("\n").slice(0, -1)).toEqual(all.map((each) => hex(each.expected)));
});
