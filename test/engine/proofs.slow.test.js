// Four real formats that need bits, data that ends itself, or the item before.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync, deflateSync, inflateRawSync, inflateSync } from "node:zlib";
import * as e from "termcodec/engine";
import { expect, test } from "vitest";
import { decodeExactly, judge, saved } from "../support/formats.js";
import { folder, fromHex, latin1, toHex } from "../support/helpers.js";

const {
  array,
  bitField,
  bitwise,
  bytes,
  codec,
  computed,
  constant,
  custom,
  derived,
  exact,
  struct,
  u8,
  u32be,
  when,
} = e;

const inflating = (inflate, encode) => ({
  decode(data) {
    try {
      const { buffer, engine } = inflate(data, { info: true });
      return { value: new Uint8Array(buffer), size: engine.bytesWritten };
    } catch (error) {
      return error.code === "Z_BUF_ERROR" ? "more" : undefined;
    }
  },
  encode,
});
const length = (data) => data.length;
const output = (context, program, args, options) =>
  Buffer.from(judge(context, program, args, { encoding: "latin1", ...options }), "latin1");

test("MIDI with running status", () => {
  const time = e.varint({ endian: "big" });
  const lastStatus = ["previous", "status", 0];
  const event = struct({
    delta: time,
    first: u8,
    // A byte below 0x80 is data, and the status is that of the event before.
    status: computed(["if", [">=", "first", 0x80], "first", lastStatus], { readOnly: true }),
    meta: when(["==", "status", 0xff], struct({ type: u8, data: bytes({ prefix: time }) })),
    data: when(
      ["<", "status", 0xf0],
      bytes(["-", ["if", ["in", "status", 0xc0, 0xdf], 1, 2], ["<", "first", 0x80]]),
    ),
  });
  const track = struct({ magic: constant("MTrk"), events: array(event, { prefix: u32be, unit: "bytes" }) });
  const midi = codec(
    exact(
      struct({ magic: constant("MThd"), header: bytes({ prefix: u32be }), tracks: array(track, { rest: true }) }),
    ),
  );
  const file = (size, events) =>
    fromHex(`4d546864 00000006 000000010060 4d54726b 000000${size} ${events} 00ff2f00`);

  const value = decodeExactly(midi, file("14", "00c005 0006 00903c40 003e40 81403c00"));
  const { events } = value.tracks[0];
  expect(events.map(({ status }) => status)).toEqual([0xc0, 0xc0, 0x90, 0x90, 0x90, 0xff]);
  events.splice(3, 1);
  expect(toHex(midi.encode(value))).toBe(toHex(file("11", "00c005 0006 00903c40 81403c00")));
});

test("gzip with several members, judged by gzip", (context) => {
  const member = struct({
    magic: constant("\x1f\x8b\x08"),
    flags: e.flags(u8, { hasName: 8 }),
    rest: bytes(6),
    name: when("flags.hasName", e.text("bytes", { terminator: 0 })),
    data: custom("deflate"),
    crc: derived(e.u32le),
    size: derived(e.u32le),
    isWhole: e.equal("crc", ["call", "crc32", "data"]),
    isSized: e.equal("size", ["call", "length", "data"]),
  });
  const functions = { length, deflate: inflating(inflateRawSync, deflateRawSync) };
  const gzip = codec(exact(struct({ members: array(member, { rest: true }) })), { functions });
  const cwd = folder({ a: "one ".repeat(9999), b: "", c: "three" });

  const value = decodeExactly(gzip, output(context, "gzip", ["-1c", "a", "b", "c"], { cwd }));
  expect(value.members.map(({ name, data }) => [name, data.length])).toEqual([
    ["a", 39996],
    ["b", 0],
    ["c", 5],
  ]);
  value.members[1].data = Buffer.from("two ");
  expect(judge(context, "gzip", ["-dc", saved("all.gz", gzip.encode(value))])).toBe(
    `${"one ".repeat(9999)}two three`,
  );
});

test("a git pack, judged by git verify-pack", (context) => {
  const type = e.enumeration(bitField(3), { commit: 1, tree: 2, blob: 3, tag: 4, delta: 7 });
  const object = struct({
    head: bitwise(struct({ more: bitField(1), type, low: derived(bitField(4)) })),
    high: when("head.more", derived(e.varint())),
    base: when(["is", "head.type", "delta"], bytes(20)),
    data: custom("zlib"),
    isLow: e.equal("head.low", ["%", ["call", "length", "data"], 16]),
    isHigh: when("head.more", e.equal("high", [">>", ["call", "length", "data"], 4])),
  });
  const sha = (at, type) => e.checksum({ algorithm: `sha${at}`, type, over: ["magic", "objects"] });
  const digest = (data) => createHash("sha1").update(data).digest();
  const functions = {
    length,
    zlib: inflating(inflateSync, deflateSync),
    sha0: (data) => digest(data).readBigUInt64BE(0),
    sha8: (data) => digest(data).readBigUInt64BE(8),
    sha16: (data) => digest(data).readUInt32BE(16),
  };
  const fields = { magic: constant("PACK\0\0\0\x02"), objects: array(object, { prefix: u32be }) };
  const pack = codec(exact(struct({ ...fields, a: sha(0, e.u64be), b: sha(8, e.u64be), c: sha(16, u32be) })), {
    functions,
  });

  const text = Array.from({ length: 300 }, (_, i) => `line ${i}\n`).join("");
  const cwd = folder({ a: text, b: `${text}more`, c: "a text that is not like the others" });
  judge(context, "git", ["init", "-q", "-b", "main"], { cwd });
  const input = judge(context, "git", ["hash-object", "-w", "a", "b", "c"], { cwd });
  const value = decodeExactly(pack, output(context, "git", ["pack-objects", "-q", "--stdout"], { cwd, input }));
  expect(value.objects.map(({ head }) => head.type).sort()).toEqual(["blob", "blob", "delta"]);

  value.objects.find(({ data }) => latin1(data).startsWith("a text")).data = Buffer.from("x".repeat(5000));
  const path = saved("edited.pack", pack.encode(value));
  judge(context, "git", ["index-pack", path], { cwd });
  expect(judge(context, "git", ["verify-pack", "-v", path], { cwd })).toMatch(/ blob +5000 .*: ok/s);
});

test("an H.264 sequence parameter set, judged by ffprobe", (context) => {
  const [ue, flag] = [e.expGolomb(), bitField(1)];
  const plus = (name, by) => ({ [`${name}Stored`]: derived(ue), [name]: computed(["+", `${name}Stored`, by]) });
  const sps = struct({
    header: constant(u8, 0x67),
    profile: e.enumeration(u8, { baseline: 66, main: 77 }),
    constraints: u8,
    level: u8,
    id: ue,
    ...plus("frameNumberBits", 4),
    orderType: ue,
    orderBits: when(["==", "orderType", 0], ue),
    references: ue,
    allowsGaps: flag,
    ...plus("widthInBlocks", 1),
    ...plus("heightInBlocks", 1),
    framesOnly: constant(flag, 1),
    infers8x8: flag,
    isCropped: flag,
    crop: when("isCropped", struct({ left: ue, right: ue, top: ue, bottom: ue })),
    hasUsability: flag,
    // The usability information and the stop bit, which an edit shifts.
    rest: array(flag, { rest: true }),
  });
  const format = codec(bitwise(sps));
  const path = join(folder(), "a.h264");
  const source = ["-f", "lavfi", "-i", "testsrc=size=100x50", "-frames:v", "1", "-pix_fmt", "yuv420p"];
  judge(context, "ffmpeg", ["-v", "error", ...source, "-c:v", "libx264", "-profile:v", "baseline", path]);
  const [, before, unit, after] = /^(\0\0\0.)(.*?)(\0\0\0.h.*)$/s.exec(latin1(readFileSync(path)));
  const binary = (text) => Buffer.from(text, "latin1");

  const value = decodeExactly(format, binary(unit.replaceAll("\0\0\x03", "\0\0")));
  expect(value).toMatchObject({
    profile: "baseline",
    widthInBlocks: 7,
    heightInBlocks: 4,
    crop: { right: 6, bottom: 7 },
  });
  // The new code is two bits shorter, so the pad after the stop bit is two bits longer.
  Object.assign(value, { crop: { ...value.crop, right: 1 }, rest: [...value.rest, 0, 0] });
  const escaped = latin1(format.encode(value)).replace(/\0\0(?=[\0-\x03])/g, "\0\0\x03");
  const probe = ["-v", "error", "-show_entries", "stream=width,height", "-of", "csv=p=0"];
  expect(judge(context, "ffprobe", [...probe, saved("b.h264", binary(before + escaped + after))])).toBe("110,50\n");
});
