// Fonts, sounds, packet captures and MessagePack, each against its own tools.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode, ExtData, encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { arbitrary } from "termcodec/fuzz";
import { expect, test } from "vitest";
import * as msgpackExample from "../../src/formats/msgpack/index.ts";
import * as pcapExample from "../../src/formats/pcap/index.ts";
import * as riffExample from "../../src/formats/riff/index.ts";
import * as truetypeExample from "../../src/formats/truetype/index.ts";
import { codecFor, decodeExactly, installed, judge, samples, saved } from "../support/formats.js";
import { exactly, folder, fromHex } from "../support/helpers.js";

const [msgpack, pcap, riff, truetype] = [msgpackExample, pcapExample, riffExample, truetypeExample].map(codecFor);

test("fonts have fc-scan's names, also after one has grown", (context) => {
  for (const path of installed(context, "/usr/share/fonts/truetype/dejavu", /\.ttf$/, "fonts-dejavu-core").slice(
    0,
    4,
  )) {
    const font = decodeExactly(truetype, path);
    const scan = (file) =>
      judge(context, "fc-scan", ["--format", "%{fullname[0]}|%{fontversion}|%{charset}", file], {
        noisy: true,
      }).split("|");
    const fullNames = font.name.records.filter(({ nameID }) => nameID === "fullName");
    const [name, version, characters] = scan(path);
    expect([fullNames[0].text, String(font.head.fontRevision), font.loca.length]).toEqual([
      name,
      version,
      font.maxp.numGlyphs + 1,
    ]);
    for (const record of fullNames) record.text = "A much longer name than before";
    expect(scan(saved("edited.ttf", truetype.encode(font)))).toEqual([
      "A much longer name than before",
      version,
      characters,
    ]);
  }
});

test("WAV files have sox's format, also after an edit", (context) => {
  const chunk = (value, id) => value.form.chunks.find((each) => each.id === id).body;
  const expectSoxAgrees = (path, value) => {
    const { channels, samplesPerSecond, bitsPerSample, blockAlign } = chunk(value, "fmt ");
    const theirs = ["-c", "-r", "-b", "-s"].map((flag) => Number(judge(context, "sox", ["--i", flag, path])));
    expect(
      [channels, samplesPerSecond, bitsPerSample, chunk(value, "data").data.length / blockAlign],
      path,
    ).toEqual(theirs);
  };
  for (const path of [
    ...installed(context, "/usr/share/sounds/alsa", /\.wav$/, "alsa-utils"),
    ...samples(/\.wav$/),
  ]) {
    const value = decodeExactly(riff, path);
    expectSoxAgrees(path, value);
    chunk(value, "data").data = new Uint8Array(101 * chunk(value, "fmt ").blockAlign);
    value.form.chunks.push({ id: "LIST", body: { kind: "list", list: { type: "INFO", chunks: [] } } });
    const edited = riff.encode(value);
    expectSoxAgrees(saved("edited.wav", edited), value);
    expect(riff.decode(edited).form.chunks.at(-1).id).toBe("LIST");
  }
  for (const path of samples(/\.avi$/))
    expect(chunk({ form: chunk(decodeExactly(riff, path), "LIST").list }, "LIST").list.type).toBe("strl");
});

/** A question and its answer, which names the host by a pointer. text2pcap adds the other layers. */
function madeCapture(context) {
  const question = "076578616d706c6503636f6d00 0001 0001";
  const messages = [
    `1234 0100 0001 0000 0000 0000 ${question}`,
    `1234 8180 0001 0001 0000 0000 ${question} c00c 0001 0001 0000003c 0004 c0000201`,
  ];
  const input = messages
    .map((hex) => `0 ${Array.from(fromHex(hex), (byte) => byte.toString(16).padStart(2, "0")).join(" ")}\n`)
    .join("");
  const path = join(folder(), "made.pcap");
  judge(context, "text2pcap", ["-q", "-F", "pcap", "-u", "1025,53", "-", path], {
    input: input.replace(/^0 /gm, "0000 "),
    noisy: true,
  });
  return path;
}

test("captures have tcpdump's addresses and names, also after an edit", (context) => {
  const datagrams = (value) =>
    value.capture.packets.flatMap(({ frame }) => (frame.ethernet?.ipv4?.payload.dns ? frame.ethernet.ipv4 : []));
  const expectTcpdumpAgrees = (bytes, value) => {
    const printed = judge(context, "tcpdump", ["-nvvtt", "-r", "-"], { input: bytes, noisy: true });
    const packets = printed.trimEnd().split(/\n(?=\d)/);
    expect(packets.map((packet) => Number.parseInt(packet, 10))).toEqual(
      value.capture.packets.map(({ seconds }) => seconds),
    );
    expect(printed).not.toContain("bad cksum");
    for (const { source, destination, ttl, payload } of datagrams(value)) {
      const name = payload.dns.questions[0].name.map(({ part }) => part.text ?? "").join(".");
      const parts = [
        `ttl ${ttl},`,
        `${source.join(".")}.${payload.sourcePort} > ${destination.join(".")}.${payload.destinationPort}:`,
        `? ${name}`,
      ];
      expect(
        packets.some((packet) => parts.every((part) => packet.includes(part))),
        printed,
      ).toBe(true);
    }
  };
  let seen = 0;
  for (const path of [madeCapture(context), ...samples(/\.pcap$/)]) {
    const value = decodeExactly(pcap, path);
    expectTcpdumpAgrees(readFileSync(path), value);
    for (const ipv4 of datagrams(value)) {
      ipv4.ttl = 7;
      ipv4.payload.checksum = 0;
      ipv4.payload.dns.questions[0].name[0].part.text = "a-longer-label";
      seen++;
    }
    expectTcpdumpAgrees(pcap.encode(value), value);
  }
  expect(seen).toBeGreaterThan(1);
});

function plain({ as: { type, value, items, entries, extension, data } }) {
  if (items) return items.map(plain);
  if (entries) return Object.fromEntries(entries.map((entry) => [plain(entry.key), plain(entry.value)]));
  if (data) return new ExtData(extension, data);
  return value ?? JSON.parse(type.replace("nil", "null"));
}

test("MessagePack means what @msgpack/msgpack says, in every encoding", (context) => {
  const options = {
    useBigInt64: true,
    extensionCodec: {
      tryToEncode: (each) => (each instanceof ExtData ? each : null),
      decode: (data, type) => new ExtData(type, data),
    },
  };
  const sizes = [0, 1, 2, 4, 8, 16, 40, 300, 70_000];
  const everything = [
    [null, true, false, 1, 200, 300, 70_000, 2n ** 63n, -1, -100, -300, -70_000, -(2n ** 60n), 0.1],
    ...sizes.map((size) => [
      "é".repeat(size),
      new Uint8Array(size),
      new ExtData(5, new Uint8Array(size)),
      Array(size).fill(0),
    ]),
    ...sizes.map((size) => Object.fromEntries(Array.from({ length: size }, (_, i) => [`k${i}`, 0]))),
  ];
  const real = JSON.parse(
    readFileSync(installed(context, "/usr/share/iso-codes/json", /iso_3166-1\.json$/, "iso-codes")[0]),
  );
  const files = [
    encode(everything, options),
    encode(1.5, { forceFloat32: true }),
    encode(real),
    ...samples(/\.msgpack$/).map((path) => new Uint8Array(readFileSync(path))),
  ];
  const types = new Set();
  for (const bytes of files) {
    const value = decodeExactly(msgpack, bytes);
    expect(exactly(plain(value)) === exactly(decode(bytes, options))).toBe(true);
    for (const [, type] of exactly(value).matchAll(/"as":\{"type":"(\w+)"/g)) types.add(type);
  }
  expect(types.size).toBe(36);
  const value = msgpack.decode(encode(["a"]));
  value.as.items.push({ as: { type: "uint16", value: 7 } });
  expect(decode(msgpack.encode(value))).toEqual(["a", 7]);
});

test.each([
  ["elf", /"symbols":\[\{/],
  ["java-class", /"tag":"long".*"methods":\[\{/],
  ["mo", /"text":"\w/],
  ["msgpack", /"entries":\[\{.*"items":\[\{/],
  ["pcap", /"questions":\[\{/],
  ["png", /"chunks":\[\{.*\},\{/],
  ["riff", /"kind":"list".*"kind":"format"/],
  ["tar", /"records":\[\{/],
  ["truetype", /"loca":\[\d.*"records":\[\{/],
  ["tzif", /"wide":\{/],
  ["wasm", /"imports":\[\{/],
  ["zip", /"members":\[\{.*"method":"deflated"/],
])("arbitrary reaches deep into %s", async (name, deep) => {
  const example = await import(`../../src/formats/${name}/index.ts`);
  const format = codecFor(example);
  const values = fc.sample(arbitrary(example.default, example.options), 300);
  for (const value of values) expect(exactly(format.decode(format.encode(value)))).toBe(exactly(value));
  expect(values.filter((value) => deep.test(exactly(value))).length).toBeGreaterThan(1);
});
