import { linkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { basicTerminal, encode, view } from "termcodec";
import { load, locate, openDatabase } from "termcodec/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { searchPath, splitList } from "../../src/database/places.ts";
import { entry, errorOf, folder, run, toHex } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

const sm = (description) =>
  encode(entry({ names: ["sm", "alias", description], strings: { bel: "\xfb\xef\xff\xfb\xef\xff" } }));
const found = (env, name = "sm") => load(name, { env }).names.at(-1);

test("an empty TERMINFO does not hide ~/.terminfo", () => {
  expect(found({ TERMINFO: folder(), HOME: folder({ ".terminfo/s/sm": sm("home") }) })).toBe("home");
});

test("TERMINFO comes first, then ~/.terminfo, then TERMINFO_DIRS in order", () => {
  const TERMINFO_DIRS = [folder(), folder({ "s/sm": sm("first") }), folder({ "s/sm": sm("second") })].join(":");
  const HOME = folder({ ".terminfo/s/sm": sm("home") });
  expect(found({ TERMINFO_DIRS })).toBe("first");
  expect(found({ TERMINFO_DIRS, HOME })).toBe("home");
  expect(found({ TERMINFO_DIRS, HOME, TERMINFO: folder({ "s/sm": sm("own") }) })).toBe("own");
});

test("the system's folders are searched after TERMINFO_DIRS", (context) => {
  systemFiles(context);
  for (const TERMINFO_DIRS of ["/nonexistent:", "/nonexistent"]) {
    expect(locate("vt100", { env: { TERMINFO_DIRS } }).path).toBe("/lib/terminfo/v/vt100");
  }
});

test("an empty element of the search path stands for the system's folder, which systemPaths can replace", () => {
  const [system, other] = [folder({ "s/sm": sm("system") }), folder({ "s/sm": sm("other") })];
  expect(load("sm", { env: { TERMINFO_DIRS: `:${other}` }, systemPaths: [system] }).names[2]).toBe("system");
  expect(errorOf(() => load("vt100", { env: {}, systemPaths: [] })).code).toBe("not-found");
});

test("the search path is split at the platform's separator", () => {
  expect(splitList("C:\\a;hex:00;", ";")).toEqual(["C:\\a", "hex:00", ""]);
});

test("an entry is found if only its hex folder exists", () => {
  expect(found({ TERMINFO: folder({ "73/sm": sm("hex") }) })).toBe("hex");
});

test("the name defaults to TERM, and a lookup copes with an unset TERM or HOME", () => {
  const TERMINFO = folder({ "s/sm": sm("a") });
  expect(view(locate(undefined, { env: { TERMINFO, TERM: "sm" } }).bytes).names[0]).toBe("sm");
  expect(errorOf(() => load(undefined, { env: { TERMINFO } })).message).toContain("TERM is not set");
  expect(errorOf(() => load("sm", { env: {} })).message).not.toContain(".terminfo");
});

test.each([
  ["hex", `hex:${toHex(sm("inline"))}`],
  ["base64", `b64:${Buffer.from(sm("inline")).toString("base64")}`],
  ["base64url", `b64:${Buffer.from(sm("inline")).toString("base64url")}`],
])("an entry in %s is used if the name matches", (_name, inline) => {
  expect(found({ TERMINFO: inline })).toBe("inline");
  expect(found({ TERMINFO_DIRS: `/nonexistent:${inline}:/other` }, "alias")).toBe("inline");
  expect(errorOf(() => found({ TERMINFO: inline }, "another")).message).toContain('it holds "sm"');
});

test("aliases are hard or symbolic links, and a dangling one is passed over", () => {
  const TERMINFO = folder({ "s/sm": sm("linked") });
  linkSync(join(TERMINFO, "s/sm"), join(TERMINFO, "s/shard"));
  symlinkSync("sm", join(TERMINFO, "s/soft"));
  symlinkSync("gone", join(TERMINFO, "s/stray"));
  expect([found({ TERMINFO }, "shard"), found({ TERMINFO }, "soft")]).toEqual(["linked", "linked"]);
  expect(found({ TERMINFO, TERMINFO_DIRS: folder({ "s/stray": sm("later") }) }, "stray")).toBe("later");
  expect(openDatabase(TERMINFO).names()).toEqual(["shard", "sm", "soft"]);
});

test.each(["../x", "", ".", "..", "s/sm", "..\\x", "x\0"])("the name %j is never looked up", (name) => {
  const TERMINFO = join(folder({ x: sm("outside"), "db/x": sm("root"), "db/s/s/sm": sm("deep") }), "db");
  expect(errorOf(() => found({ TERMINFO }, name)).message).toContain("not looked up");
  expect(openDatabase(TERMINFO).get(name)).toBeUndefined();
});

test("a hashed database is found with or without .db", () => {
  const path = join(folder(), "terminfo");
  openDatabase(`${path}.db`, { create: true }).put(sm("hashed"));
  expect([found({ TERMINFO: path }), found({ TERMINFO: `${path}.db` }, "alias")]).toEqual(["hashed", "hashed"]);
});

test("a damaged database does not hide later ones, and the error lists each place", (context) => {
  const root = folder({
    "cut/s/sm": sm("a").subarray(0, 20),
    "bsd.db": "NBCDB\n\0\0",
    "folder/s/sm/x": "",
    "pipe/s/x": "",
  });
  run(tool(context, "mkfifo"), [join(root, "pipe/s/sm")]);
  const bad = [...["cut", "bsd", "folder", "pipe", "none"].map((name) => join(root, name)), "hex:zz"];
  expect(found({ TERMINFO_DIRS: [...bad, folder({ "s/sm": sm("good") })].join(":") })).toBe("good");
  const { message } = errorOf(() => load("sm", { env: { TERMINFO_DIRS: bad.join(":") }, systemPaths: [] }));
  const reasons = [
    "end of the input",
    "magic at byte 0",
    "not a regular file",
    "not a regular file",
    "does not exist",
    "not valid hex",
  ];
  expect(message.split("\n").slice(1)).toEqual(
    reasons.map((reason, i) => expect.stringMatching(`${bad[i]}.*${reason}`)),
  );
});

test("TERMINFO may be a list, and an inline entry may be wrapped", () => {
  expect(found({ TERMINFO: `${folder()}:${folder({ "s/sm": sm("second") })}` })).toBe("second");
  const wrapped = Buffer.from(sm("wrapped")).toString("base64url").replace(/.{20}/g, "$&\n\t");
  expect(found({ TERMINFO: `b64:${wrapped}` })).toBe("wrapped");
});

test("an empty element is one folder, so that :/mine comes before the later system folders", () => {
  const systemPaths = ["/nonexistent", folder(), folder({ "s/sm": sm("system") })];
  const env = { TERMINFO_DIRS: `:${folder({ "s/sm": sm("mine") })}` };
  expect(load("sm", { env, systemPaths }).names[2]).toBe("mine");
});

test("fallbacks are tried in order, also with no TERM", () => {
  const options = { env: { TERMINFO: folder({ "s/sm": sm("named") }) }, systemPaths: [] };
  expect(load("none", { ...options, fallback: ["neither", "sm", basicTerminal] }).names[2]).toBe("named");
  expect(load(undefined, { ...options, fallback: ["neither", basicTerminal] })).toEqual(basicTerminal);
  expect(view(locate("none", { ...options, fallback: [basicTerminal] }).bytes).number("colors")).toBe(256);
  expect(errorOf(() => load("none", { ...options, fallback: ["neither"] })).message).toContain('nor for "neither"');
});

test("the environment counts if the user's ids cannot be read, as under Deno", () => {
  const denied = vi.spyOn(process, "geteuid").mockImplementation(() => {
    throw new Error("Requires sys access");
  });
  onTestFinished(() => denied.mockRestore());
  expect(searchPath({ env: { TERMINFO: "/mine" }, systemPaths: [] })).toEqual(["/mine"]);
});
