// Source as people type it. Debian's tic is the judge.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { compile, decode, decompile, encode } from "termcodec";
import { expect, test } from "vitest";
import { errorOf, folder, outcome, run, toHex } from "../support/helpers.js";
import { filesUnder, sample, systemFiles, tic, tool } from "../support/outside.js";

function compiled(source) {
  const warnings = [];
  const entries = compile(source, { onWarning: ({ message }) => warnings.push(message) });
  return { entries, warnings };
}

/** The names whose bytes are not tic's. */
function unlikeTic(context, source) {
  const root = tic(context, join(folder({ source }), "source"));
  const { entries } = compiled(source);
  const last = new Map(entries.map((each) => [each.names[0], toHex(encode(each, { strict: false }))]));
  expect(last.size).toBeGreaterThan(0);
  return [...last]
    .filter(([name, hex]) => hex !== toHex(readFileSync(join(root, name[0], name))))
    .map(([name]) => name);
}

test.for([
  ["commas in a description with no final one", "t|a, b and c\n\tam,\n"],
  ["a blank before the names' comma", "t|a test ,\n\tam,\n"],
  ["\\[", "t|a test,\n\tbel=\\E\\[m,\n"],
  ["\\'", "t|a test,\n\tbel=\\'a,\n"],
  ["\\269", "t|a test,\n\tbel=\\269,\n"],
  ["a known extended name under another type", "t|a test,\n\tSe, Ss,\n"],
  ["a standard name under another type", "t|a test,\n\tcols=80, am,\n"],
  ["a trailing comment", "t|a test,\n\tam, # note\n\tcols#80,\n"],
  ["tc=", "t|a test,\n\tam, tc=u,\nu|another test,\n\tcols#80,\n"],
])("%s gives tic's bytes and a warning, or an error if strict", ([, source], context) => {
  expect(unlikeTic(context, source)).toEqual([]);
  expect(compiled(source).warnings).not.toEqual([]);
  expect(errorOf(() => compile(source, { strict: true })).code).toBe("syntax");
});

test("the typed samples give tic's bytes, or are refused as tic refuses them", (context) => {
  const paths = filesUnder(sample(context, "typed"));
  expect(paths.length).toBeGreaterThan(10);
  for (const path of paths) {
    const source = readFileSync(path);
    const isRefused = "error" in outcome(() => compile(source));
    if (isRefused)
      expect(run(tool(context, "tic"), ["-xc", path]).stderr, path).toMatch(/Illegal character|illegal/i);
    else expect(unlikeTic(context, source), path).toEqual([]);
  }
});

test("what infocmp -C prints for every system entry gives tic's bytes", (context) => {
  const script = 'while [ $# -gt 0 ]; do infocmp -C -A "$1" "$2"; shift 2; done';
  tool(context, "infocmp");
  const paths = systemFiles(context).map(({ path }) => path);
  const { stdout } = run(
    "sh",
    ["-c", script, "sh", ...paths.flatMap((path) => [join(path, "../.."), basename(path)])],
    { encoding: "latin1" },
  );
  const source = Buffer.from(stdout, "latin1");
  expect(compiled(source).entries).toHaveLength(paths.length);
  expect(unlikeTic(context, source)).toEqual([]);
});

test.for([
  ["parameters and padding", "t|a test:\\\n\t:cm=5*\\E[%i%r%d;%2H:ch=\\E%+ %.:cv=%>ab%3%n%B%D:\n"],
  ["tc= and a cancel", "t|a test:co#132:am@:tc=u:\nu|another test:am:bs:co#80:li#24:pt:\n"],
  ["obsolete names", "t|a test:bc=^H:nl=^J:ko=ho,dc:ho=\\EH:dc=\\EP:dC#9:ug#1:ML=a:MT:\n"],
])("termcap with %s gives tic's bytes", ([, source], context) => {
  expect(unlikeTic(context, source)).toEqual([]);
});

test("no capability in the system's database, or in today's terminals, is taken for a typo", (context) => {
  const sources = systemFiles(context).map(({ bytes }) => decompile(decode(bytes)));
  sources.push(
    "t|a test, Tc, Su, fullkbd, setrgbf=a, setrgbb=a, Setulc=a, Sync=a, kp5=a, Smol=a, setal=a, Rect=a, Cs=a,",
  );
  expect(
    sources.flatMap((source) => compiled(source).warnings).filter((each) => /did you mean|comma/.test(each)),
  ).toEqual([]);
});

test("a value that swallows the next line's capability gets a warning", (context) => {
  const source = "t|a test,\n\tsmso=\\E[7m\n\trmso=\\E[m,\n";
  expect(unlikeTic(context, source)).toEqual([]);
  expect(compiled(source).warnings).toEqual([expect.stringMatching(/comma.*rmso|rmso.*comma/)]);
});

test.each([
  ["t|a test,\n\tam,\u00a0cols#80,\n", "no-break space"],
  ["t|a test,\n\tam,\u200bcols#80,\n", "U+200B"],
  ["t|a test,\n\tcols#é,\n", "é"],
])("a message about %j names the character", (source, words) => {
  const { message } = errorOf(() => compile(source, { strict: true }));
  expect(message).toContain(words);
  expect(message).not.toMatch(/[ÃÂ]/);
});
