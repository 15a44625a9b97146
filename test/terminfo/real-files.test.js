import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { capabilities, decode, encode } from "termcodec";
import { expect, test } from "vitest";
import { entry, errorOf, folder, meaning, run, toHex } from "../support/helpers.js";
import {
  allSystemFiles,
  cProgram,
  filesUnder,
  ncursesReads,
  sample,
  systemFiles,
  tool,
} from "../support/outside.js";

function readAsNcursesDoes(context, files) {
  const theirs = ncursesReads(
    context,
    files.map(({ bytes }) => bytes),
  );
  for (const [i, { path, bytes }] of files.entries()) {
    expect(meaning(decode(bytes)), path).toEqual(theirs[i]);
  }
}

function reencodeExactly(files) {
  for (const { path, bytes } of files)
    expect(toHex(encode(JSON.parse(JSON.stringify(decode(bytes))))), path).toBe(toHex(bytes));
}

test("every system entry re-encodes exactly, also through JSON", (context) => {
  reencodeExactly(systemFiles(context));
});

test("every system entry means what ncurses says", (context) => {
  readAsNcursesDoes(context, systemFiles(context));
});

test("every sample from other compilers re-encodes exactly, and means what ncurses says", (context) => {
  const paths = ["manual", "real"]
    .flatMap((name) => filesUnder(sample(context, name)))
    .filter((path) => !/\.(ti|tsv)$/.test(path));
  expect(paths.length).toBeGreaterThan(20);
  const files = paths.map((path) => ({ path, bytes: readFileSync(path) }));
  reencodeExactly(files);
  readAsNcursesDoes(context, files);
});

test("strict decoding refuses only the twelve long names fields", (context) => {
  const refused = allSystemFiles(context).filter(({ bytes }) => errorOf(() => decode(bytes, { strict: true })));
  expect(refused.map(({ path }) => basename(path).slice(0, 4))).toEqual(Array(12).fill("tvi9"));
});

test("the capability table is libtinfo's", (context) => {
  const ours = Object.entries(capabilities).flatMap(([kind, rows]) =>
    rows.map((row) => `${kind} ${row.join(" ")}`),
  );
  expect(ours).toHaveLength(497);
  expect(ours).toEqual(
    run(cProgram(context, "capability-names", ["-ltinfo"], "libncurses-dev"), [])
      .stdout.trimEnd()
      .split("\n"),
  );
});

const twoLetters = (i) => String.fromCharCode(0x41 + (i >> 5), 0xc0 + (i & 31));

test("ncurses reads back what tic gets wrong", (context) => {
  const many = (count, name, value) =>
    Object.fromEntries(Array.from({ length: count }, (_, i) => [name(i), value]));
  const entries = [
    entry({ numbers: { Foo: 70000 } }),
    entry({ strings: many(50, (i) => `X${i}`, "x".repeat(100)) }),
    entry({ strings: { X: "x".repeat(4092) } }),
    entry({ strings: many(1023, twoLetters, null) }),
    entry({ strings: many(1024, twoLetters, null) }),
    entry({ strings: { cbt: "x".repeat(32000) } }),
  ];
  const files = entries.map((each) => encode(each));
  expect(files.map((bytes) => bytes[1])).toEqual([2, 2, 1, 1, 2, 1]);
  expect(ncursesReads(context, files)).toEqual(entries);
  const env = { TERMINFO: folder({ "t/t": files[0] }) };
  expect(run(tool(context, "tput"), ["-Tt", "Foo"], { env }).stdout).toBe("70000\n");
});
