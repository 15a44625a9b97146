// Readers with planted faults: each fault is one finding, and a further fault turns the baseline red.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "termcodec";
import { array, bytes, struct, u8, u16le } from "termcodec/engine";
import { expect, test } from "vitest";
import { Campaign } from "../../src/fuzz/campaign.ts";
import { schemaSubject } from "../../src/fuzz/schema-subject.ts";
import { lastWords, siteIn } from "../../src/fuzz/stderr.ts";
import { terminfoSubject } from "../../src/fuzz/terminfo/subject.ts";
import { installed, judge, saved } from "../support/formats.js";
import { folder, outcome, ROOT, termcodec } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

const has = (values, test) => Object.values(values).some(test);

/** Each says whether a reader with that fault refuses a file. */
const FAULTS = {
  "over 4,096 bytes": (file) => file.length > 4096,
  "exactly 4,096 bytes": (file) => file.length === 4096,
  "32-bit numbers": (file) => file[1] === 2,
  "a cancelled number": (_file, { numbers }) => has(numbers, (value) => value === null),
  "a byte above 127": (_file, { strings }) => has(strings, (value) => /[\x80-\xff]/.test(value ?? "")),
  "an empty string": (_file, { strings }) => has(strings, (value) => value === ""),
};

async function campaignOn(subject, refuses, seed, setup = {}) {
  const read = async (file) => ({ ended: "exit", status: Number(refuses(file)), stderr: "" });
  const campaign = new Campaign(subject, { jobs: 1, read, ...setup });
  await campaign.run(subject.cases(seed), 260);
  return campaign;
}

function withFaults(names, seed, setup) {
  const refuses = (file) => {
    const { value } = outcome(() => decode(file));
    return !value || names.some((name) => FAULTS[name](file, value));
  };
  return campaignOn(terminfoSubject(), refuses, seed, setup);
}

test.each(Object.keys(FAULTS))(
  "refusing %s is one finding with five seeds, and any further fault is new",
  async (name) => {
    const campaigns = [];
    for (const seed of [1, 2, 3, 4, 5]) campaigns.push(await withFaults([name], seed));
    const [{ id }] = campaigns[0].findings;
    expect(campaigns.map(({ findings }) => findings.map((each) => each.id))).toEqual(Array(5).fill([id]));
    for (const further of Object.keys(FAULTS).filter((other) => other !== name)) {
      // Another seed and no list of passed cases, so that only the causes can tell.
      const { findings } = await withFaults([name, further], 6);
      expect(findings.filter((each) => each.id !== id).length, further).toBeGreaterThan(0);
    }
  },
);

test("a reader that fails above some size gets that size as the cause", async () => {
  const needs = async (refuses) =>
    (await campaignOn(terminfoSubject(), refuses, 1)).findings.map((each) => each.needs);
  expect(await needs((file) => file.length === 4096)).toEqual([["4096 bytes"]]);
  expect(await needs((file) => file.length >= 1000)).toEqual([["1000 bytes or more"]]);
});

test("a long array shrinks to the one item that matters", async () => {
  const subject = schemaSubject(array(struct({ kind: u8, data: bytes(8) }), { prefix: u16le }));
  const refuses = (file) => file.some((byte, i) => i % 9 === 2 && byte === 128);
  for (const seed of [1, 2, 3])
    expect(
      (await campaignOn(subject, refuses, seed)).findings.map(({ smallest }) => smallest.bytes.length),
    ).toEqual([11]);
});

function fuzz(cwd, args, command) {
  const result = termcodec(["fuzz", ...args.split(" "), "--", ...command], { cwd });
  return args.includes("--json") ? { ...result, ...JSON.parse(result.stdout) } : result;
}

test("a case that the reader used to pass is new, even if its finding has a known id", () => {
  const cwd = folder({ "s.json": JSON.stringify(array(u8, { prefix: u8 })) });
  const args = "run --runs 20 --schema s.json --baseline known";
  const reader = ["sh", "-c", 'test "$(wc -c < "$0")" -lt 4', "{}"];
  expect([`${args} --update-baseline`, args].map((each) => fuzz(cwd, each, reader).status)).toEqual([0, 0]);
  expect(fuzz(cwd, args, ["false"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("the reader passed one of these cases"),
  });
  expect([`${args} --update-baseline`, args].map((each) => fuzz(cwd, each, ["false"]).status)).toEqual([0, 0]);
});

test("a baseline with the ids of the last release still accepts its findings", () => {
  const cwd = folder({ known: "refused-238cfdb0\ncrash-231f4f6c\n" });
  const panic = `printf "thread 'main' panicked at src/read.rs:7:9:\\nno\\n" >&2; exit 2`;
  const reader = ["sh", "-c", `case $(wc -c < "$0") in 4096) exit 1;; 0) ${panic};; esac`, "{}"];
  expect(fuzz(cwd, "run --runs 100 --uncaught --baseline known", reader).stdout).toContain("2 findings, 0 new");
});

test("a baseline that lists only passed cases accepts a failure that it grouped in another way", () => {
  const cwd = folder({ "s.json": JSON.stringify(array(u8, { prefix: u8 })) });
  const args = "run --runs 40 --schema s.json --baseline known";
  const below = (size) => ["sh", "-c", `test "$(wc -c < "$0")" -lt ${size}`, "{}"];
  fuzz(cwd, `${args} --update-baseline`, below(4));
  const passed = readFileSync(join(cwd, "known"), "utf8")
    .match(/^# passed.*\n/gm)
    .join("");
  const statusWith = (id, reader) => {
    writeFileSync(join(cwd, "known"), `${id}\n${passed}`);
    return fuzz(cwd, args, reader).status;
  };
  expect(statusWith("refused-00000000", below(4))).toBe(0);
  expect(statusWith("differs-00000000", below(4))).toBe(1);
  expect(statusWith("refused-00000000", below(2))).toBe(1);
});

test("two crash sites in one function are two findings, whose ids survive a blank line", () => {
  const source = `const lines = require("node:readline").createInterface({ input: process.stdin });
    lines.on("line", (path) => {
      const { size } = require("node:fs").statSync(path);
      if (size === 4096) throw new Error("no");
      if (size === 0) throw new Error("no");
      console.log("ok");
    });`;
  const cwd = folder();
  const [before, after] = ["", "\n"].map((blank) => {
    writeFileSync(join(cwd, "reader.cjs"), blank + source);
    return fuzz(cwd, "run --runs 100 --uncaught --persistent --json", [process.execPath, "reader.cjs"]).findings;
  });
  expect(before.map(({ place }) => place)).toEqual(["reader.cjs:4", "reader.cjs:5"]);
  expect(after.map(({ id }) => id)).toEqual(before.map(({ id }) => id));
});

test.each([
  (line, site) =>
    `thread 'main' panicked at src/read.rs:${line}:${9 + site}:\nindex out of bounds: the len is ${line}`,
  (line, site) =>
    `panic: runtime error\n\ngoroutine 1 [running]:\nmain.read(0x${line})\n\t/src/read.go:${line} +0x1${site}`,
  (line, site) =>
    `Traceback (most recent call last):\n  File "read.py", line ${line}, in read\n    a[${site}]\nIndexError: no`,
])("without the reader's source, crash sites are told apart by the rest of the report (%#)", (report) => {
  expect(siteIn(report(8, 0))).toBe(siteIn(report(7, 0)));
  expect(siteIn(report(8, 1))).not.toBe(siteIn(report(7, 0)));
});

const icons = (context) =>
  installed(context, "/usr/share/icons/Adwaita/16x16", /\.png$/, "adwaita-icon-theme").slice(0, 3);
const printed = (context, name, args, options) =>
  saved(
    "sample",
    Buffer.from(judge(context, name, args, { encoding: "latin1", noisy: true, ...options }), "latin1"),
  );
const inTree = () => ({ cwd: folder({ "a.txt": "hello ".repeat(50), "d/b": "b" }) });

test.for([
  ["png", "pngcheck {}", icons],
  [
    "zip",
    "unzip -t {}",
    (context) => [["-r"], ["-r0"]].map((flags) => printed(context, "zip", [...flags, "-", "."], inTree())),
  ],
  [
    "tar",
    "tar -tf {}",
    (context) =>
      ["gnu", "pax"].map((form) => printed(context, "tar", [`--format=${form}`, "-cf", "-", "."], inTree())),
  ],
  [
    "mo",
    "msgunfmt {}",
    (context) =>
      ["a", "bb"].map((id) =>
        printed(context, "msgfmt", ["-o", "-", "-"], { input: `msgid "${id}"\nmsgstr "c"\n` }),
      ),
  ],
  [
    "pcap",
    "tcpdump -n -r {}",
    (context) =>
      ["-u7,7", "-T7,7"].map((flag) =>
        printed(context, "text2pcap", ["-q", "-F", "pcap", flag, "-", "-"], { input: "0000 61 62\n" }),
      ),
  ],
])("%s samples give no false finding in %s", ([schema, command, samples], context) => {
  tool(context, command.split(" ")[0]);
  const flags = samples(context)
    .map((path) => `--samples ${path}`)
    .join(" ");
  expect(fuzz(folder(), `run --runs 150 --schema ${schema} ${flags} --json`, command.split(" "))).toMatchObject({
    runs: 150,
    findings: [],
  });
  expect(
    fuzz(folder(), `run --runs 15 --schema ${schema} --json`, command.split(" ")).findings.filter(
      ({ verdict }) => verdict === "valid",
    ),
  ).toEqual([]);
});

test("a fault behind a PNG reader's checksums is found", (context) => {
  const reader = `import sys, struct, zlib
def read(data):
    at, width = 8, None
    while at + 12 <= len(data):
        size, kind = struct.unpack_from(">I4s", data, at)
        body, stated = data[at + 8:at + 8 + size], data[at + 8 + size:at + 12 + size]
        if stated != struct.pack(">I", zlib.crc32(kind + body)): return "refused"
        if kind == b"IHDR" and size == 13: width = struct.unpack_from(">I", body)[0]
        if kind == b"IDAT" and width is not None: size // width
        at += size + 12
    return "ok"
for path in sys.stdin: print(read(open(path[:-1], "rb").read()), flush=True)`;
  const args = `run --runs 2000 --uncaught --persistent --json --schema png --samples ${icons(context)[0]}`;
  const { findings } = fuzz(folder({ "png.py": reader }), args, [tool(context, "python3"), "png.py"]);
  expect(findings).toMatchObject([{ symptom: "crash", detail: expect.stringContaining("ZeroDivisionError") }]);
});

test("a corpus starts from samples, for terminfo too, and keeps tar's checksums right", (context) => {
  systemFiles(context);
  const cwd = folder();
  const casesOf = (...flags) => {
    expect(termcodec(["fuzz", "corpus", "-o", "c", "--count", "40", ...flags], { cwd }).status).toBe(0);
    return JSON.parse(readFileSync(join(cwd, "c/manifest.json"))).cases;
  };
  expect(casesOf("--samples", "/lib/terminfo/d/dumb")[0]).toMatchObject({
    verdict: "valid",
    expected: { numbers: { cols: 80 } },
  });
  const sample = printed(context, "tar", ["--format=ustar", "-cf", "-", "a.txt"], inTree());
  const { file } = casesOf("--schema", "tar", "--samples", sample).find((each) =>
    each.file.includes("count-minus-one"),
  );
  expect(judge(context, "tar", ["-tvf", join(cwd, "c", file)])).toContain(" 299 ");
  expect(termcodec(["fuzz", "corpus", "-o", "c", "--samples", join(ROOT, "LICENSE")], { cwd }).stderr).toMatch(
    /the sample ".*LICENSE" is not valid/,
  );
});

test("--only and --ignore refuse a name that no test case has", () => {
  expect(fuzz(folder(), "run --only nubmers", ["true"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "numbers"?'),
  });
  expect(fuzz(folder(), "run --schema msgpack --ignore as.vaule", ["true"]).stderr).toContain(
    'did you mean "as.value"?',
  );
});

test("a finding remembers its flags, its suffix and the reader's output", () => {
  const cwd = folder();
  const reader = ["sh", "-c", 'case "$0" in *.ti) echo nothing;; *) exit 1;; esac', "{}"];
  expect(fuzz(cwd, "run --runs 1 --compare --suffix .ti", reader).stdout).toMatch(/^differs: .*input\.ti/s);
  expect(readFileSync(join(cwd, "findings/differs-1/stdout.txt"), "utf8")).toBe("nothing\n");
  expect(fuzz(cwd, "replay findings", reader)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^differs: /),
  });
});

test("a reader that takes too much memory is a finding, also behind a shell", (context) => {
  const hog = `${tool(context, "python3")} -c 'import time; a = b"x" * (200 << 20); time.sleep(3)'; true`;
  const cwd = folder({ "s.json": JSON.stringify(struct({})) });
  expect(fuzz(cwd, "run --runs 1 --schema s.json --memory 100 --json", ["sh", "-c", hog]).findings).toMatchObject([
    { symptom: "memory" },
  ]);
});

test("a finding gives the reader's own reason", () => {
  const heap =
    "<--- Last few GCs --->\nFATAL ERROR: Reached heap limit Allocation failed - JavaScript heap out of memory\n 1: 0xb8a3a0 node::Abort() [node]\n";
  expect(lastWords(heap)).toMatch(/heap out of memory$/);
  const refusing = ["sh", "-c", "while read -r f; do echo refused: too old; done"];
  expect(fuzz(folder(), "run --runs 1 --persistent", refusing).stdout).toMatch(
    /^refused: it answered: refused: too old\n/,
  );
});
