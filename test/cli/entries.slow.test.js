import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "termcodec";
import { bytes, struct, u8, u64le } from "termcodec/engine";
import { expect, test } from "vitest";
import { BIN, entry, folder, fromHex, latin1, ROOT, run, termcodec } from "../support/helpers.js";
import { ADM3A, TTY37 } from "../support/manual.js";
import { systemFiles, tool } from "../support/outside.js";

const COMMANDS = [
  "decode",
  "encode",
  "inspect",
  "check",
  "list",
  "which",
  "convert",
  "compile",
  "show",
  "diff",
  "get",
  "fuzz corpus",
  "fuzz run",
  "fuzz replay",
];

test("--version prints the version, and each --help has examples", () => {
  expect(termcodec(["--version"]).stdout).toBe(`${JSON.parse(readFileSync(join(ROOT, "package.json"))).version}\n`);
  for (const command of COMMANDS) {
    expect(termcodec([...command.split(" "), "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  termcodec ${command}`),
    });
  }
  for (const command of ["", ...COMMANDS])
    expect(termcodec([...command.split(" ").filter(Boolean), "--help"]).stdout).not.toMatch(/.{81}/);
});

test.each([
  [[]],
  [["frob"]],
  [["decode", "--frob"]],
  [["encode"]],
  [["encode", "-", "--format", "huge"]],
  [["fuzz", "corpus", "-o", "x", "--count", "0"]],
])("%j is bad usage", (args) => {
  expect(termcodec(args)).toMatchObject({ status: 2, stdout: "" });
});

test.each([
  [["decode", "./none"], "no such file"],
  [["decode", "none"], 'no file "none", and no entry for "none"'],
  [["decode"], "TERM is not set"],
  [["decode", "/dev/zero"], "not compiled terminfo"],
  [["show", "./."], "is a folder"],
  [["decode", "text"], "terminfo source"],
  [["encode", "text"], "not valid JSON"],
  [["encode", "comma.json"], "line 2, column 1"],
  [["encode", "extra.json"], 'string: an entry has no such section; did you mean "strings"?'],
  [["encode", "good.json", "-o", "none/out"], '"none/out": no such file'],
])("%j is reported as bad input, with no stack trace", (args, words) => {
  const files = {
    text: "t|a test,\n",
    "comma.json": '{"a": 1,\n}',
    "good.json": JSON.stringify(entry()),
    "extra.json": JSON.stringify({ ...entry(), string: {} }),
  };
  const { status, stdout, stderr } = termcodec(args, { cwd: folder(files) });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at |unexpected failure/m);
});

test.each([
  ["as it is", (json) => json],
  ["with a BOM and CRLF", (json) => `\ufeff${json.replaceAll("\n", "\r\n")}`],
  ["as UTF-16", (json) => Buffer.from(`\ufeff${json}`, "utf16le")],
])("encode gives back the file from decode's JSON, saved %s", (_name, save) => {
  const cwd = folder({ "t.json": save(termcodec(["decode", "-"], { input: TTY37 }).stdout) });
  expect(termcodec(["encode", "t.json", "-o", "out"], { cwd }).status).toBe(0);
  expect(new Uint8Array(readFileSync(join(cwd, "out")))).toEqual(TTY37);
});

test("encode leaves the old file if it fails, and takes --format", () => {
  const cwd = folder({ out: "old" });
  const input = JSON.stringify(entry({ numbers: { pairs: 65536 } }));
  expect(termcodec(["encode", "-", "-o", "out", "--format", "legacy"], { cwd, input }).stderr).toContain(
    "numbers.pairs",
  );
  expect([readdirSync(cwd), readFileSync(join(cwd, "out"), "utf8")]).toEqual([["out"], "old"]);
  expect(
    termcodec(["encode", "-", "--format", "wide"], { input: JSON.stringify(entry()) }).stdout.slice(0, 2),
  ).toBe("\x1e\x02");
});

test.for(["hex", "b64"])("ncurses takes the TERMINFO that --as %s prints", (as, context) => {
  const input = JSON.stringify(entry({ numbers: { colors: 5 }, strings: { bel: "\xfb\xef\xff\xfb\xef\xff" } }));
  const env = { TERMINFO: termcodec(["encode", "-", "--as", as], { input }).stdout.trim(), TERM: "t" };
  expect(run(tool(context, "tput"), ["colors"], { env }).stdout).toBe("5\n");
  expect(JSON.parse(termcodec(["decode"], { env }).stdout).numbers).toEqual({ colors: 5 });
});

test("inspect names sections, fields, capabilities and values", () => {
  const { stdout } = termcodec(["inspect", "-"], {
    input: encode(entry({ booleans: { XT: true }, strings: { cr: "\r", Se: "\x1b[q" } })),
  });
  expect(stdout).toMatch(/^header\n {2}0000 {2}1a 01 +magic +0432$/m);
  expect(stdout).toMatch(/^string offsets\n.* cbt \.\. bel +absent \(2\)\n.* 00 00 +cr +0$/m);
  expect(stdout).toMatch(/^extended booleans\n.* 01 +XT +present$/m);
  expect(stdout).toMatch(/^extended string table\n.* 1b 5b 71 00 +Se +\\E\[q$/m);
});

test("inspect shows what it can of a damaged file, and marks the failing byte", () => {
  const bad = termcodec(["inspect", "-"], { input: ADM3A.with(0x38, 0xf0) });
  expect(bad).toMatchObject({ status: 1, stderr: expect.stringContaining("strings.cup at byte 56") });
  expect(bad.stdout).toMatch(/ {2}0038 {2}f0 00 +cup +240\n {8}\^\^ expected an offset below 49/);
  expect(termcodec(["inspect", "-"], { input: ADM3A.subarray(0, 302) }).stdout).toMatch(
    /0d 00 +cr +\\r\n.*1a 24.*\n.*end of file\)\n +\^\^ expected 49 bytes, found 6/,
  );
});

test("control bytes are escaped in all that is printed for people", () => {
  const hostile = encode(
    entry({ names: ["t", "a\x1b]0;x\x07\x9b\xc2\x9b"], strings: { "X\x1b\x9b": "\x1b\x7f\x9b" } }),
  );
  const cwd = folder({
    "db/t/t": hostile,
    "db/x/x\x1b[2J": hostile.subarray(0, 30),
    plain: ADM3A,
    "bad.ti": "t,\n\tcols#\x1b[2J,\n",
  });
  const commands = [
    "decode db/t/t",
    "inspect db/t/t",
    "show db/t/t",
    "diff db/t/t plain",
    "list db",
    "list db --json",
    "check db",
    "compile bad.ti -o out",
    "convert db out --format legacy --lossy",
    "which \x1b[2J",
    "\x1b[2J",
  ];
  for (const command of commands) {
    const { stdout, stderr } = termcodec(command.split(" "), { cwd });
    expect(stdout + stderr, command).toMatch(/\\(033|u001b)/);
    expect(stdout + stderr, command).not.toMatch(/[^\P{Cc}\t\n]/u);
  }
});

test("colour and progress show only on a terminal, and colour never under NO_COLOR", (context) => {
  const cwd = folder({ adm3a: ADM3A });
  const onTerminal = (command, env) =>
    run(tool(context, "script"), ["-qec", `'${process.execPath}' '${BIN}' ${command}`, "/dev/null"], { cwd, env })
      .stdout;
  expect(onTerminal("inspect adm3a", { TERM: "xterm" })).toContain("\x1b[1mheader");
  expect(onTerminal("inspect adm3a", { TERM: "xterm", NO_COLOR: "1" })).toMatch(/^header\r\n[^\x1b]*$/);
  expect(onTerminal("check adm3a", { TERM: "xterm" })).toContain("\rchecking 1");
  expect(termcodec(["check", "adm3a"], { cwd }).stderr).toBe("");
});

test("a closed output pipe causes no error message", (context) => {
  tool(context, "head");
  const cwd = folder({ big: encode(entry({ strings: { cbt: "\x01".repeat(30000) } })) });
  const piped = run(
    tool(context, "bash"),
    ["--norc", "-o", "pipefail", "-c", '"$0" "$1" decode big | head -c 1', process.execPath, BIN],
    { cwd },
  );
  expect(piped).toEqual({ status: 0, stdout: "{", stderr: "" });
});

test("check reports each error and warning, and prints the totals", () => {
  const cwd = folder({
    "db/README": "Some words about this folder.\n",
    "db/a/adm3a": ADM3A,
    "db/c/cut": ADM3A.subarray(0, 100),
    "db/l/long": encode(entry({ names: ["long", "x".repeat(130)] }), { strict: false }),
    "db/w/wide": encode(entry({ numbers: { pairs: 65536 }, strings: { cbt: "x".repeat(5000) } })),
  });
  symlinkSync("adm3a", join(cwd, "db/a/alias"));
  symlinkSync("..", join(cwd, "db/a/up"));
  const { status, stdout } = termcodec(["check", "db", "./none"], { cwd });
  expect(status).toBe(1);
  const lines = [
    "db/c/cut: error: strings.",
    "db/l/long: warning: the entry has a names field of 136",
    "db/w/wide: warning: the entry has 32-bit",
    "db/w/wide: warning: the entry has 5085 bytes",
    "./none: error: no such file",
    "4 entries checked, 2 errors, 3 warnings, 1 text file skipped",
  ];
  expect(stdout.trimEnd().split("\n")).toEqual(lines.map((line) => expect.stringContaining(line)));
  expect([[], ["--strict"]].map((flags) => termcodec(["check", ...flags, "db/l"], { cwd }).status)).toEqual([0, 1]);
});

test("show prints an entry, and diff lists what differs between two", () => {
  const cwd = folder({
    a: encode(entry({ booleans: { am: true }, numbers: { cols: 80, it: 8 } })),
    b: encode(entry({ numbers: { cols: null, it: 8 }, strings: { Se: "\x1b" } })),
  });
  expect(termcodec(["show", "-1", "--long", "a"], { cwd }).stdout).toBe(
    "t|a test,\n\tauto_right_margin,\n\tcolumns#80,\n\tinit_tabs#8,\n",
  );
  expect(termcodec(["diff", "a", "b"], { cwd })).toMatchObject({
    status: 1,
    stdout: "--- a\n+++ b\n-am\n-cols#80\n+cols@\n+Se=\\E\n",
  });
  expect(termcodec(["diff", "a", "a"], { cwd })).toMatchObject({ status: 0, stdout: "" });
  expect(termcodec(["diff", "a", "./none"], { cwd }).status).toBe(2);
});

test.for([
  ...[
    "cols",
    "colors",
    "am",
    "bce",
    "frob",
    "bold",
    "setaf 1",
    "cup",
    "cup 5 10",
    "cup 1",
    "cup 0x10 010",
    "cup -- -1 2",
    "longname",
    "sgr 1 0 1 0 0 0 0 0 1",
  ],
  ...[
    "-Tdumb lines",
    "-Tdumb clear",
    "-T none am",
    "-T xterm clear",
    "-Txterm Cs 12",
    "-Txterm XT",
    "-Txterm-direct setaf 70000",
    "-Tlinux-m colors",
    "-Tscreen.xterm-256color E3",
    "-T vt100 cols",
    "-Tadm3a cup 0 96",
  ],
])("get %s behaves as tput does", (words, context) => {
  systemFiles(context);
  const options = { env: { TERM: "vt100", COLUMNS: "50" }, encoding: "latin1" };
  const [ours, theirs] = [
    termcodec(["get", ...words.split(" ")], options),
    run(tool(context, "tput"), words.split(" "), options),
  ];
  expect([ours.status, ours.stdout]).toEqual([theirs.status, theirs.stdout]);
});

test("get refuses a parameter that is not a number, and reads an extra one as a capability, as tput does", () => {
  const env = { TERMINFO: folder({ "a/adm3a": ADM3A }), TERM: "adm3a" };
  expect(
    [
      ["cup", "x", "1"],
      ["cup", "1", "2", "3"],
      ["am", "1"],
    ].map((words) => termcodec(["get", ...words], { env }).status),
  ).toEqual([2, 4, 4]);
  expect(termcodec(["get", "am"]).status).toBe(2);
});

test("decode, encode and inspect work on any format with --schema", () => {
  const data = fromHex("ffffffffffffffff 02 00ff");
  const cwd = folder({
    "s.json": JSON.stringify(struct({ id: u64le, body: bytes({ prefix: u8 }) })),
    "bad.json": '{"kind": "u9"}',
    data,
  });
  const withSchema = (args, options) => termcodec([...args, "--schema", "s.json"], { cwd, ...options });
  const json = withSchema(["decode", "data"]).stdout;
  expect(JSON.parse(json)).toEqual({ id: { $bigint: "18446744073709551615" }, body: { $bytes: "00ff" } });
  expect(withSchema(["encode", "-"], { input: json, encoding: "latin1" }).stdout).toBe(latin1(data));
  expect(withSchema(["encode", "-"], { input: JSON.stringify({ ...JSON.parse(json), ib: 1 }) }).stderr).toContain(
    "ib: no such field",
  );
  expect(withSchema(["inspect", "data"]).stdout).toMatch(/0008 {2}02 +body +2 \(count\)\n.*00 ff +body +2 bytes/);
  expect(termcodec(["decode", "data", "--schema", "bad.json"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad.json: schema"),
  });
});

test("the shipped terminfo schemas work with --schema", () => {
  const schema = ["--schema", join(ROOT, "dist/schemas/terminfo-legacy.json")];
  const input = termcodec(["decode", "-", ...schema], { input: TTY37 }).stdout;
  expect(JSON.parse(input).names).toBe(decode(TTY37).names.join("|"));
  expect(termcodec(["encode", "-", ...schema], { input, encoding: "latin1" }).stdout).toBe(latin1(TTY37));
});
