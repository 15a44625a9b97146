/** `--test expansion`: cases for a reader's `tparm`. */

import { fromByteString, toByteString } from "../../base/binary.ts";
import { describe } from "../../base/error.ts";
import { expand } from "../../formats/terminfo/expansion/expand.ts";
import type { Case } from "../cases.ts";
import type { Subject } from "../failure.ts";
import type { Random } from "../random.ts";
import { halvings, oneIn, pick, seeded } from "../random.ts";
import type { Expansion } from "./expansions.ts";
import { anyExpansion, fixedExpansions } from "./expansions.ts";

type Parameters = Expansion["parameters"];

const LEAST = -(2 ** 31);

/** None prints a number as a string, since a C reader cannot tell the two apart. */
const MALFORMED: [template: string, parameters?: Parameters][] = [
  ...["%d", "%c", "%+%d", "%p1%+%d", "%!%d", "%Pa", "%?%t.%;", "%p1%d%d%d"].map((text): [string] => [text]),
  ...[
    "9999",
    "99999",
    "2147483647",
    "4294967297",
    "9".repeat(40),
    ".99999",
    ".2147483647",
    ":-99999",
    "099999",
  ].map((width): [string] => [`%p1%${width}d`]),
  ["%p1%99999s", ["abc"]],
  ...["%?", "%?%p1", "%?%p1%t.", "%?%p1%!%t.", "%?%p1%t.%e.", "%t.", "%e.", "%;", "%p1%t%?"].map(
    (text): [string] => [text],
  ),
  ["%p1%p2%/%d", [LEAST, -1]],
  ["%p1%p2%m%d", [LEAST, -1]],
  ["%p1%p1%*%p1%*%d", [2 ** 31 - 1]],
  ...[
    "%",
    "%p",
    "%p0%d",
    "%p:%d",
    "%{",
    "%{1",
    "%{-1}%d",
    "%'",
    "%'a",
    "%P",
    "%P!",
    "%g",
    "%g\xff%d",
    "%:",
    "%5",
    "%.",
    "%z",
  ].map((text): [string] => [text]),
  [`%{${"9".repeat(40)}}%d`],
  [`${"%p1".repeat(300)}%d`],
  [`${"%?%p1%t".repeat(300)}.${"%;".repeat(300)}`],
  [`%p1%${"#".repeat(300)}d`],
  ["%p1%100d".repeat(300)],
];

/** Each gives a trait of its own, whatever else a template has. */
const SIMPLE: [template: string, parameters: Parameters][] = [
  ...[..."+-*/m&|^=<>AO"].map((operator): [string, Parameters] => [`%p1%p2%${operator}%d`, [7, 3]]),
  ["%p1%{0}%/%d", [7]],
  ["%p1%{0}%m%d", [7]],
];

const TOKEN = /%(?:p\d|[Pg][a-zA-Z]|\{\d+}|'.'|(?::[-+# ]*|[# ]*)[\d.]*[doxXs]|.)?|[^%]/gs;
const tokensOf = (template: string): string[] => template.match(TOKEN) ?? [];

/** How many values a token takes from the stack, and how many it leaves. */
const EFFECTS: [RegExp, number, number][] = [
  [/^%(p[1-9]|g[a-zA-Z]|\{\d{1,9}}|'.')$/s, 0, 1],
  [/^%[-+*/m&|^=<>AO]$/, 2, 1],
  [/^%[!~l]$/, 1, 1],
  [/^%(P[a-zA-Z]|c|t|(:[-+# ]*|[# ]*)\d{0,3}(\.\d{0,3})?[doxXs])$/, 1, 0],
  [/^([^%]|%[%i?e;])$/s, 0, 0],
];

/** Whether the manual says what a template gives: the stack is used soundly, and every test is closed. */
function isWellFormed(tokens: readonly string[], parameters: Parameters): boolean {
  let depth = 0;
  let branches = "";
  for (const [i, token] of tokens.entries()) {
    const [, takes, leaves = 0] = EFFECTS.find(([pattern]) => pattern.test(token)) ?? [];
    if (takes === undefined || depth < takes) return false;
    depth += leaves - takes;
    if (/^%[?te;]$/.test(token)) branches += depth === 0 ? token[1] : "!";
    if (/^%p\d$/.test(token) && Number(token[2]) > parameters.length) return false;
    // A static variable keeps what an earlier case has left in it.
    if (/^%g[A-Z]$/.test(token) && !tokens.slice(0, i).includes(`%P${token[2]}`)) return false;
  }
  for (let before = ""; before !== branches; ) [before, branches] = [branches, branches.replace(/\?t(et)*e?;/, "")];
  return depth === 0 && branches === "";
}

/** Whether each string parameter, and nothing else, is used as a string. */
function hasSoundTypes(tokens: readonly string[], parameters: Parameters): boolean {
  const isString = (token = ""): boolean =>
    /^%p\d$/.test(token) && typeof parameters[Number(token[2]) - 1] === "string";
  return [...tokens, ""].every((token, i) => /^%(l|[^'Pg]*s)$/.test(token) === isString(tokens[i - 1]));
}

/** The operators and the forms of printing that a template has, beyond parameters and plain numbers. */
function traitsOf(tokens: readonly string[]): string[] {
  const traits = tokens.flatMap((token) => {
    const [, flags, width, precision, letter] = /^%:?([-+# ]*0?)(\d*)(\.\d*)?([doxXs])$/.exec(token) ?? [];
    if (letter === undefined)
      return /^([^%]|%[pte;{'])/.test(token)
        ? []
        : token.replace(/^%[Pg][a-z]/, "variable").replace(/^%[Pg][A-Z]/, "static-variable");
    const named = [...new Set(flags)].map((flag) => `flag-${flag === " " ? "space" : flag}`);
    return [...named, width && "width", precision && "precision", letter !== "d" && `%${letter}`].filter(
      (each) => typeof each === "string" && each !== "",
    );
  });
  return [...new Set(traits as string[])];
}

function caseOf(template: string, parameters: Parameters, isDoubtful = false): Case {
  const tokens = tokensOf(template);
  const isValid = !isDoubtful && isWellFormed(tokens, parameters);
  const json = JSON.stringify({ template, parameters });
  return {
    label: "expansion",
    description: `${describe(template)} of ${JSON.stringify(parameters)}`,
    verdict: isValid ? "valid" : "damaged",
    bytes: fromByteString(
      `${json.replace(/[^ -~]/g, (byte) => `\\u${byte.charCodeAt(0).toString(16).padStart(4, "0")}`)}\n`,
    ),
    expected: isValid ? toByteString(expand(template, ...parameters)) : undefined,
    traits: traitsOf(tokens),
  };
}

/** A sound template with a token left out or put in, or cut short. */
function spoiled(random: Random): Case {
  const { template, parameters } = anyExpansion(random);
  const tokens = tokensOf(template);
  const at = random.nextInt(0, tokens.length - 1);
  const other = oneIn(random, 2)
    ? []
    : [pick(random, ["%?", "%t", "%e", "%;", "%d", "%/", "%p0", "%99999d", "%{"])];
  const text = oneIn(random, 4)
    ? template.slice(0, random.nextInt(1, template.length))
    : tokens.toSpliced(at, 1, ...other).join("");
  return caseOf(text, parameters, true);
}

export const expansionSubject: Subject<Case> = {
  *cases(seed) {
    for (const [template, parameters] of SIMPLE) yield caseOf(template, parameters);
    for (const { template, parameters } of fixedExpansions()) yield caseOf(template, parameters);
    for (const [template, parameters = [1]] of MALFORMED) yield caseOf(template, parameters, true);
    for (const random = seeded(seed); ; ) {
      const { template, parameters } = anyExpansion(random);
      yield oneIn(random, 4) ? spoiled(random) : caseOf(template, parameters);
    }
  },
  *smaller({ bytes, verdict }) {
    const { template, parameters } = JSON.parse(toByteString(bytes)) as Expansion;
    const tokens = tokensOf(template);
    function* simpler(): Generator<[string[], Parameters]> {
      for (const size of new Set([...halvings(tokens.length), 4, 3, 2]))
        for (let at = 0; at + size <= tokens.length; at += size > 4 ? size : 1)
          yield [tokens.toSpliced(at, size), parameters];
      // A test goes as a whole, and leaves one of its branches.
      const unbranched = tokens.flatMap((token) => (token === "%t" ? "%d" : /^%[?e;]$/.test(token) ? [] : token));
      if (unbranched.length < tokens.length) yield [unbranched, parameters];
      for (const [i, token] of tokens.entries())
        if (/^%(?!d$)[^p'{Pg]*[doxX]$/.test(token)) yield [tokens.with(i, "%d"), parameters];
      for (const [i, value] of parameters.entries())
        if (typeof value === "number" && Math.abs(value) > 1) yield [tokens, parameters.with(i, 1)];
    }
    for (const [less, values] of simpler()) {
      const each = hasSoundTypes(less, values) ? caseOf(less.join(""), values, verdict === "damaged") : undefined;
      if (each?.verdict === verdict) yield each;
    }
  },
  difference: (actual, { expected, description }) =>
    actual === expected
      ? undefined
      : { detail: `${description}: expected ${describe(expected)}, found ${describe(actual)}` },
  partsOf: () => [],
};
