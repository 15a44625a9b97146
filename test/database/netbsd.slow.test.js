import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, decode } from "termcodec";
import { load, locate, openDatabase } from "termcodec/node";
import { expect, test } from "vitest";
import { findInNetbsd } from "../../src/database/netbsd.ts";
import { NetbsdDatabase } from "../../src/formats/netbsd.ts";
import { errorOf, folder, meaning, outcome, run, termcodec } from "../support/helpers.js";
import { smallCdb } from "../support/netbsd.js";
import { filesUnder, sample, tool } from "../support/outside.js";

const BIG = {
  names: ["big", "large", "a big one"],
  booleans: { am: true, bw: null },
  numbers: { Many: 70000 },
  strings: { Gone: null, Text: "\x1b" },
};

test("a terminfo.cdb is found with or without its suffix, and an entry's 32-bit version is preferred", () => {
  const root = folder({ ".terminfo.cdb": smallCdb() });
  for (const env of [
    { HOME: root },
    { TERMINFO: join(root, ".terminfo.cdb") },
    { TERMINFO_DIRS: join(root, ".terminfo") },
  ])
    for (const name of ["big", "large"]) expect(meaning(load(name, { env }))).toEqual(BIG);
  expect(meaning(decode(locate("big", { env: { HOME: root } }).bytes))).toEqual(BIG);
  expect(openDatabase(join(root, ".terminfo")).names()).toEqual(["big", "large"]);
});

test("the commands read a terminfo.cdb, and refuse to write one", () => {
  const cwd = folder({ "t.cdb": smallCdb(), "a.ti": "a|a test,\n\tam,\n" });
  const output = (words) => termcodec(words.split(" "), { cwd });
  expect(
    ["list t.cdb", "show -A t.cdb big", "check t.cdb", "convert t.cdb tree"].map((words) => output(words).status),
  ).toEqual([0, 0, 0, 0]);
  expect(output("get -A t.cdb -T large Many").stdout).toBe("70000\n");
  for (const path of ["t.cdb", "new.cdb"])
    expect(output(`compile a.ti -o ${path}`).stderr).toContain("can be read but not written");
  expect(new Uint8Array(readFileSync(join(cwd, "t.cdb")))).toEqual(smallCdb());
});

test("any damaged byte gives an entry or a CodecError", () => {
  const file = smallCdb();
  const outcomes = [...file.keys()].flatMap((at) =>
    [0, 2, 255].map((byte) => outcome(() => findInNetbsd(new NetbsdDatabase(file.with(at, byte)), "large"))),
  );
  expect(outcomes.filter(({ error }) => error).length).toBeGreaterThan(file.length);
  expect(errorOf(() => new NetbsdDatabase(file.subarray(0, 50))).code).toBe("truncated");
});

test("one lookup does not decode the other entries", () => {
  const file = smallCdb();
  // The first record's size of booleans, which now runs past its end.
  file[Buffer.from(file).indexOf("big") + 8] = 99;
  expect(errorOf(() => new NetbsdDatabase(file).compiled(0)).path).toBe("records[0].booleans");
  expect(meaning(decode(findInNetbsd(new NetbsdDatabase(file), "big")))).toEqual(BIG);
});

test("NetBSD's own files mean what their source does, and convert to trees that infocmp reads", (context) => {
  const small = openDatabase(sample(context, "netbsd/small.cdb"));
  const standard = (values) =>
    Object.entries(values)
      .filter(([name]) => !/^OT|^(bs|pt)$/.test(name))
      .sort();
  for (const wanted of compile(readFileSync(sample(context, "netbsd/small.ti")), { literal: true }).slice(0, 8))
    for (const kind of ["booleans", "numbers", "strings"])
      expect(standard(small.get(wanted.names[0])[kind]), wanted.names[0]).toEqual(standard(wanted[kind]));
  for (const name of ["netbsd/tiny.cdb", "hashed/netbsd.cdb"])
    expect(openDatabase(sample(context, name)).names().length).toBeGreaterThan(0);

  const tree = join(folder(), "tree");
  expect(termcodec(["convert", sample(context, "netbsd/full.cdb"), tree])).toMatchObject({ status: 0, stderr: "" });
  const paths = filesUnder(tree);
  const script = `for path; do ${tool(context, "infocmp")} -x -A "$0" "\${path##*/}" >/dev/null || echo "$path"; done`;
  expect([paths.length > 1700, run("sh", ["-c", script, tree, ...paths]).stdout]).toEqual([true, ""]);
});

test("check takes no name in NetBSD's own database for a misspelling", (context) => {
  const { status, stdout, stderr } = termcodec(["check", sample(context, "netbsd", "full.cdb")]);
  expect([status, stdout + stderr]).toEqual([0, expect.not.stringContaining("did you mean")]);
  expect(stdout).toMatch(/^1\d{3} entries checked/m);
});
