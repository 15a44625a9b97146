// Each format's `streamed` schema, against its default schema and the format's own tools.

import { createReadStream, readFileSync, symlinkSync, truncateSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { codec } from "termcodec/engine";
import { expect, test } from "vitest";
import * as pcap from "../../src/formats/pcap/index.ts";
import * as riff from "../../src/formats/riff/index.ts";
import * as tar from "../../src/formats/tar/index.ts";
import * as zip from "../../src/formats/zip/index.ts";
import { installed, judge, ordinary, samples, saved } from "../support/formats.js";
import { folder, outcome, termcodec } from "../support/helpers.js";
import { resolved, SOURCES } from "../support/lazy.js";

const LONG = `${"folder-".repeat(12)}/${"name-".repeat(12)}`;
const GiB = 2 ** 30;
const streamedOf = ({ streamed, options }, compile = true) => codec(streamed, { ...options, compile });
const given = (pattern) => [...samples(pattern), ...ordinary(pattern)].map((path) => readFileSync(path));

function made(context, program, args) {
  const cwd = folder({ "a.txt": "hello ".repeat(200), empty: "", [LONG]: "deep" });
  symlinkSync("a.txt", join(cwd, "link"));
  const path = join(folder(), "made.out");
  judge(context, program, args(path), { cwd, noisy: true });
  return readFileSync(path);
}

function captureOf(context, count) {
  const dump = saved(
    "dump.txt",
    Array.from({ length: count }, (_, i) => `0000 ${"6a ".repeat(1 + (i % 40))}\n`).join(""),
  );
  return made(context, "text2pcap", (path) => ["-F", "pcap", "-u", "1000,2000", dump, path]);
}

const FILES = {
  pcap: (context) => [captureOf(context, 300), ...given(/\.pcap(ng)?$/)],
  tar(context) {
    const tars = ["gnu", "pax", "v7"].map((form) =>
      made(context, "tar", (path) => [`--format=${form}`, "-cf", path, ...(form === "v7" ? ["a.txt"] : ["."])]),
    );
    return [...tars, tars[2].subarray(0, 2048), ...given(/\.tar$/)];
  },
  zip(context) {
    const zips = ["-9", "-0", "-fd", "-fz", "-Ppw"].map((flag) =>
      made(context, "zip", (path) => ["-qr", flag, path, "."]),
    );
    const jars = installed(context, "/usr/share/java", /\/commons-lang3[-\d.]*\.jar$/, "libcommons-lang3-java");
    const empty = Buffer.from("PK\x05\x06".padEnd(22, "\0"));
    const withScript = [...zips, empty].map((each) => Buffer.concat([Buffer.from("#!/bin/sh\n"), each]));
    const withGap = Buffer.concat([zips[0].subarray(0, -22), Buffer.alloc(9), zips[0].subarray(-22)]);
    return [...zips, empty, withGap, ...withScript, readFileSync(jars[0]), ...given(/\.(zip|jar)$/)];
  },
  riff(context) {
    const wav = made(context, "sox", (path) => ["-n", "-b", "8", "-r", "8001", "-t", "wav", path, "synth", "1"]);
    const resized = [-3, 2, 2 ** 31].map((change) => {
      const copy = Buffer.from(wav);
      copy.writeUInt32LE(wav.readUInt32LE(4) + change, 4);
      return copy;
    });
    const [empty, tagged] = [Buffer.from("RIFF\x04\0\0\0WAVEmore"), Buffer.concat([wav, Buffer.from("TAG")])];
    return [wav, wav.subarray(0, -1), wav.subarray(0, 99), empty, tagged, ...resized, ...given(/\.(wav|avi)$/)];
  },
};

/** What only one of the default's layouts shows. */
const OF_A_LAYOUT =
  /^(\$+kept|layout|size|chksum|descriptor|record|locator|shortFields|onThisDisk|count|directory(Size|Offset))$/;

function shared(value) {
  if (Array.isArray(value)) return value.map(shared);
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).filter(([key]) => !OF_A_LAYOUT.test(key));
  return Object.fromEntries(entries.map(([key, part]) => [key, shared(part)]));
}

test.for(Object.entries({ pcap, tar, zip, riff }))(
  "%s: streamed reads what the default does",
  async ([name, format], context) => {
    const whole = codec(format.default, format.options);
    for (const [i, file] of FILES[name](context).entries()) {
      const { value, error } = outcome(() => whole.decode(file));
      for (const [compile, kind] of [
        [false, "bytes"],
        [true, "Blob"],
        [true, name === "zip" ? "bytes" : "chunks"],
      ]) {
        const reading = streamedOf(format, compile).open(SOURCES[kind](file)).then(resolved);
        if (error) await expect(reading).rejects.toMatchObject({ code: error.code });
        else expect(await reading, `file ${i} from ${kind}`).toMatchObject(shared(value));
      }
    }
  },
);

const joined = async (chunks) => {
  const all = [];
  for await (const chunk of chunks) all.push(chunk);
  return Buffer.concat(all);
};

async function* filtered(items, holds) {
  for await (const item of items) if (holds(item)) yield item;
}

test("tcpdump reads a capture that was filtered as a stream", async (context) => {
  const format = streamedOf(pcap);
  const file = await format.open(createReadStream(saved("all.pcap", captureOf(context, 400))));
  const packets = filtered(file.capture.packets, ({ frame }) => frame.ethernet.ipv4.payload.data.length === 40);
  const path = saved(
    "some.pcap",
    await joined(format.encodeStream({ ...file, capture: { ...file.capture, packets } })),
  );
  expect(judge(context, "tcpdump", ["-nnr", path], { noisy: true }).match(/length \d+/g)).toEqual(
    Array(10).fill("length 40"),
  );
});

test("GNU tar reads archives that were copied as streams", async (context) => {
  const format = streamedOf(tar);
  const listing = (bytes) =>
    ["-tf", "-xOf"].map((flag) => judge(context, "tar", [flag, saved("a.tar", bytes)], { noisy: true }));
  for (const file of FILES.tar(context))
    for (const kind of ["bytes", "chunks"])
      expect(listing(await joined(format.encodeStream(await format.open(SOURCES[kind](file)))))).toEqual(
        listing(file),
      );
});

/** A source that has these chunks one after another, where a number stands for as many zeros. */
function withHoles(pieces) {
  const sizeOf = (piece) => piece.length ?? piece;
  const source = { size: pieces.reduce((sum, piece) => sum + sizeOf(piece), 0), bytesRead: 0 };
  source.read = async (offset, length) => {
    let [i, at] = [0, offset];
    while (at >= sizeOf(pieces[i])) at -= sizeOf(pieces[i++]);
    const size = Math.min(length, sizeOf(pieces[i]) - at);
    source.bytesRead += size;
    return pieces[i].subarray?.(at, at + size) ?? new Uint8Array(size);
  };
  return source;
}

test.for([
  ["gnu", 512],
  ["pax", 1536],
])("a %s tar with a member of 9 GiB is listed by reading little", async ([form, headSize], context) => {
  const cwd = folder({ big: "", last: "end" });
  truncateSync(join(cwd, "big"), 9 * GiB);
  const start = (name, size) =>
    Buffer.from(
      judge(context, "sh", ["-c", `tar --format=${form} -cf - ${name} | head -c ${size}`], {
        cwd,
        encoding: "latin1",
        noisy: true,
      }),
      "latin1",
    );
  const source = withHoles([start("big", headSize), 9 * GiB, start("last", 10240)]);
  const files = [];
  for await (const member of (await streamedOf(tar).open(source)).members)
    if (member.typeflag === "file") files.push(member);
  expect(files.map(({ name, content }) => [name, content.data.size])).toEqual([
    ["big", 9 * GiB],
    ["last", 3],
  ]);
  expect(String(Buffer.from(await files[1].content.data.read()))).toBe("end");
  expect(source.bytesRead).toBeLessThan(1e5);
  const written = streamedOf(tar).encodeStream(
    { members: [files[0]], padding: new Uint8Array(512) },
    { chunkSize: 512 },
  );
  const header = saved("head.tar", (await written.next()).value);
  expect(judge(context, "sh", ["-c", `tar -tvf - < ${header} || true`], { noisy: true })).toContain(` ${9 * GiB} `);
});

test("a zip64 member that starts past 4 GiB is read from a FileHandle", async (context) => {
  const path = join(folder(), "far.zip");
  const script = `import sys, zipfile
with open(sys.argv[1], "wb") as out:
    out.seek(5 << 30)
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive: archive.writestr("far", "away" * 9)`;
  judge(context, "python3", ["-c", script, path]);
  const handle = await open(path);
  const [member] = await (await streamedOf(zip).open(handle)).archive.directory.members.read();
  expect([member.name, member.shortOffset, String(Buffer.from((await member.file.read()).data))]).toEqual([
    "far",
    0xffffffff,
    "away".repeat(9),
  ]);
  await handle.close();
});

test("decode --items prints a line for each item, from a file or a pipe", (context) => {
  for (const [name, list] of [
    ["pcap", (value) => value.capture.packets],
    ["tar", (value) => value.members],
    ["zip", (value) => value.archive.directory.members],
    ["riff", (value) => value.form.chunks],
  ]) {
    const [file] = FILES[name](context);
    const items = list(JSON.parse(termcodec(["decode", "--schema", name, "-"], { input: file }).stdout));
    for (const [path, input] of [[saved("file", file)], ["-", file]]) {
      const { status, stdout, stderr } = termcodec(["decode", "--items", "--schema", name, path], { input });
      expect([status, stderr]).toEqual([0, ""]);
      expect(
        stdout
          .trimEnd()
          .split("\n")
          .map((line) => JSON.parse(line)),
      ).toMatchObject(shared(items));
    }
  }
});

test("decode --items prints the items before a fault, and names the fault", (context) => {
  const input = captureOf(context, 5).subarray(0, -1);
  const { status, stdout, stderr } = termcodec(["decode", "--items", "--schema", "pcap", "-"], { input });
  expect([status, stdout.split("\n").length]).toEqual([1, 5]);
  expect(stderr).toMatch(/^termcodec: standard input: capture\.packets\[4]/);
  expect(termcodec(["decode", "--items", "--schema", "png", "-"], { input }).stderr).toContain("no lazy list");
});
