import { encode, expand } from "termcodec";
import { load } from "termcodec/node";
import { expect, test } from "vitest";
import { entry, errorOf, latin1 } from "../support/helpers.js";

test("-1 is refused as a number, by the capability's name, since it would be stored as absent", () => {
  expect(errorOf(() => encode(entry({ numbers: { cols: -1 } }))).path).toBe("numbers.cols");
});

test("expand takes nine parameters and no more", () => {
  expect(latin1(expand("%p9%d", 1, 2, 3, 4, 5, 6, 7, 8, 9))).toBe("9");
  expect(errorOf(() => expand("", ...Array(10).fill(0))).code).toBe("bad-argument");
});

test("the stack holds twenty values, and drops the next as tparm does", () => {
  expect(latin1(expand(`%p1${"%{1}".repeat(18)}%{20}%{21}%d`, 0))).toBe("20");
});

test("an empty TERM counts as not set", () => {
  expect(errorOf(() => load(undefined, { env: { TERM: "" } })).message).toContain("TERM is not set");
});
