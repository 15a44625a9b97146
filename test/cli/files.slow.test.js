// What the command does to the files that it replaces.

import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { encode } from "termcodec";
import { openDatabase } from "termcodec/node";
import { expect, onTestFinished, test } from "vitest";
import { BIN, entry, folder, ROOT, run, termcodec, toHex } from "../support/helpers.js";
import { need, tool } from "../support/outside.js";

const FILES = { "e.json": JSON.stringify(entry()), "a.ti": "t|a test, am,\n" };
const BYTES = toHex(encode(entry()));
const NOBODY = 65534;
const isLink = (path) => fs.lstatSync(path).isSymbolicLink();

function asRoot(context) {
  if (process.getuid() !== 0) context.skip("only root can act as another user");
}

test("writing to a symbolic link replaces the file that it leads to", () => {
  const cwd = folder({ ...FILES, "real/old": "stale" });
  fs.symlinkSync("real/old", join(cwd, "link"));
  fs.symlinkSync("real/new.db", join(cwd, "x.db"));
  expect(termcodec(["encode", "e.json", "-o", "link"], { cwd }).status).toBe(0);
  expect(termcodec(["compile", "a.ti", "-o", "x.db"], { cwd }).status).toBe(0);
  expect(["link", "x.db"].map((name) => isLink(join(cwd, name)))).toEqual([true, true]);
  expect(toHex(fs.readFileSync(join(cwd, "real/old")))).toBe(BYTES);
  expect(openDatabase(join(cwd, "real/new.db")).names()).toEqual(["t"]);
});

test.for([
  ["x.db", "x.db"],
  ["tree", "tree/t/t"],
])("root keeps the owner, group and mode in %s", ([database, file], context) => {
  asRoot(context);
  const cwd = folder(FILES);
  termcodec(["compile", "a.ti", "-o", database], { cwd });
  fs.chownSync(join(cwd, file), NOBODY, NOBODY);
  fs.chmodSync(join(cwd, file), 0o640);
  expect(termcodec(["compile", "a.ti", "-o", database], { cwd }).status).toBe(0);
  expect(fs.statSync(join(cwd, file))).toMatchObject({ uid: NOBODY, gid: NOBODY, mode: 0o100640 });
});

test("a read-only file is refused", () => {
  const cwd = folder({ ...FILES, out: "old" });
  fs.chmodSync(cwd, 0o777);
  fs.chmodSync(join(cwd, "out"), 0o444);

  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const { status, stderr } = termcodec(["encode", "e.json", "-o", "out"], { cwd, ...user });
  expect([status, stderr, fs.readFileSync(join(cwd, "out"), "utf8")]).toEqual([
    1,
    expect.stringMatching(/"out": .*(read-only|permission)/),
    "old",
  ]);
});

test("-o /dev/stdout appends if the shell opened it for appending", (context) => {
  const cwd = folder({ ...FILES, log: "a" });
  run(tool(context, "sh"), ["-c", '"$0" "$1" encode e.json -o /dev/stdout >> log', process.execPath, BIN], { cwd });
  expect(toHex(fs.readFileSync(join(cwd, "log")))).toBe(`61${BYTES}`);
});

test("a letter's folder may be on another file system", (context) => {
  const cwd = folder({ "a.ti": "t|alias|a test, am,\n" });
  need(context, fs.existsSync("/dev/shm") && fs.statSync("/dev/shm").dev !== fs.statSync(cwd).dev, "/dev/shm");
  const other = fs.mkdtempSync("/dev/shm/termcodec-");
  onTestFinished(() => fs.rmSync(other, { recursive: true }));
  fs.mkdirSync(join(cwd, "db"));
  fs.symlinkSync(other, join(cwd, "db/t"));
  expect(termcodec(["compile", "a.ti", "-o", "db"], { cwd }).status).toBe(0);
  expect(fs.readdirSync(other)).toEqual(["t"]);
  expect(openDatabase(join(cwd, "db")).get("alias").booleans).toEqual({ am: true });
});

test("Ctrl-C leaves no lock", async () => {
  const cwd = folder({ "a.ti": Array.from({ length: 20_000 }, (_, i) => `t${i}, am,\n`).join("") });
  const hidden = () =>
    fs.existsSync(join(cwd, "db")) ? fs.readdirSync(join(cwd, "db")).filter((name) => name[0] === ".") : [];
  const child = spawn(process.execPath, [BIN, "compile", "a.ti", "-o", "db"], { cwd, stdio: "ignore" });
  const ended = once(child, "exit");
  await expect.poll(hidden, { timeout: 60_000, interval: 5 }).not.toEqual([]);
  child.kill("SIGINT");
  const [status, signal] = await ended;
  expect([status === 130 || signal === "SIGINT", hidden()]).toEqual([true, []]);
});

test("a write that fails while renaming files says how many were renamed", (context) => {
  asRoot(context);
  const cwd = folder({
    "from/a/a": encode(entry({ names: ["a"] })),
    "from/z/z": encode(entry({ names: ["z"] })),
    "to/z/.keep": "",
  });
  for (const path of [".", "to"]) fs.chmodSync(join(cwd, path), 0o777);
  const { status, stderr } = termcodec(["convert", "from", "to"], { cwd, uid: NOBODY, gid: NOBODY });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/"to\/z\/z".*1 of 2 names had been written/)]);
});

test("a dead writer's lock is cleared, even if it has this process's id", () => {
  const root = folder();
  const lock = join(root, `.lock.${hostname().replace(/[^\w-]/g, "_")}.${process.pid}.1_old`);
  fs.mkdirSync(lock);
  openDatabase(root).put([entry()]);
  expect(fs.readdirSync(root)).toEqual(["t"]);
});

test("on a terminal, a writer says that it waits", (context) => {
  for (const name of ["sleep", "rm"]) tool(context, name);
  const cwd = folder({ ...FILES, "db/.lock.elsewhere.1.a/x": "" });
  const script = `(sleep 3; rm -r db/.lock.elsewhere.*) & '${process.execPath}' '${BIN}' compile a.ti -o db`;
  expect(run(tool(context, "script"), ["-qec", script, "/dev/null"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("waiting"),
  });
});

test("a conversion that cannot start names the path at fault", () => {
  const cwd = folder({
    "from/a/a": encode(entry({ names: ["a"] })),
    "from/z/z": encode(entry({ names: ["z"] })),
    "to/z": "in the way",
  });
  const { status, stderr } = termcodec(["convert", "from", "to"], { cwd });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/"to\/z.*; nothing was written/s)]);
});

test("check opens a name with a byte above 127, and a path's newline is escaped", () => {
  const cwd = folder({ "c/.keep": "" });
  fs.writeFileSync(
    Buffer.concat([Buffer.from(`${cwd}/c/caf`), Buffer.of(0xe9)]),
    encode(entry({ names: ["caf\xe9"] })),
  );
  expect(termcodec(["check", cwd]).stdout).toContain("1 entry checked, 0 errors");
  fs.writeFileSync(join(cwd, "a\nb"), "\x1a\x01");
  for (const command of ["decode", "check", "inspect", "compile", "encode", "list"]) {
    for (const path of ["./a\nb", "./a\nbsent"]) {
      const { stdout, stderr } = termcodec([command, path], { cwd, env: { HOME: cwd } });
      expect(stdout + stderr).not.toContain("a\nb");
    }
  }
});

test("the environment's paths are ignored when the effective user is another", (context) => {
  asRoot(context);
  const TERMINFO = folder({ "t/t": encode(entry()) });
  fs.chmodSync(TERMINFO, 0o755);
  const script = `
    import { load } from "termcodec/node";
    const found = () => { try { return load("t").names[0]; } catch (error) { return error.code; } };
    const before = found();
    process.seteuid(${NOBODY});
    console.log(before, found());`;
  expect(
    run(process.execPath, ["--input-type=module", "-e", script], { cwd: ROOT, env: { TERMINFO } }).stdout,
  ).toBe("t not-found\n");
});

test.each([
  "compile a.ti -o /proc/x/y",
  "compile a.ti -o /proc/x/y.db",
  "fuzz corpus -o /proc/x/y",
  "fuzz run -o /proc/x/y -- true",
])("%s is refused", (line) => {
  const { status, stderr } = termcodec(line.split(" "), {
    cwd: folder(FILES),
    timeout: 60_000,
    killSignal: "SIGKILL",
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("/proc/x")]);
});
