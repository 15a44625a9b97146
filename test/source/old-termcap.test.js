import { relative } from "node:path";
import { compile } from "termcodec";
import { expect, test } from "vitest";
import { errorOf, folder, termcodec } from "../support/helpers.js";
import { filesUnder } from "../support/outside.js";

test.each([
  ["a space in an alias", "t|t one|a terminal:co#1:", ["t/t", "t/t one"], "2:4"],
  ["a slash in an alias", "t|../../t2|a terminal:co#1:", ["t/t"], "2:3"],
  ["an empty alias", "t||a terminal:co#1:", ["t/t"], "2:3"],
  ["no name that can be stored", "/t|a terminal:co#1:", [], "2:1"],
  ["a comment that lost its #", "see, for one, the manual", [], "2:1"],
  ["an unindented line after a backslash", "t|a terminal:\\\n\t:rs=a\\\nb c:co#1:", ["b/b c", "t/t"], "4:2"],
])("termcap with %s compiles with a warning, unless strict", (_name, lines, stored, place) => {
  const source = `ok|a good one:co#80:\n${lines}\n`;
  const cwd = folder({ termcap: source });
  const { status, stderr } = termcodec(["compile", "termcap", "-o", "a/b/db"], { cwd });
  expect([status, stderr]).toEqual([0, expect.stringContaining(`termcap:${place}: warning: `)]);
  expect(filesUnder(cwd).map((path) => relative(cwd, path))).toEqual([
    ...[...stored, "o/ok"].sort().map((name) => `a/b/db/${name}`),
    "termcap",
  ]);
  expect(errorOf(() => compile(source, { strict: true })).message).toContain(`:${place}: error: `);
});

test("a name of more than two letters is kept whole, with a warning that tic differs", () => {
  const warnings = [];
  const [{ strings }] = compile("t|a terminal:k1=A:k10=B:\n", {
    onWarning: ({ message }) => warnings.push(message),
  });
  expect(strings).toMatchObject({ kf1: "A", k10: "B" });
  expect(warnings).toEqual(["k10 is stored as an extended capability, where tic may take it for k1"]);
});
