import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, decode, decompile, encode } from "termcodec";
import { expect, test } from "vitest";
import { entry, errorOf, folder, meaning, termcodec, toHex } from "../support/helpers.js";
import { ADM3A } from "../support/manual.js";
import { sample, systemFiles, tic } from "../support/outside.js";

function contents(root) {
  const paths = readdirSync(root).flatMap((letter) =>
    readdirSync(join(root, letter)).map((name) => join(letter, name)),
  );
  return Object.fromEntries(paths.map((path) => [path, toHex(readFileSync(join(root, path)))]));
}

function compilesAsTic(context, source) {
  const [ours, theirs] = [folder(), contents(tic(context, source))];
  expect(termcodec(["compile", source, "-o", ours]).status).toBe(0);
  const made = contents(ours);
  expect(Object.keys({ ...made, ...theirs }).filter((path) => made[path] !== theirs[path])).toEqual([]);
  return ours;
}

function warningsOf(source, options) {
  const warnings = [];
  compile(source, { ...options, onWarning: ({ message }) => warnings.push(message) });
  return warnings;
}

test("ncurses' whole source compiles to tic's bytes, under tic's names", (context) => {
  const source = sample(context, "source/terminfo.src");
  compilesAsTic(context, source);
  expect(compile(readFileSync(source))).toHaveLength(1887);
});

test.for([
  [
    "escapes",
    String.raw`a|b c, bel=\E\e\a\b\f\l\n\r\t\s\\\^\,\:\0\000\17\0177\377^A^a^?^@^[^^%^x%%^y, cr=, ff=a b ,`,
  ],
  ["numbers", "a|b c, cols#0x1F, it#010, lines#0, Xn#32767,"],
  ["32-bit numbers", "a|b c, cols#32768, Xn#70000,"],
  ["comments and continuations", "# one\na|b c,\n# two\n\n\tbel=a\n\t  b\\\n\tc, .cr=\\,x, .am,\n\txenl,"],
  ["commas in a description", "a|b|c, d, and e,\n\tam,\nf|g\\, h,\n\tam,\nsolo,\n\tam,\ni|j k, XT, Xn#3, am,"],
  ["repeats and cancels", "a|b c, cols#1, cols#2, bel=a, bel@, cr@, cr=b, am@, ncv@,  Xs@, Xb, Xb@,"],
  ["long names and IBM's", "a|b c, columns#3, cursor_address=x, font0=a, kbtab=b,"],
  ["constants", String.raw`a|b c, cup=%{32}%{0x41}%{010}%{39}%{92}%{127}\\%{33}, Xs=%{32},`],
  [
    "box characters",
    "a|b c, box1=abcdefghijk,\nb|c d, box1=ab, acsc=zz,\nc|d e, smacs=a, rmacs=b,\nd|e f, use=c, rmacs@,\ne|f g, use=c, acsc@,",
  ],
  [
    "use",
    "a|b c, cols#1, use=b, bel@, use=c,\nb|c d, it#2, cr@, use=d,\nc|d e, it#3, cr=x, am, ff=y,\nd|e f, bel=z, lines#4,",
  ],
  [
    "extended use",
    "a|b c,\n\tXT, Xn#3, Xs=x,\nb|c d,\n\tXT@, Xn@, Xs@, use=a,\nc|d e, use=b,\nd|e f, use=b, use=a,",
  ],
  ["only valueless names", "a|b c,\n\tXs@,\nb|c d, am, use=a,\nc|d e,\n\tXb, Xb@,\nd|e f, am, use=c,"],
  [
    "more than 4,096 bytes",
    `a|b c, ${["u0", "u1", "u2", "u3", "u4"].map((name) => `\n\t${name}=${"x".repeat(900)},`).join("")}`,
  ],
])("%s compile as with tic", ([, source], context) => {
  compilesAsTic(context, join(folder({ source: `${source}\n` }), "source"));
});

test("with literal, the manual's adm3a compiles to its 345 bytes", () => {
  const source = String.raw`adm3a|lsi adm3a, am, cols#80, lines#24, bel=^G, clear=\032$<1>, cr=^M, cub1=^H, cud1=^J,
    cuf1=^L, cup=\E=%p1%{32}%+%c%p2%{32}%+%c, cuu1=^K, home=^^, ind=^J,`;
  expect(encode(compile(source, { literal: true })[0])).toEqual(ADM3A);
  expect(compile(source)[0].strings.cup).toBe("\x1b=%p1%' '%+%c%p2%' '%+%c");
});

test("the manual's adm3a source compiles to the manual's bytes", (context) => {
  expect(encode(compile(readFileSync(sample(context, "manual/adm3a.ti")), { literal: true })[0])).toEqual(ADM3A);
});

test("literal makes none of the changes that tic makes to an entry", () => {
  const [typed] = compile("t|a test, am@, XT@, font0=a, box1=b, smacs=c, rmacs=d, use=u,\nu, XT,", {
    literal: true,
  });
  expect(typed).toEqual(
    entry({ booleans: { am: null, XT: null }, strings: { font0: "a", box1: "b", smacs: "c", rmacs: "d" } }),
  );
});

test("compile does not repeat two known faults of tic", () => {
  expect(decode(encode(compile("t, Foo#70000,")[0])).numbers).toEqual({ Foo: 70000 });
  expect(encode(compile(`t, X=${"x".repeat(4096)},`)[0])[1]).toBe(2);
});

test("use= looks in the source, then asks the resolver", () => {
  const resolve = (name) => (name === "t" ? entry({ numbers: { cols: 80, lines: 24 } }) : undefined);
  expect(compile("t, cols#132, use=t,", { resolve })[0].numbers).toEqual({ cols: 132, lines: 24 });
  const files = [
    { file: "a", source: "a, use=t," },
    { file: "b", source: "t, it#8," },
  ];
  expect(compile(files, { resolve })[0].numbers).toEqual({ it: 8 });
});

test("one run reports every error, with its place and its line", () => {
  const source =
    "a|b c,\n\tcols#8o, am=x, bel=\\q\\400,\n\tuse=none, lines#2147483648,\nb, use=c,\nc, use=b,\ncols#80,\nd,\n\tam xenl,\n";
  let error;
  try {
    compile([{ file: "my.ti", source }], { strict: true });
  } catch (caught) {
    error = caught;
  }
  expect(error.diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`)).toEqual([
    '2:7 expected a decimal, octal or hex number from 0 to 2147483647 for cols, found "8o"',
    "2:11 am is a boolean, but is written as a string",
    "2:21 \\q is not a valid escape",
    "2:23 \\400 is not a valid escape",
    '3:2 no entry is named "none"',
    '3:18 expected a decimal, octal or hex number from 0 to 2147483647 for lines, found "2147483648"',
    '5:4 a use= loop: "b" -> "c" -> "b"',
    '6:5 a terminal\'s name cannot hold "#"; if these are capabilities, indent the line with a tab',
    '8:5 expected a comma after am, found "x"',
  ]);
  expect(error.message).toContain(
    "my.ti:2:11: error: am is a boolean, but is written as a string\n   cols#8o, am=x, bel=\\q\\400,\n            ^",
  );
});

test.each([
  ["a mistake", "t, clos#80, setfa=a, Smulx=a, kDN=a, Frobnicate,", ["did you mean cols?", "did you mean setaf?"]],
  ["a capability in the description", "t|a b, XT, am,", ["part of the description"]],
  ["a repeated name", "t, am,\nt, bw,", ["the later entry is used"]],
  ["a cancel that tic forgets", "t, XT@, use=u,\nu, XT,", ["stays set"]],
  ["a missing last comma", "t, bel=a", ["no comma after bel"]],
  ["a long names field", `t|${"x".repeat(126)},`, ["129 bytes"]],
  ["a large entry", `t, u0=${"x".repeat(4096)},`, ["term(5) allows 4096"]],
])("%s gets a warning", (_name, source, warnings) => {
  expect(warningsOf(source)).toEqual(warnings.map((words) => expect.stringContaining(words)));
});

const chain = (length, step) =>
  Array.from({ length }, (_, i) => `t${i}, ${i + step in Array(length).fill() ? `use=t${i + step},` : ""}`).join(
    "\n",
  );

test.each([
  ["a compiled entry", ADM3A, {}, "unsupported", "compiled entry"],
  ["a long names field, if strict", `t|${"x".repeat(126)},`, { strict: true }, "limit", "129 bytes"],
  ["a large entry, if strict", `t, u0=${"x".repeat(4096)},`, { strict: true }, "limit", "4096"],
  ["an entry that no variant holds", `t, u0=${"x".repeat(40000)},`, {}, "limit", "cannot be stored"],
  ["use= too deep, forward", chain(300, 1), {}, "limit", "200 deep"],
  ["use= too deep, backward", chain(300, -1), {}, "limit", "200 deep"],
  ["too many use=", `t, ${"use=u,".repeat(65)}\nu,`, {}, "limit", "64 use="],
  ["too much text", new Uint8Array((64 << 20) + 1), {}, "limit", "67108864"],
])("%s is refused", (_name, source, options, code, words) => {
  expect(errorOf(() => compile(source, options))).toMatchObject({ code, message: expect.stringContaining(words) });
});

const CLEAN = "# é\nt|un café,\n\tam, cols#80,\n\tbel=a\n\t    é,\n";

test.each([
  ["UTF-8", Buffer.from(CLEAN)],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["a BOM", Buffer.from(`\ufeff${CLEAN}`)],
  ["UTF-16LE", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16()],
  ["UTF-16 with no BOM", Buffer.from(CLEAN, "utf16le")],
  ["spaces for tabs", CLEAN.replaceAll("\t", "    ")],
  ["trailing blanks", CLEAN.replaceAll("\n", " \t\n")],
  ["no last newline", CLEAN.trimEnd()],
])("a file with %s gives the same entry", (_name, source) => {
  expect(compile(source)).toEqual([
    {
      names: ["t", "un caf\xc3\xa9"],
      booleans: { am: true },
      numbers: { cols: 80 },
      strings: { bel: "a\xc3\xa9" },
    },
  ]);
});

test("bytes above 127 in source text are stored unchanged", () => {
  expect(compile(Buffer.from("t, bel=\x9b\xa0\n\t\x85\xff,", "latin1"))[0].strings.bel).toBe("\x9b\xa0\x85\xff");
});

test("decompile writes names and values in readable notation", () => {
  const shown = entry({
    booleans: { XT: true, am: true },
    numbers: { cols: 80, Xn: null },
    strings: { bel: " \x1b\x07%\x07,^%^\x9b " },
  });
  expect(decompile(shown)).toBe(
    "t|a test,\n\tam, XT,\n\tcols#80, .Xn#0, Xn@,\n\tbel=\\s\\E^G%\\007\\,\\^%^\\233\\s,\n",
  );
  expect(decompile(entry({ booleans: { am: true, bw: null } }), { onePerLine: true, long: true })).toBe(
    "t|a test,\n\tauto_right_margin,\n\tauto_left_margin@,\n",
  );
  expect(errorOf(() => decompile(entry({ strings: { bel: "€" } }))).path).toBe("strings.bel");
});

test.for([{}, { onePerLine: true, long: true }])(
  "we and tic read every system entry's source back, with %j",
  (options, context) => {
    const entries = systemFiles(context).map(({ bytes }) => meaning(decode(bytes)));
    const source = entries.map((each) => decompile(each, options)).join("");
    expect(compile(source, { literal: true }).map(meaning)).toEqual(entries);
    const output = tic(context, join(folder({ source }), "source"));

    expect(entries.map(({ names: [name] }) => meaning(decode(readFileSync(join(output, name[0], name)))))).toEqual(
      entries,
    );
  },
);
