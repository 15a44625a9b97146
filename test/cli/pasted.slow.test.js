// The commands that people paste from ncurses' world.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "termcodec";
import { expect, test } from "vitest";
import { BIN, entry, folder, run, termcodec, toHex } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

test("infocmp -x | compile -x - writes to TERMINFO, and prints that path", (context) => {
  systemFiles(context);
  const input = run(tool(context, "infocmp"), ["-x"], { env: { TERM: "xterm-256color" } }).stdout;
  const [ours, theirs] = [folder(), folder()];
  const { status, stdout, stderr } = termcodec(["compile", "-x", "-"], { input, env: { TERMINFO: ours } });
  run("tic", ["-x", "-"], { input, env: { TERMINFO: theirs } });
  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining(ours)]);
  expect(toHex(readFileSync(join(ours, "x/xterm-256color")))).toBe(
    toHex(readFileSync(join(theirs, "x/xterm-256color"))),
  );
});

test("compile -xe writes only the named entries, to ~/.terminfo if TERMINFO is not writable", () => {
  const cwd = folder({ s: "a, use=c,\nb|bee|a test, use=c,\nc, am,\n" });
  const env = { TERMINFO: "/dev/null/x", HOME: cwd };
  expect(termcodec(["compile", "-xe", "a,bee", "s"], { cwd, env }).status).toBe(0);
  expect(readdirSync(join(cwd, ".terminfo"))).toEqual(["a", "b"]);
  expect(termcodec(["compile", "-xe", "d", "s"], { cwd, env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"d"'),
  });
});

test("an entry for macOS keeps its extended capabilities, with 16-bit numbers", (context) => {
  systemFiles(context);
  const cwd = folder();
  expect(
    termcodec(["convert", "tmux-256color", "mac", "--format", "extended", "--lossy", "--folders", "hex"], { cwd })
      .status,
  ).toBe(0);
  const bytes = readFileSync(join(cwd, "mac/74/tmux-256color"));
  const original = decode(readFileSync("/lib/terminfo/t/tmux-256color"));
  expect(bytes.readUInt16LE()).toBe(0o432);
  expect(decode(bytes)).toEqual({ ...original, numbers: { ...original.numbers, pairs: 32767 } });
});

test.each([
  ["show", "vt100"],
  ["decode", "vt100"],
  ["diff", "vt100", "vt100"],
  ["get", "-T", "vt100", "cols"],
])("%s -A looks in one database alone", (command, ...rest) => {
  const cwd = folder({
    "mine/v/vt100": encode(entry({ names: ["vt100"], numbers: { cols: 77 } })),
    "empty/.keep": "",
  });
  expect(termcodec([command, "-A", "mine", ...rest], { cwd })).toMatchObject({
    status: 0,
    stdout: command === "diff" ? "" : expect.stringContaining("77"),
  });
  expect(termcodec([command, "-A", "empty", ...rest], { cwd })).toMatchObject({
    stdout: "",
    stderr: expect.stringContaining('no entry for "vt100"'),
  });
});

test.for([["setaf 1 0 0"], ["bold setaf 2"], ["-x clear"], ["clear"], ["cup 1 2 el"]])(
  "get %s prints what tput does",
  ([line], context) => {
    systemFiles(context);
    const options = { env: { TERM: "xterm-256color" } };
    const { stdout } = run(tool(context, "tput"), line.split(" "), options);
    expect(stdout).not.toBe("");
    expect(termcodec(["get", ...line.split(" ")], options).stdout).toBe(stdout);
  },
);

test("get cols takes the width from the terminal on standard input", (context) => {
  systemFiles(context);
  tool(context, "stty");
  const script = `stty cols 132 rows 50; echo $('${process.execPath}' '${BIN}' get cols 2>/dev/null)`;
  expect(
    run(tool(context, "script"), ["-qec", script, "/dev/null"], { env: { TERM: "xterm" } }).stdout.trim(),
  ).toBe("132");
});

test.for([
  [["show", "xterm-256colour"], "xterm-256color"],
  [["get", "-T", "xterm", "colums"], "columns"],
  [["tic", "-x", "a"], "termcodec compile"],
  [["tput", "cols"], "termcodec get"],
  [["infocmp"], "termcodec show"],
])("%j prints a hint at what to do instead", ([args, words], context) => {
  systemFiles(context);
  const { status, stderr } = termcodec(args);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining(words)]);
  expect(stderr).not.toMatch(/homebrew|unexpected/);
});

test("show on a hashed file says what it is, and what to run", () => {
  const cwd = folder({ s: "t|a test, am,\n" });
  termcodec(["compile", "s", "-o", "x.db"], { cwd });
  expect(termcodec(["show", "x.db"], { cwd }).stderr).toMatch(/hashed.*termcodec list x.db/s);
});

test("compile shows its progress into a hashed file on a terminal", (context) => {
  const cwd = folder({ s: Array.from({ length: 30_000 }, (_, i) => `t${i}|a test, am,\n`).join("") });
  const { stdout } = run(
    tool(context, "script"),
    ["-qec", `'${process.execPath}' '${BIN}' compile s -o x.db`, "/dev/null"],
    { cwd },
  );
  expect([existsSync(join(cwd, "x.db")), stdout]).toEqual([true, expect.stringMatching(/\r[^\n]*\d+ of \d+/)]);
});

test.each([
  [{ strings: { cols: "80" } }, "cols"],
  [{ strings: { bel: "\\E[m" } }, "\\E"],
  [{ numbers: { columns: 80 } }, "cols"],
])("a likely mistake in JSON is named: %j", (parts, words) => {
  const cwd = folder({ "e.json": JSON.stringify({ names: ["t", "a test"], ...parts }) });
  expect(termcodec(["encode", "e.json", "-o", "out"], { cwd }).stderr).toContain(words);
});
