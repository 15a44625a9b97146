// Zip and tar, against unzip and GNU tar.

import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as tarExample from "../../examples/formats/tar.ts";
import * as zipExample from "../../examples/formats/zip.ts";
import { codecFor, decodeExactly, installed, judge, samples, saved } from "../support/formats.js";
import { folder, latin1, ROOT } from "../support/helpers.js";

const [tar, zip] = [tarExample, zipExample].map(codecFor);
const LONG = `${"folder-".repeat(12)}/${"name-".repeat(12)}`;
const tree = () => folder({ "a.txt": "hello ".repeat(200), empty: "", [LONG]: "deep" });
const lines = (text) => text.trimEnd().split("\n");

function zips(context) {
  const made = [[], ["-0"], ["-fd"]].map((flags) => {
    const path = join(folder(), "made.zip");
    judge(context, "zip", ["-qr", ...flags, path, "."], { cwd: tree() });
    return path;
  });
  return [
    ...installed(context, "/usr/share/java", /\/commons-lang3[-\d.]*\.jar$/, "libcommons-lang3-java"),
    ...made,
    ...samples(/\.(zip|jar)$/),
  ];
}

function expectUnzipsTo(context, path, members) {
  expect(judge(context, "unzip", ["-tq", path])).toMatch(/^No errors detected/);
  expect(members.map(({ name }) => name)).toEqual(lines(judge(context, "unzip", ["-Z1", path])));
  const all = members.map(({ file }) => latin1(file.data)).join("");
  expect(all === judge(context, "unzip", ["-p", path], { encoding: "latin1" })).toBe(true);
}

test("zip archives have unzip's names and contents", (context) => {
  for (const path of zips(context))
    expectUnzipsTo(context, path, decodeExactly(zip, path).archive.directory.members);
});

test("unzip takes an archive with one member changed, one added and one removed", (context) => {
  for (const path of zips(context)) {
    const value = zip.decode(readFileSync(path));
    const { members } = value.archive.directory;
    const first = members.find(({ name }) => !name.endsWith("/"));
    first.file.data = Buffer.from("changed ".repeat(500));
    const { $kept: _kept, ...like } = first;
    members.push({ ...like, name: "new", file: { ...first.file, name: "new", data: Buffer.from("added") } });
    if (members.length > 2)
      members.splice(
        members.findIndex((member) => member !== first),
        1,
      );
    expectUnzipsTo(context, saved("edited.zip", zip.encode(value)), members);
  }
});

function tars(context) {
  const root = tree();
  mkdirSync(join(root, "sub"));
  symlinkSync("a.txt", join(root, "link"));
  const made = [
    ["--format=ustar"],
    ["--format=gnu", "--owner=big:3000000"],
    ["--format=pax"],
    ["--format=gnu", "-C", join(ROOT, "schema")],
  ].map((flags) =>
    saved(
      "made.tar",
      Buffer.from(judge(context, "tar", ["-cf", "-", ...flags, "."], { cwd: root, encoding: "latin1" }), "latin1"),
    ),
  );
  return [...made, ...samples(/\.tar$/)];
}

/** The files, with the names that the members before them give. */
function filesIn({ members }) {
  let long;
  return members.flatMap(({ typeflag, prefix, name, uid, content }) => {
    if (content.holds !== "data") {
      long =
        typeflag === "longName"
          ? content.name
          : (content.records?.find(({ key }) => key === "path")?.value ?? long);
      return [];
    }
    const path = long ?? (prefix ? `${prefix}/${name}` : name);
    long = undefined;
    return { path, uid, data: latin1(content.data) };
  });
}

function expectUntarsTo(context, path, value) {
  const files = filesIn(value);
  expect(files.map((file) => file.path)).toEqual(lines(judge(context, "tar", ["-tf", path])));
  const owners = lines(judge(context, "tar", ["--numeric-owner", "-tvf", path])).map((line) =>
    Number(/ (\d+)\//.exec(line)[1]),
  );
  expect(files.map(({ uid }) => uid)).toEqual(owners);
  expect(files.map(({ data }) => data).join("")).toBe(
    judge(context, "tar", ["-xOf", path], { encoding: "latin1" }),
  );
}

test("ustar, GNU and pax archives have tar's names, owners and contents, also after an edit", (context) => {
  for (const path of tars(context)) {
    const value = decodeExactly(tar, path);
    expectUntarsTo(context, path, value);
    const member = value.members.find(({ typeflag }) => typeflag === "file");
    Object.assign(member, { uid: 2 ** 22, content: { holds: "data", data: Buffer.from("changed ".repeat(500)) } });
    expectUntarsTo(context, saved("edited.tar", tar.encode(value)), value);
  }
});
