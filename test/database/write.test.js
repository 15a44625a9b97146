import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { encode } from "termcodec";
import { openDatabase } from "termcodec/node";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { entry, errorOf, folder, ROOT, run } from "../support/helpers.js";
import { tool } from "../support/outside.js";

// The file systems that a test cannot count on having: full, without links, and blind to case.
const disk = vi.hoisted(() => ({ room: 0, links: true, ignoresCase: false }));
vi.mock("node:fs", async (original) => {
  const fs = await original();
  const failure = (code, text) => Object.assign(new Error(`${code}: ${text}, write`), { code, syscall: "write" });
  return {
    ...fs,
    existsSync: (path) => fs.existsSync(disk.ignoresCase ? path.replace(/CASE$/, "case") : path),
    linkSync(...args) {
      if (!disk.links) throw failure("EPERM", "operation not permitted");
      fs.linkSync(...args);
    },
    writeFileSync(path, data) {
      disk.room -= data.length;
      fs.writeFileSync(path, disk.room < 0 ? data.slice(0, 5) : data);
      if (disk.room < 0) throw failure("ENOSPC", "no space left on device");
    },
  };
});
beforeEach(() => void Object.assign(disk, { room: Number.POSITIVE_INFINITY, links: true, ignoresCase: false }));

const named = (...names) => entry({ names });

function writer(path, body) {
  const script = `import { openDatabase } from "termcodec/node";
    const database = openDatabase(${JSON.stringify(path)}, { create: true });
    const named = (names, bel = "") => ({ names, booleans: {}, numbers: {}, strings: { bel } });
    ${body}`;
  return spawn(process.execPath, ["--input-type=module", "-e", script], {
    cwd: ROOT,
    stdio: ["ignore", "pipe", "inherit"],
  });
}

describe.each(["tree", "hashed.db"])("in a %s", (name) => {
  function create() {
    const root = folder();
    return { root, database: openDatabase(join(root, name), { create: true }) };
  }

  test("entries are added and replaced, and an alias can be taken over", () => {
    const { database } = create();
    expect([database.names(), database.get("a")]).toEqual([[], undefined]);
    database.put([named("a", "b", "c", "first"), encode(named("solo")), named("\xe9t\xe9", "8-bit")]);
    database.put(named("b", "second"));
    database.put(named("a", "third"));
    expect(database.names().map((each) => database.get(each).names.at(-1))).toEqual([
      "third",
      "second",
      "first",
      "solo",
      "8-bit",
    ]);
  });

  test.each(["../x", "/tmp/x", "..", ".x", "", "a\\b"])("the name %j is refused, and nothing is written", (bad) => {
    const { root, database } = create();
    expect(errorOf(() => database.put([named("good"), named("t", bad, "a test")])).path).toBe("names");
    expect(readdirSync(root)).toEqual([]);
  });

  test("a full disk leaves the old entries", () => {
    const { root, database } = create();
    database.put([named("a", "old"), named("b", "old")]);
    const before = readdirSync(root, { recursive: true });
    disk.room = 25;
    expect(errorOf(() => database.put([named("a", "new"), named("b", "new")]))).toMatchObject({
      code: "io",
      message: expect.stringContaining("no space"),
    });
    expect([database.get("a").names[1], database.get("b").names[1]]).toEqual(["old", "old"]);
    expect(readdirSync(root, { recursive: true })).toEqual(before);
  });

  test("a killed writer leaves a whole entry, and does not block the next writer", async () => {
    const { root, database } = create();
    for (const delay of [0, 3, 7, 15]) {
      const child = writer(
        database.path,
        `for (let i = 0; i < 5000; i++) { database.put(named(["a"], "xy"[i % 2].repeat(3000))); if (i === 0) console.log("up"); }`,
      );
      await once(child.stdout, "data");
      setTimeout(() => child.kill("SIGKILL"), delay);
      await once(child, "exit");
      expect(database.get("a").strings.bel).toMatch(/^(x{3000}|y{3000})$/);
    }
    database.put(named("b"));
    expect(readdirSync(root, { recursive: true }).filter((path) => path.includes(".lock."))).toEqual([]);
  });

  test("concurrent writers lose no entries", async () => {
    const { database } = create();
    const children = ["a", "b", "c"].map((id) =>
      writer(database.path, `for (let i = 0; i < 30; i++) database.put(named(["${id}" + i]));`),
    );
    expect(await Promise.all(children.map(async (child) => (await once(child, "exit"))[0]))).toEqual([0, 0, 0]);
    expect(database.names()).toHaveLength(90);
  });
});

test("opening a missing database is an error, unless create is set", () => {
  expect(errorOf(() => openDatabase(join(folder(), "none"))).code).toBe("not-found");
});

test("ncurses finds what is put in a tree", (context) => {
  const TERMINFO = folder();
  openDatabase(TERMINFO).put(entry({ names: ["mine", "alias", "a test"], numbers: { colors: 5 } }));
  expect(run(tool(context, "tput"), ["-Talias", "colors"], { env: { TERMINFO } }).stdout).toBe("5\n");
});

test.each([
  [true, 2],
  [false, 1],
])("aliases are links where those work: %s", (links, count) => {
  const root = folder();
  disk.links = links;
  openDatabase(root).put(named("a", "b", "a test"));
  expect(statSync(join(root, "b/b")).nlink).toBe(count);
  expect(openDatabase(root).get("b").names[0]).toBe("a");
});

test("replacing a symbolic link leaves what it pointed at", () => {
  const root = folder({ "a/a": encode(named("a", "old")) });
  symlinkSync("a", join(root, "a/alias"));
  const database = openDatabase(root);
  database.put(named("alias", "new"));
  expect([database.get("a").names[1], database.get("alias").names[1]]).toEqual(["old", "new"]);
});

test("a tree keeps its letter or hex folders, and no old copy stays in a folder of the other style", () => {
  const root = folder();
  openDatabase(root, { folders: "hex" }).put(named("sm", "old"));
  openDatabase(root).put(named("xt"));
  expect(readdirSync(root)).toEqual(["73", "78"]);
  openDatabase(root, { folders: "letter" }).put(named("sm", "old"));
  openDatabase(root, { folders: "hex" }).put(named("sm", "new"));
  expect(openDatabase(root).get("sm").names[1]).toBe("new");
});

test("names that collide where case is ignored are reported", () => {
  disk.ignoresCase = true;
  const database = openDatabase(folder());
  database.put([named("hp2621a", "hp2621A", "one entry"), named("Eterm"), named("eterm"), named("ab")]);
  expect(errorOf(() => database.put(named("aB")))).toMatchObject({
    code: "conflict",
    message: expect.stringContaining('"aB" and "ab"'),
  });
  expect(errorOf(() => database.put([named("xy"), named("xY")])).code).toBe("conflict");
  expect(database.get("xy")).toBeUndefined();
});
