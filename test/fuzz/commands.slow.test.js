import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "termcodec";
import { codec, toJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { partSchema } from "../../src/formats/png/index.ts";
import { BIN, folder, meaning, outcome, ROOT, run, termcodec, toHex } from "../support/helpers.js";
import { STANDARD } from "../support/in-process-reader.js";
import { filesUnder, tool } from "../support/outside.js";

function corpus(...args) {
  const root = folder();
  expect(termcodec(["fuzz", "corpus", "-o", root, ...args]).status).toBe(0);
  const { cases } = JSON.parse(readFileSync(join(root, "manifest.json")));
  return { root, cases: cases.map((each) => ({ ...each, bytes: readFileSync(join(root, each.file)) })) };
}

test("a corpus has 200 files, each with its verdict and meaning, and depends only on the seed", () => {
  const { root, cases } = corpus();
  expect(readdirSync(join(root, "cases"))).toHaveLength(200);
  expect(cases[0].file).toBe("cases/0001-valid-legacy");
  expect(new Set(cases.map((each) => each.verdict))).toEqual(new Set(["valid", "tolerated", "damaged"]));
  for (const { bytes, verdict, expected } of cases) {
    const { value } = outcome(() => meaning(decode(bytes, { strict: verdict === "valid" })));
    expect([value, value === undefined]).toEqual([expected, verdict === "damaged"]);
  }
  const hexes = (made) => made.map(({ bytes }) => toHex(bytes));
  expect(hexes(corpus().cases)).toEqual(hexes(cases));
  expect(hexes(corpus("--seed", "2").cases)).not.toEqual(hexes(cases));
});

test("a corpus replaces an earlier corpus, but no other files", () => {
  const cwd = folder({ "mine/manifest.json": "{}" });
  for (const count of ["9", "3"]) termcodec(["fuzz", "corpus", "-o", "out", "--count", count], { cwd });
  expect(filesUnder(join(cwd, "out"))).toHaveLength(6);
  expect(termcodec(["fuzz", "corpus", "-o", "mine"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "mine/manifest.json"), "utf8")).toBe("{}");
});

test("any schema gives a corpus", () => {
  const { cases } = corpus("--count", "60", "--schema", join(folder({ s: JSON.stringify(partSchema) }), "s"));
  expect(cases.map((each) => each.file)).toContainEqual(expect.stringContaining("damaged-wrong-checksum-crc"));
  for (const { bytes, expected } of cases)
    expect(outcome(() => toJson(codec(partSchema).decode(bytes))).value).toEqual(expected);
});

test("AFL++ takes the corpus and the dictionary as they are", (context) => {
  const { root } = corpus();
  const cwd = folder({
    "target.c": '#include <stdio.h>\nint main(void) { return getchar() == 0x1a ? puts("terminfo") < 0 : 1; }\n',
  });
  expect(run(tool(context, "afl-clang-fast"), ["-o", "target", "target.c"], { cwd }).status).toBe(0);
  const env = {
    AFL_SKIP_CPUFREQ: "1",
    AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES: "1",
    AFL_NO_AFFINITY: "1",
    AFL_NO_UI: "1",
  };
  const args = [
    "-i",
    join(root, "cases"),
    "-x",
    join(root, "tokens.dict"),
    "-o",
    "out",
    "-E",
    "100",
    "-t",
    "5000",
    "--",
    "./target",
  ];
  const { status, stdout } = run(tool(context, "afl-fuzz"), args, { cwd, env });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Loaded \d+ extra tokens/);
  expect(stdout).not.toMatch(/Malformed|Invalid/);
});

function fuzz(args, command, files = {}) {
  const cwd = folder({ "names.json": JSON.stringify(STANDARD), ...files });
  return { cwd, ...termcodec(["fuzz", "run", ...args, "--", ...command], { cwd }) };
}

const reader = (mistake) => [process.execPath, join(ROOT, "test/support/reader.cjs"), mistake, "names.json"];

test("a reader's mistake is reported, and the saved command reproduces it", (context) => {
  const { cwd, status, stdout } = fuzz(
    ["--runs", "4", "--compare", "-o", "it's here"],
    [...reader("16-bit"), "{}"],
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/^differs: numbers\.\w+: expected \d+, found/m);
  const { reproduce, expected } = JSON.parse(readFileSync(join(cwd, "it's here/differs-1/finding.json")));
  expect(stdout).toContain(reproduce);
  const again = JSON.parse(run(tool(context, "sh"), ["-c", reproduce], { cwd }).stdout);
  expect(again.names).toEqual(expected.names);
  expect(again.numbers).not.toEqual(expected.numbers);
});

test("a correct reader on standard input has no findings", () => {
  const { cwd, status, stdout } = fuzz(["--runs", "40", "--compare"], reader("none"));
  expect([status, stdout, readdirSync(cwd)]).toEqual([0, "40 runs with seed 1: 0 findings\n", ["names.json"]]);
});

test("TERMINFO and TERM are set, and no shell reads the command", (context) => {
  const script = 'test "$0" = \'$(touch x); y\' && test -f "$TERMINFO/f/$TERM"';
  expect(fuzz(["--runs", "3"], [tool(context, "sh"), "-c", script, "$(touch x); y"]).status).toBe(0);
  expect(fuzz([], ["./no-such-reader"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot run"),
  });
});

test("a crash is reported, even on a damaged file", (context) => {
  const { status, stdout } = fuzz(
    ["--runs", "80"],
    [tool(context, "sh"), "-c", 'test "$(wc -c < "$0")" -gt 3 || kill -SEGV $$', "{}"],
  );
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^crash: SIGSEGV\n {2}on a damaged file of 0 bytes/)]);
});

/** A zombie has ended, though a container's first process may never collect it. */
const isAlive = (pid) => /^[^Z]/.test(run("ps", ["-o", "stat=", "-p", pid]).stdout.trim());
const HANG = ["sh", "-c", "sleep 300 & echo $! >> pids; wait"];
const pidsIn = (cwd) =>
  existsSync(join(cwd, "pids")) ? readFileSync(join(cwd, "pids"), "utf8").split("\n").slice(0, -1) : [];

test("a hang is reported, and the reader's child processes are killed", async (context) => {
  tool(context, "ps");
  const { cwd, stdout } = fuzz(["--runs", "2", "--timeout", "300"], HANG);
  expect(stdout).toMatch(/^hang: /);
  expect(pidsIn(cwd).length).toBeGreaterThan(0);
  await expect.poll(() => pidsIn(cwd).filter(isAlive)).toEqual([]);
});

test("an interrupted run kills the reader and its children", async (context) => {
  tool(context, "ps");
  const cwd = folder();
  const child = spawn(process.execPath, [BIN, "fuzz", "run", "--timeout", "100000", "--", ...HANG], { cwd });
  await expect.poll(() => pidsIn(cwd).length, { timeout: 60_000 }).toBe(2);
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(130);
  await expect.poll(() => pidsIn(cwd).filter(isAlive)).toEqual([]);
});

test("blessed's reader fails on 32-bit numbers", () => {
  const { status, stdout } = fuzz(
    ["--runs", "4", "--compare"],
    [process.execPath, join(ROOT, "examples/blessed-reader.cjs"), "{}"],
  );
  expect([status, stdout]).toEqual([1, expect.stringMatching(/on a valid file of \d\d bytes \(32-bit/)]);
});
