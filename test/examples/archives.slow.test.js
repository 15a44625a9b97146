// Zip and tar, against unzip and GNU tar.

import { mkdirSync, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { codec } from "termcodec/engine";
import { expect, test } from "vitest";
import * as tarExample from "../../src/formats/tar/index.ts";
import * as zipExample from "../../src/formats/zip/index.ts";
import {
  codecFor,
  decodeExactly,
  installed,
  judge,
  ordinary,
  remove,
  samples,
  saved,
  tryEdits,
} from "../support/formats.js";
import { errorOf, folder, latin1, ROOT, termcodec } from "../support/helpers.js";

const [tar, zip] = [tarExample, zipExample].map(codecFor);
const LONG = `${"folder-".repeat(12)}/${"name-".repeat(12)}`;
const tree = () => folder({ "a.txt": "hello ".repeat(200), empty: "", [LONG]: "deep" });
const lines = (text) => text.trimEnd().split("\n");

function zips(context) {
  const made = [[], ["-0"], ["-fd"], ["-fz"]].map((flags) => {
    const path = join(folder(), "made.zip");
    judge(context, "zip", ["-qr", ...flags, path, "."], { cwd: tree() });
    return path;
  });
  return [
    ...installed(context, "/usr/share/java", /\/commons-lang3[-\d.]*\.jar$/, "libcommons-lang3-java"),
    ...made,
    ...samples(/\.(zip|jar)$/),
    // The encrypted sample has tests of its own.
    ...ordinary(/(?<!enc)\.zip$/),
  ];
}

function expectUnzipsTo(context, path, members) {
  expect(judge(context, "unzip", ["-tq", path])).toMatch(/^No errors detected/);
  // unzip prints other letters in the locale's character set.
  const inAscii = (name) => name.replace(/[^\w/. $-]/g, "");
  expect(members.map(({ name }) => inAscii(name))).toEqual(
    lines(judge(context, "unzip", ["-Z1", path])).map(inAscii),
  );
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

const membersOf = (value) => value.archive.directory.members;
const both = (member, fields) => Object.assign(member, fields) && Object.assign(member.file, fields);
const aFile = (value, pick) => pick(membersOf(value).filter(({ name }) => !name.endsWith("/")));

function zipOf(context, ...flags) {
  const path = join(folder(), "made.zip");
  judge(context, "zip", ["-qr", ...flags, path, "."], { cwd: tree() });
  return readFileSync(path);
}

test("an edit to a zip gives a valid archive, or is refused", (context) => {
  const withVersion = zip.decode(zipOf(context));
  for (const member of membersOf(withVersion)) both(member, { versionNeeded: 0x0314 });
  const files = [...zips(context).slice(1), zip.encode(withVersion)];
  const edits = {
    replace: (value, pick) =>
      Object.assign(aFile(value, pick).file, { data: Buffer.from("new ".repeat(pick([0, 1, 900]))) }),
    rename: (value, pick) => both(aFile(value, pick), { name: "another name" }),
    store: (value, pick) => both(aFile(value, pick), { method: pick(["stored", "deflated"]) }),
    add(value, pick) {
      const copy = structuredClone(aFile(value, pick));
      membersOf(value).push(copy);
      both(copy, { name: "added" });
    },
    remove: (value, pick) => remove(membersOf(value), aFile(value, pick)),
    "one name": (value, pick) => Object.assign(aFile(value, pick), { name: "other" }),
    "one method": (value, pick) => Object.assign(aFile(value, pick).file, { method: 12 }),
    "an unknown method": (value, pick) => both(aFile(value, pick), { method: 12 }),
  };
  const refused = (field) => `refused at archive.directory.members[].file.${field}`;
  expect(
    tryEdits(zip, files, edits, (bytes, value) =>
      expectUnzipsTo(context, saved("edited.zip", bytes), membersOf(value)),
    ),
  ).toEqual({
    ...Object.fromEntries(["replace", "rename", "store", "add", "remove"].map((name) => [name, "sound"])),
    "one name": refused("name"),
    "one method": refused("method"),
    "an unknown method": refused("data"),
  });
});

test.for([["-Psecret"], ["-Zbzip2"], ["-Psecret", "-fz"]])(
  "data that zip %s wrote survives an edit, and cannot be replaced",
  (flags, context) => {
    const value = decodeExactly(zip, zipOf(context, ...flags));
    const member = membersOf(value).find(({ name }) => name === "a.txt");
    both(member, { name: "renamed" });
    expect(judge(context, "unzip", ["-Psecret", "-p", saved("edited.zip", zip.encode(value)), "renamed"])).toBe(
      "hello ".repeat(200),
    );
    member.file.data = Buffer.from("plain");
    expect(errorOf(() => zip.encode(value)).path).toMatch(/\.file\.data$/);
  },
);

test("data before a zip is kept through an edit", (context) => {
  const script = Buffer.from("#!/bin/sh\nexit\n");
  for (const file of [
    ...[[], ["-fz"]].map((flags) => Buffer.concat([script, zipOf(context, ...flags)])),
    ...ordinary(/\.jar$/),
  ]) {
    const value = decodeExactly(zip, file);
    membersOf(value).at(-1).file.data = Buffer.from("longer ".repeat(99));
    const edited = zip.encode(value);
    expect(latin1(edited.subarray(0, 9))).toBe("#!/bin/sh");
    expectUnzipsTo(context, saved("edited.jar", edited), membersOf(value));
  }
});

test("a zip that inflates past maxBytes in all is refused", (context) => {
  const limited = codec(zipExample.default, { ...zipExample.options, maxBytes: 1199 });
  expect(errorOf(() => limited.decode(zipOf(context, "-X", "-D"))).message).toContain(
    "conversions give more than 1199 bytes",
  );
});

test("encode warns of a name that is typed with an accent", (context) => {
  const json = termcodec(["decode", "--schema", "zip", saved("made.zip", zipOf(context))]).stdout;
  const { status, stderr } = termcodec(["encode", "--schema", "zip", "-", "-o", join(folder(), "out")], {
    input: json.replaceAll("a.txt", "naïve.txt"),
  });
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/members\[\d]\.name: ï is stored as one byte, in Latin-1/),
  ]);
});

function tars(context) {
  const root = tree();
  mkdirSync(join(root, "sub"));
  symlinkSync("a.txt", join(root, "link"));
  const made = [
    ["--format=ustar"],
    ["--format=gnu", "--owner=big:3000000"],
    ["--format=pax"],
    ["--format=gnu", "--mtime=1960-01-01"],
    ["--format=gnu", "-C", join(ROOT, "schema")],
  ].map((flags) =>
    saved(
      "made.tar",
      Buffer.from(judge(context, "tar", ["-cf", "-", ...flags, "."], { cwd: root, encoding: "latin1" }), "latin1"),
    ),
  );
  return [...made, ...samples(/\.tar$/), ...ordinary(/\.tar$/)];
}

/** The files, with the names that the members before them give. */
function filesIn({ members }) {
  let long;
  return members.flatMap(({ typeflag, prefix, name, uid, content }) => {
    if (content.holds !== "data") {
      long =
        typeflag === "longName"
          ? content.name
          : (content.records?.find(({ key }) => key === "path" || key === "GNU.sparse.name")?.value ?? long);
      return [];
    }
    const path = long ?? (prefix ? `${prefix}/${name}` : name);
    long = undefined;
    return { path, uid, isSparse: name.includes("GNUSparseFile"), data: latin1(content.data) };
  });
}

const recordsBefore = (members, i) => members[i - 1]?.content.records ?? [];

/** The files whose size no pax header has a say in. */
const plainFiles = ({ members }) =>
  members.filter(
    ({ typeflag }, i) => typeflag === "file" && !recordsBefore(members, i).some(({ key }) => /size$/.test(key)),
  );

function expectUntarsTo(context, path, value) {
  const files = filesIn(value);
  expect(files.map((file) => file.path)).toEqual(lines(judge(context, "tar", ["-tf", path])));
  const owners = lines(judge(context, "tar", ["--numeric-owner", "-tvf", path])).map((line) =>
    Number(/ (\d+)\//.exec(line)[1]),
  );
  expect(files.map(({ uid }) => uid)).toEqual(owners);
  // The data of a sparse file starts with its map, and lacks its holes.
  const whole = files.filter((file) => !file.isSparse);
  const names = whole.length < files.length ? whole.map((file) => file.path) : [];
  expect(whole.map(({ data }) => data).join("")).toBe(
    judge(context, "tar", ["-xOf", path, ...names], { encoding: "latin1" }),
  );
}

test("ustar, GNU and pax archives have tar's names, owners and contents, also after an edit", (context) => {
  for (const path of tars(context)) {
    const value = decodeExactly(tar, path);
    expectUntarsTo(context, path, value);
    const member = plainFiles(value)[0];
    if (!member) continue;
    Object.assign(member, { uid: 2 ** 22, content: { holds: "data", data: Buffer.from("changed ".repeat(500)) } });
    expectUntarsTo(context, saved("edited.tar", tar.encode(value)), value);
  }
});

test("an edit to a tar gives a valid archive, or is refused", (context) => {
  const aMember = (value, pick) => pick(plainFiles(value));
  const alone = ({ members }) =>
    members.filter(
      ({ typeflag }, i) => typeflag === "file" && (members[i - 1]?.content.holds ?? "data") === "data",
    );
  const onAlone = (edit) => (value, pick) => alone(value).length > 0 && edit(pick(alone(value)), value);
  const longNamed = ({ members }) =>
    members.find(({ typeflag }, i) => typeflag === "file" && members[i - 1]?.typeflag === "longName");
  const edits = {
    rename: onAlone((member) => Object.assign(member, { name: "renamed" })),
    add: onAlone((member, { members }) => members.push({ ...member, name: "added" })),
    remove: onAlone((member, { members }) => remove(members, member)),
    "make a link": onAlone(
      (member) => member.content.data.length > 0 && Object.assign(member, { typeflag: "symlink" }),
    ),
    replace: (value, pick) =>
      plainFiles(value).length > 0 &&
      Object.assign(aMember(value, pick).content, { data: Buffer.from("x".repeat(pick([0, 511, 513]))) }),
    time: (value, pick) =>
      plainFiles(value).length > 0 && Object.assign(aMember(value, pick), { mtime: pick([-5, 86400]) }),
    "rename a long name": (value) =>
      longNamed(value) !== undefined && Object.assign(longNamed(value), { name: "short" }),
    "remove a long name": (value) => longNamed(value) !== undefined && remove(value.members, longNamed(value)),
  };
  const accepts = (bytes, value) => {
    const path = saved("edited.tar", bytes);
    expectUntarsTo(context, path, value);
    const times = lines(judge(context, "tar", ["--utc", "--full-time", "-tvf", path])).map(
      (line) => Date.parse(`${/\d+-\d+-\d+ [\d:]+/.exec(line)}Z`) / 1000,
    );
    expect(times).toEqual(
      value.members.filter(({ content }) => content.holds === "data").map(({ mtime }) => mtime),
    );
  };
  expect(tryEdits(tar, tars(context), edits, accepts)).toEqual({
    ...Object.fromEntries(["rename", "add", "remove", "replace"].map((name) => [name, "sound"])),
    "make a link": "refused at members[].content.data",
    time: "refused at members[].mtime, or sound",
    "rename a long name": "refused at members[].name",
    "remove a long name": expect.stringMatching(/^(refused at members\[](\.name)?(, or )?)+$/),
  });
});

/** An archive of one member, whose header `change` may alter. Its checksum is of signed bytes if `Bytes` is Int8Array. */
function tarWith(context, change, Bytes = Uint8Array) {
  const made = judge(context, "tar", ["--format=gnu", "-cf", "-", "a.txt"], { cwd: tree(), encoding: "latin1" });
  const file = Buffer.from(made, "latin1");
  change(file);
  const sum = Bytes.from(file.fill(32, 148, 156).subarray(0, 512)).reduce((total, byte) => total + byte, 0);
  file.write(`${sum.toString(8).padStart(6, "0")}\0`, 148);
  return file;
}

test.for([
  ["no end blocks", (context) => tarWith(context, () => {}).subarray(0, 2048)],
  [
    "a size in base 256",
    (context) => tarWith(context, (file) => file.fill(0, 124, 136).fill(0x80, 124, 125).writeUInt16BE(1200, 134)),
  ],
  ["a signed checksum", (context) => tarWith(context, (file) => file.write("\xe9", 265, "latin1"), Int8Array)],
  [
    "a pax size",
    (context) => {
      const [member] = tar.decode(tarWith(context, () => {})).members;
      const pax = {
        ...member,
        typeflag: "pax",
        magic: "ustar",
        version: "00",
        content: { holds: "records", records: [{ key: "size", value: "1200" }] },
      };
      const header = tar.encode({ layout: "unended", members: [pax] });
      return Buffer.concat([header, tarWith(context, (file) => file.write("00000000000", 124))]);
    },
  ],
])("a tar with %s re-encodes exactly, and can be edited", ([_name, make], context) => {
  const value = decodeExactly(tar, make(context));
  expect(latin1(value.members.at(-1).content.data)).toBe("hello ".repeat(200));
  value.members.at(-1).name = "b.txt";
  expect(judge(context, "tar", ["-xOf", saved("edited.tar", tar.encode(value)), "b.txt"])).toBe(
    "hello ".repeat(200),
  );
});

test("a wrong tar checksum is still refused", (context) => {
  expect(errorOf(() => tar.decode(tarWith(context, () => {}).fill(0x62, 0, 1))).code).toBe("checksum");
});

/** An archive that Python's tarfile writes. `script` has `add(name, data, **fields)`, and may set `shared` records. */
function pythonTar(context, script, shared = "{}", format = "PAX") {
  const program = `import io, sys, tarfile
archive = tarfile.open(fileobj=sys.stdout.buffer, mode="w|", format=tarfile.${format}_FORMAT, pax_headers=${shared})
def add(name, data, **fields):
    info = tarfile.TarInfo(name)
    info.size = len(data or b"")
    for key, value in fields.items(): setattr(info, key, value)
    archive.addfile(info, data and io.BytesIO(data))
${script}
archive.close()`;
  return Buffer.from(judge(context, "python3", ["-c", program], { encoding: "latin1" }), "latin1");
}

test.for(["LNKTYPE", "SYMTYPE", "CHRTYPE", "BLKTYPE", "DIRTYPE", "FIFOTYPE"])(
  "a tar member of %s has no data, whatever its size",
  (type, context) => {
    const file = pythonTar(
      context,
      `add("d", None, type=tarfile.${type}, size=2048); add("a", b"hi"); add("b", b"yo")`,
    );
    const value = decodeExactly(tar, file);
    expect(value.members.map(({ content }) => latin1(content.data))).toEqual(["", "hi", "yo"]);
    value.members[1].name = "c";
    expect(tar.decode(tar.encode(value)).members).toMatchObject([{ size: 2048 }, { name: "c" }, { name: "b" }]);
  },
);

test.for([
  ["its file", 1024],
  ["a long name and its file", 2048],
])("a pax size counts for data that is all zeros, before %s", ([name, at], context) => {
  const records = pythonTar(context, 'add("z", b"", pax_headers={"size": "3"})').subarray(0, 1024);
  const rest = pythonTar(context, `add("z" * ${name === "its file" ? 1 : 200}, b"")`, "{}", "GNU");
  const file = Buffer.concat([records, rest]);
  expect(judge(context, "tar", ["-xOf", saved("z.tar", file)])).toBe("\0\0\0");
  expect([file[at], ...decodeExactly(tar, file).members.at(-1).content.data]).toEqual([0x7a, 0, 0, 0]);
});

test.for(["GNU", "PAX"])("a wrong checksum in a %s tar is reported at its own byte", (form, context) => {
  const members = 'add("d", None, type=tarfile.DIRTYPE, size=2048); add("n" * 200, b"x" * 513); add("last", b"")';
  const file = Buffer.from(pythonTar(context, members, "{}", form));
  const start = file.indexOf("last\0");
  file[start] ^= 1;
  expect(errorOf(() => tar.decode(file))).toMatchObject({
    code: "checksum",
    path: "members[3].chksum",
    offset: start + 148,
  });
});

test("stored JSON in which a directory has swallowed the members after it still gives its archive", (context) => {
  const file = pythonTar(context, 'add("d", None, type=tarfile.DIRTYPE, size=1024); add("a", b"hi")');
  const {
    members: [{ size: _size, chksum: _chksum, ...directory }],
    padding,
  } = tar.decode(file);
  const members = [{ ...directory, content: { holds: "data", data: file.subarray(512, 1536) } }];
  expect(Buffer.compare(tar.encode({ layout: "classic", members, padding }), file)).toBe(0);
});

test("an edit that tar would not see is refused", (context) => {
  const refusal = (file, edit) => {
    const value = decodeExactly(tar, file);
    edit(value.members.at(-1));
    return errorOf(() => tar.encode(value)).path.replace(/^members\[\d]\./, "");
  };
  const cwd = folder({ holes: "" });
  truncateSync(join(cwd, "holes"), 1 << 20);
  const sparse = Buffer.from(
    judge(context, "tar", ["--format=pax", "-Scf", "-", "holes"], { cwd, encoding: "latin1" }),
    "latin1",
  );
  const global = pythonTar(context, 'add("a", b"hi", uname="root")', '{"uname": "staff"}');
  expect([
    refusal(sparse, (member) => Object.assign(member, { name: "other" })),
    refusal(sparse, (member) => Object.assign(member.content, { data: new Uint8Array(1) })),
    refusal(global, (member) => Object.assign(member, { uname: "other" })),
    refusal(
      tarWith(context, () => {}),
      (member) => Object.assign(member, { prefix: "folder" }),
    ),
    refusal(
      tarWith(context, () => {}),
      (member) => Object.assign(member, { typeflag: "directory" }),
    ),
  ]).toEqual(["name", "content.data", "uname", "prefix", "content.data"]);
});

test("an encrypted zip member can be renamed, copied and removed, but its time must stay", (context) => {
  const anyMember = (edit) => (value, pick) => edit(aFile(value, pick), membersOf(value));
  const edits = {
    rename: anyMember((member) => both(member, { name: "renamed" })),
    add: anyMember(
      (member, members) => members.push(structuredClone(member)) && both(members.at(-1), { name: "added" }),
    ),
    remove: anyMember((member, members) => remove(members, member)),
    time: anyMember((member) => both(member, { time: member.time ^ 0x800 })),
  };
  const accepts = (bytes) =>
    expect(judge(context, "unzip", ["-Ppw", "-tq", saved("edited.zip", bytes)])).toMatch(/^No errors/);
  expect(tryEdits(zip, [zipOf(context, "-Ppw"), ...ordinary(/enc\.zip$/)], edits, accepts)).toEqual({
    rename: "sound",
    add: "sound",
    remove: "sound",
    time: "refused at archive.directory.members[].time",
  });
});

test("Java streams a jar whose member has been made stored", (context) => {
  const cwd = tree();
  judge(context, "jar", ["cf", "made.jar", "a.txt"], { cwd });
  const value = decodeExactly(zip, join(cwd, "made.jar"));
  both(membersOf(value).at(-1), { method: "stored" });
  expect(judge(context, "jar", ["t"], { input: zip.encode(value) })).toContain("a.txt");
});
