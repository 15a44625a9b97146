import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encode } from "termcodec";
import { openDatabase } from "termcodec/node";
import { expect, test } from "vitest";
import { entry, folder, termcodec, toHex } from "../support/helpers.js";
import { ADM3A } from "../support/manual.js";
import { allSystemFiles, sample } from "../support/outside.js";

function contents(path) {
  const database = openDatabase(path);
  return database.names().map((name) => [name, toHex(database.find(name).bytes)]);
}

test("list prints the entries of a database, and which says where one is found", () => {
  const twice = encode(entry({ names: ["b", "alias", "the second"] }));
  const [TERMINFO, TERMINFO_DIRS] = [folder(), folder({ "a/adm3a": ADM3A, "b/b": twice, "a/alias": twice })];
  expect(termcodec(["list", TERMINFO_DIRS]).stdout).toMatch(/^adm3a +lsi adm3a\nb +the second\n$/);
  const listed = { name: "b", aliases: ["alias"], description: "the second", path: join(TERMINFO_DIRS, "b/b") };
  expect(JSON.parse(termcodec(["list", "--json"], { env: { TERMINFO_DIRS } }).stdout)).toContainEqual(listed);
  const env = { TERMINFO, TERMINFO_DIRS, TERM: "adm3a" };
  expect(termcodec(["which"], { env }).stdout).toBe(
    `${join(TERMINFO_DIRS, "a/adm3a")}\n  tried ${TERMINFO}: no such entry\n`,
  );
  expect(termcodec(["which", "none"], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(TERMINFO_DIRS),
  });
});

test("the system's tree goes to a hashed file and back unchanged", (context) => {
  allSystemFiles(context);
  const cwd = folder();
  expect(termcodec(["convert", "/usr/share/terminfo", "all.db"], { cwd }).status).toBe(0);
  expect(termcodec(["check", "all.db"], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\n1\d{3} entries checked, 0 errors/),
  });
  expect(termcodec(["convert", "all.db", "tree", "--folders", "hex"], { cwd }).status).toBe(0);
  expect(existsSync(join(cwd, "tree/61/adm3a"))).toBe(true);
  expect(contents(join(cwd, "tree"))).toEqual(contents("/usr/share/terminfo"));
});

test("convert reports a name that is an alias of itself, and copies the other entries", (context) => {
  const [from, to] = [sample(context, "hashed/full.db"), folder()];
  expect(termcodec(["convert", from, to])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('"rlogin-color" is an alias of itself'),
  });
  expect(openDatabase(to).names()).toHaveLength(2925);
  expect(termcodec(["check", from])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("1886 entries checked, 1 error"),
  });
});

test("--format legacy refuses an entry that does not fit, and --lossy makes it fit and lists each change", () => {
  const big = entry({
    names: ["big", "x".repeat(130)],
    booleans: { am: true, XT: true },
    numbers: { pairs: 65536 },
    strings: { cup: "c", kf63: "x".repeat(2000), u0: "x".repeat(2500) },
  });
  const cwd = folder({ "from/a/adm3a": ADM3A, "from/b/big": encode(big, { strict: false }) });
  const args = ["convert", "from", "to", "--format", "legacy"];
  expect(termcodec(args, { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/big: .*"XT".*nothing was written/s),
  });
  expect(existsSync(join(cwd, "to"))).toBe(false);
  expect(
    termcodec([...args, "--lossy"], { cwd })
      .stdout.split("\n")
      .slice(0, 4),
  ).toEqual([
    `big: shortened the description to "${"x".repeat(123)}"`,
    "big: dropped XT",
    "big: clamped pairs from 65536 to 32767",
    "big: dropped kf63, to fit in 4096 bytes",
  ]);
  expect(openDatabase(join(cwd, "to")).get("big")).toEqual({
    names: ["big", "x".repeat(123)],
    booleans: { am: true },
    numbers: { pairs: 32767 },
    strings: { cup: "c", u0: big.strings.u0 },
  });
  expect(toHex(readFileSync(join(cwd, "to/a/adm3a")))).toBe(toHex(ADM3A));
});

test("--to-dialect moves each capability to the slot that has its name", () => {
  const cwd = folder({ t: encode(entry({ strings: { kf11: "k" } })) });
  termcodec(["convert", "t", "hp", "--to-dialect", "hpux"], { cwd });
  expect(termcodec(["show", "hp/t/t", "--dialect", "hpux"], { cwd }).stdout).toContain("kf11=k,");
  expect(termcodec(["show", "hp/t/t"], { cwd }).stdout).toContain("rmxon=k,");
});

test("compile takes several files, and use= finds installed entries", () => {
  const cwd = folder({ "a.ti": "a|alias|the first,\n\tcols#132, use=b,\n", "installed/a/adm3a": ADM3A });
  const options = { cwd, input: "b,\n\tbw, use=adm3a,\n", env: { TERMINFO: join(cwd, "installed") } };
  expect(termcodec(["compile", "a.ti", "-", "-o", "out.db"], options)).toMatchObject({
    status: 0,
    stdout: "wrote 2 entries to out.db\n",
  });
  expect(openDatabase(join(cwd, "out.db")).get("alias")).toMatchObject({
    booleans: { am: true, bw: true },
    numbers: { cols: 132, lines: 24 },
  });
});

test("a source with errors writes nothing", () => {
  const cwd = folder({ "a.ti": "good, am,\nbad,\n\tcols=1, clos#2, use=none,\n" });
  const { status, stderr } = termcodec(["compile", "a.ti", "-o", "out"], { cwd });
  expect([status, existsSync(join(cwd, "out"))]).toEqual([1, false]);
  expect(stderr).toMatch(
    /a.ti:3:2: warning.*a.ti:3:10: warning: .*cols\?.*a.ti:3:18: error.*1 error; nothing was written/s,
  );
});
