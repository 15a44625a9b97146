// Seeded edits to real files. Each is refused, or gives a file in which the format's own tool shows the edit.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { encode as pack, decode as unpack } from "@msgpack/msgpack";
import { fromJson } from "termcodec/engine";
import { expect, test } from "vitest";
import { transitions } from "../../src/formats/tzif/index.ts";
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
import { errorOf, exactly, folder, fromHex, latin1, toHex } from "../support/helpers.js";
import { tool } from "../support/outside.js";

const formatOf = async (name) => codecFor(await import(`../../src/formats/${name}/index.ts`));
const allSound = (edits) => Object.fromEntries(Object.keys(edits).map((name) => [name, "sound"]));

function madeBy(context, program, name, argsFor, options) {
  const path = join(folder(), name);
  judge(context, program, argsFor(path), { noisy: true, ...options });
  return path;
}

test("mo: gettext finds every message after an edit", async (context) => {
  const source = `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n${["b", "d", "f"].map((id) => `msgid "${id}"\nmsgstr "${id}${id}"\n`).join("")}`;
  const macro = `#, c-format\nmsgid "%<PRIu64> files"\nmsgstr "%<PRIu64> Dateien"\n`;
  const made = [[source], [source, "--alignment=8"], [source, "--no-hash"], [source + macro]].map(
    ([input, ...flags]) => madeBy(context, "msgfmt", "m.mo", (path) => [...flags, "-o", path, "-"], { input }),
  );
  const message = (text) => ({ stored: { text } });
  const anIndex = ({ originals }, pick) => pick([...originals.keys()].slice(1));
  const edits = {
    add: (value, pick) =>
      value.originals.push(message(pick(["a0", "c0", "z0"]))) && value.translations.push(message("new")),
    rename: (value, pick) =>
      value.originals.length > 1 && value.originals.splice(anIndex(value, pick), 1, message("zz")),
    translate: (value, pick) =>
      value.originals.length > 1 && value.translations.splice(anIndex(value, pick), 1, message("much longer")),
    remove(value, pick) {
      const index = anIndex(value, pick);
      return (
        index !== undefined && [value.originals, value.translations].every((list) => remove(list, list[index]))
      );
    },
  };
  const accepts = (bytes, { originals, translations }) => {
    const root = folder({ "de/LC_MESSAGES/test.mo": bytes });
    judge(context, "msgunfmt", [join(root, "de/LC_MESSAGES/test.mo")]);
    const env = { TEXTDOMAINDIR: root, LANGUAGE: "de", LC_ALL: "C.UTF-8" };
    for (const [i, { stored }] of [...originals.entries()].slice(1))
      expect(judge(context, "gettext", ["test", stored.text], { env, encoding: "latin1" })).toBe(
        translations[i].stored.text,
      );
  };
  expect(tryEdits(await formatOf("mo"), [...made, ...ordinary(/\.mo$/)], edits, accepts)).toEqual(allSound(edits));
});

test("mo: the hash table grows for messages with macros, and one that is there already is refused", async (context) => {
  const input = `msgid ""\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\n#, c-format\nmsgid "%<PRIu64> files"\nmsgstr "%<PRIu64> Dateien"\n`;
  const made = madeBy(context, "msgfmt", "m.mo", (path) => ["-o", path, "-"], { input });
  const adding =
    (letters) =>
    ({ system }) => {
      for (const list of [system.originals, system.translations])
        for (const letter of letters)
          list.push({ segments: list[0].segments, text: `${list[0].text.slice(0, -2)}${letter}\0` });
    };
  const accepts = (bytes) => {
    const env = { TEXTDOMAINDIR: folder({ "de/LC_MESSAGES/test.mo": bytes }), LANGUAGE: "de", LC_ALL: "C.UTF-8" };
    const found = ["%lu filez", "absent"].map((id) =>
      judge(context, "gettext", ["test", id], { env, timeout: 60_000 }),
    );
    expect(found).toEqual(["%lu Dateiez", "absent"]);
  };
  expect(
    tryEdits(
      await formatOf("mo"),
      [made, ...ordinary(/rev1\.mo$/)],
      { add: adding("wxyz"), twice: adding("s") },
      accepts,
      1,
    ),
  ).toEqual({
    add: "sound",
    twice: "refused at system.originals[]",
  });
});

test("truetype: checksums and search fields follow an edit, and fc-scan shows it", async (context) => {
  const fonts = installed(context, "/usr/share/fonts/truetype/dejavu", /Mono\.ttf$/, "fonts-dejavu-core");
  const fullNames = ({ name }) => name.records.filter(({ nameID }) => nameID === "fullName");
  const edits = {
    rename: (font) => fullNames(font).map((record) => Object.assign(record, { text: "Another name altogether" })),
    revise: (font, pick) => Object.assign(font.head, { fontRevision: pick([1, 99999]) }),
    "add a name": (font) => font.name.records.push({ ...font.name.records.at(-1), nameID: 256, text: "extra" }),
    "add an early name": (font) => font.name.records.push({ ...font.name.records[0], nameID: 20, text: "extra" }),
    "remove a table"(font, pick) {
      const tag = pick(["FFTM", "gasp", "GDEF"]);
      const index = font.directory.findIndex((entry) => entry.tag === tag);
      return [font.directory, font.others].map((list) => list.splice(index, 1));
    },
  };
  const sumOf = (data) => {
    const padded = Buffer.concat([data, Buffer.alloc(3)]);
    return Array.from({ length: Math.ceil(data.length / 4) }).reduce(
      (sum, _, i) => (sum + padded.readUInt32BE(4 * i)) >>> 0,
      0,
    );
  };
  const accepts = (bytes, font) => {
    const scanned = judge(
      context,
      "fc-scan",
      ["--format", "%{fullname[0]}|%{fontversion}", saved("f.ttf", bytes)],
      { noisy: true },
    );
    expect(scanned).toBe(`${fullNames(font)[0].text}|${font.head.fontRevision}`);
    const [file, count] = [Buffer.from(bytes), font.directory.length];
    expect([sumOf(file), file.readUInt16BE(6) + file.readUInt16BE(10)]).toEqual([0xb1b0afba, 16 * count]);
    for (let at = 12; at < 12 + 16 * count; at += 16) {
      const [stated, offset, length] = [4, 8, 12].map((field) => file.readUInt32BE(at + field));
      const table = Buffer.from(file.subarray(offset, offset + length));
      if (file.toString("latin1", at, at + 4) === "name") {
        const keys = Array.from({ length: table.readUInt16BE(2) }, (_, i) =>
          table.toString("hex", 6 + 12 * i, 14 + 12 * i),
        );
        expect(keys).toEqual(keys.toSorted());
      }
      expect(sumOf(file.toString("latin1", at, at + 4) === "head" ? table.fill(0, 8, 12) : table)).toBe(stated);
    }
  };
  const glyphs = (font) => font.maxp.numGlyphs++;
  expect(tryEdits(await formatOf("truetype"), fonts, { ...edits, glyphs }, accepts)).toEqual({
    ...allSound(edits),
    glyphs: "refused at maxp.numGlyphs",
  });
});

function captureOf(context, flags, hex) {
  const input = `0000 ${Buffer.from(fromHex(hex)).toString("hex").replace(/../g, "$& ")}\n`;
  return madeBy(context, "text2pcap", "made.pcap", (path) => ["-q", "-F", "pcap", ...flags, "-", path], { input });
}

test("pcap: checksums and compressed names follow an edit", async (context) => {
  // "www.example.com" is an alias of "web.example.com", whose name is compressed inside the record's data.
  const answer =
    "1234 8180 0001 0001 0000 0000 03777777 076578616d706c65 03636f6d 00 0005 0001 c00c 0005 0001 0000003c 0006 03776562c010";
  const files = [
    captureOf(context, ["-u", "53,1025"], answer),
    captureOf(context, ["-T", "1025,7777"], "616263"),
    ...ordinary(/dns\.pcap$/),
  ];
  const datagram = ({ capture }) => capture.packets[0].frame.ethernet?.ipv4;
  const name = (value) => datagram(value)?.payload.dns?.questions[0].name;
  const edits = {
    address: (value, pick) => datagram(value)?.source.splice(3, 1, pick([7, 99])) ?? false,
    label: (value) => name(value) !== undefined && Object.assign(name(value)[0].part, { text: "much-longer" }),
    payload: (value) =>
      datagram(value)?.protocol === "tcp" &&
      Object.assign(datagram(value).payload, { data: Uint8Array.of(...datagram(value).payload.data, 1) }),
  };
  const accepts = (input, value) => {
    const printed = judge(context, "tcpdump", ["-nvv", "-r", "-"], { input, noisy: true });
    expect(printed).toMatch(/udp sum ok|\(correct\)/);
    expect(printed).not.toMatch(/BAD|\[\|domain]/);
    expect(printed).toContain(datagram(value).source.join("."));
    if (name(value)) expect(printed).toContain(`${name(value)[0].part.text}.`);
    if (printed.includes("CNAME web")) expect(printed).toContain("CNAME web.example.com.");
  };
  expect(tryEdits(await formatOf("pcap"), files, edits, accepts)).toEqual(allSound(edits));
});

test("pcap: records that a pointer leads into cannot change places", async (context) => {
  // The second answer is about the name in the first answer's data.
  const question = "03777777 076578616d706c65 03636f6d 00 0001 0001";
  const answers = "c00c 0005 0001 0000003c 0006 0363646ec010  c02d 0001 0001 0000003c 0004 01020304";
  const file = captureOf(context, ["-u", "53,1025"], `1234 8180 0001 0002 0000 0000 ${question} ${answers}`);
  const dns = ({ capture }) => capture.packets[0].frame.ethernet.ipv4.payload.dns;
  const edits = {
    reverse: (value) => dns(value).answers.reverse(),
    label: (value) => Object.assign(dns(value).questions[0].name[0].part, { text: "much-longer" }),
  };
  const accepts = (input) =>
    expect(judge(context, "tcpdump", ["-nvv", "-r", "-"], { input, noisy: true })).toContain(
      "cdn.example.com. A 1.2.3.4",
    );
  expect(tryEdits(await formatOf("pcap"), [file], edits, accepts, 1)).toEqual({
    reverse: "refused at capture.packets[].frame.ethernet.ipv4.payload.dns.answers[].name[].part",
    label: "sound",
  });
});

test("pcap: packets can be added and removed, and snapLength grows with a packet", async (context) => {
  const pcap = await formatOf("pcap");
  const plain = readFileSync(captureOf(context, ["-u", "7,7"], "616263"));
  const limited = (size) => Buffer.from(plain).fill(Buffer.from(Uint32Array.of(size).buffer), 16, 20);
  decodeExactly(pcap, limited(20));
  const edits = {
    add: ({ capture }) => capture.packets.push(capture.packets[0]),
    remove: ({ capture }) => capture.packets.pop(),
    grow({ capture: { packets } }) {
      const { frame } = packets[0];
      if (frame.kind === "raw")
        return Object.assign(frame, { data: Buffer.concat([frame.data, Buffer.alloc(99)]), original: 999 });
      return Object.assign(frame.ethernet, { rest: new Uint8Array(99) });
    },
  };
  const accepts = (input, { capture }) => {
    // tcpdump's copy has only what it has read of each packet.
    const copy = judge(context, "tcpdump", ["-r", "-", "-w", "-"], { input, noisy: true, encoding: "latin1" });
    expect([copy.length, pcap.decode(input).capture.packets.length]).toEqual([
      input.length,
      capture.packets.length,
    ]);
  };
  const files = [plain, limited(plain.length - 40), ...samples(/\.pcap$/), ...ordinary(/(dns|offload)\.pcap$/)];
  expect(tryEdits(pcap, files, edits, accepts, 1)).toEqual(allSound(edits));
});

test("elf: a file with section headers but a count of 0 re-encodes exactly", async (context) => {
  const file = readFileSync(objectOf(context, "first: .byte 1\n")).fill(0, 60, 64);
  expect(decodeExactly(await formatOf("elf"), file).file.sections).toEqual([]);
});

test.for([
  ["data after the end", (text) => `${text}extra\n`],
  ["a name that is not ASCII", (text) => text.replaceAll("CET", "\xd0\x9cT")],
  ["a later version", (text) => text.replace(/TZif[23]\0/g, "TZif5\x01")],
])("tzif: a zone with %s is read as zdump reads it", async ([, change], context) => {
  const [path] = installed(context, "/usr/share/zoneinfo/Europe", /Oslo|Berlin/, "tzdata");
  const file = Buffer.from(change(latin1(readFileSync(path))), "latin1");
  const { offset, name } = transitions(decodeExactly(await formatOf("tzif"), file))[0];
  // zdump prints a character that no name should have as "_".
  const shown = new RegExp(` ${name.replace(/[^ -~]/g, ".")} isdst=0 gmtoff=${offset}\n`);
  expect(
    judge(context, "zdump", ["-v", "-c", "1900", saved("zone", file)], { encoding: "latin1", noisy: true }),
  ).toMatch(shown);
});

test.each(["a2ff00", "d903c3a9c3", "da0003eda080", "db00000004f4908080", "a2c080"])(
  "msgpack: the string %s is read and written back",
  async (hex) => {
    const msgpack = await formatOf("msgpack");
    const value = fromJson(JSON.parse(exactly(decodeExactly(msgpack, fromHex(hex)))));
    expect([value.as.value, toHex(msgpack.encode(value))]).toEqual([expect.stringMatching(/\p{Surrogate}/u), hex]);
  },
);

test("msgpack: stray bytes that spell a character are refused, and so is a second value", async () => {
  const msgpack = await formatOf("msgpack");
  expect(errorOf(() => msgpack.encode({ as: { type: "fixstr", value: "\udcc3\udca9" } })).code).toBe("bad-value");
  expect(errorOf(() => msgpack.decode(fromHex("01 02"))).message).toContain("more bytes after a whole value");
});

test("pcap: a packet that does not parse stays raw, and a wrong checksum is kept until its bytes change", async (context) => {
  const pcap = await formatOf("pcap");
  const datagram = readFileSync(captureOf(context, ["-u", "7,7"], "616263"));
  const zeroed = (at) => Buffer.from(datagram).fill(0, 24 + 16 + 14 + at, 24 + 16 + 14 + at + 2);
  for (const file of [
    zeroed(2),
    zeroed(10),
    captureOf(context, ["-u", "53,53"], "ff"),
    ...ordinary(/(offload|notdns)\.pcap$/),
  ])
    expect(decodeExactly(pcap, file).capture.packets[0].frame.kind).toBe("raw");
  const value = decodeExactly(pcap, Buffer.from(datagram).fill(7, 80, 82));
  value.capture.packets[0].frame.ethernet.ipv4.ttl = 1;
  expect(pcap.decode(pcap.encode(value)).capture.packets[0].frame.ethernet.ipv4.payload.checksum).toBe(0x0707);
});

test("riff: a rate must be changed together with what follows from it, also in a piped file", async (context) => {
  const wav = readFileSync(
    madeBy(context, "sox", "s.wav", (path) => [
      "-n",
      "-r",
      "8000",
      "-b",
      "16",
      path,
      "synth",
      "0.01",
      "sine",
      "440",
    ]),
  );
  const sized = (riffSize, dataSize) =>
    Buffer.from(wav)
      .fill(Buffer.from(Uint32Array.of(riffSize).buffer), 4, 8)
      .fill(Buffer.from(Uint32Array.of(dataSize).buffer), 40, 44);
  const files = [
    wav,
    sized(2 ** 32 - 1, 2 ** 32 - 1),
    sized(wav.length, 160),
    sized(wav.length - 12, 160),
    ...ordinary(/pipe\.wav$/),
  ];
  const body = ({ form }, id) => form.chunks.find((chunk) => chunk.id === id).body;
  const edits = {
    rate: (value) => Object.assign(body(value, "fmt "), { samplesPerSecond: 16000 }),
    channels: (value) => Object.assign(body(value, "fmt "), { channels: 2 }),
    "both rates": (value) => Object.assign(body(value, "fmt "), { samplesPerSecond: 16000, bytesPerSecond: 32000 }),
    data: (value, pick) =>
      Object.assign(body(value, "data"), { data: new Uint8Array(pick([4, 156, 1000])).fill(1) }),
  };
  const accepts = (bytes, value) => {
    const path = saved("edited.wav", bytes);
    expect(Number(judge(context, "soxi", ["-r", path], { noisy: true }))).toBe(
      body(value, "fmt ").samplesPerSecond,
    );
    expect(judge(context, "sox", [path, "-t", "raw", "-"], { noisy: true, encoding: "latin1" })).toBe(
      latin1(body(value, "data").data),
    );
  };
  const riff = await formatOf("riff");
  expect(tryEdits(riff, files, edits, accepts)).toEqual({
    ...allSound(edits),
    rate: "refused at form.chunks[].body.bytesPerSecond",
    channels: "refused at form.chunks[].body.blockAlign",
  });
  for (const file of ordinary(/\.avi$/)) decodeExactly(riff, file);
});

function objectOf(context, input) {
  return madeBy(context, "as", "made.o", (path) => ["-o", path, "-"], { input });
}

test("elf: a name must fit its table, and a dynamic symbol keeps its name", async (context) => {
  const [object, program] = [
    objectOf(context, ".globl first, last\nfirst: .byte 1\nlast: .byte 2\n"),
    tool(context, "ls"),
  ];
  const symbolsOf = ({ file }, type) =>
    file.sections[file.headers.findIndex((header) => header.type === type)]?.symbols;
  const rename = (type, name) => (value) =>
    symbolsOf(value, type) !== undefined && Object.assign(symbolsOf(value, type).at(-1), { name });
  const edits = {
    shorten: rename("symtab", "la"),
    lengthen: rename("symtab", "last_and_longer"),
    dynamic: rename("dynsym", "x"),
  };
  const accepts = (bytes, value) =>
    expect(judge(context, "objdump", ["-t", saved("edited.o", bytes)])).toContain(
      ` ${symbolsOf(value, "symtab").at(-1).name}\n`,
    );
  const refused = "refused at file.sections[].symbols[].name";
  expect(tryEdits(await formatOf("elf"), [object, program], edits, accepts, 1)).toEqual({
    shorten: "sound",
    lengthen: refused,
    dynamic: refused,
  });
});

test("elf: more than 65,279 sections are all read", async (context) => {
  const elf = await formatOf("elf");
  const file = readFileSync(
    objectOf(context, Array.from({ length: 66_000 }, (_, i) => `.section .s${i}\n`).join("")),
  );
  const value = elf.decode(file);
  expect(value.file.sections.filter(({ name }) => /^\.s\d/.test(name))).toHaveLength(66_000);
  expect(Buffer.compare(elf.encode(value), file)).toBe(0);
});

test("zip: more than 65,535 members are read, and written as zip64", async (context) => {
  const zip = await formatOf("zip");
  const script =
    "import sys, zipfile\nwith zipfile.ZipFile(sys.argv[1], 'w') as z:\n for i in range(65540): z.writestr(str(i), '')";
  const file = readFileSync(madeBy(context, "python3", "many.zip", (path) => ["-c", script, path]));
  const value = zip.decode(file);
  expect(Buffer.compare(zip.encode(value), file)).toBe(0);
  value.archive.directory.members.shift();
  const path = saved("edited.zip", zip.encode(value));
  expect(judge(context, "unzip", ["-Z1", path]).split("\n")).toHaveLength(65540);
  judge(context, "unzip", ["-tq", path]);
});

test("wasm: GC and exception types are read, and functions must have bodies", async () => {
  const wasm = await formatOf("wasm");
  const module = (sections) => fromHex(`0061736d 01000000 ${sections}`);
  const { types } = decodeExactly(wasm, module("01 11 02 4e02 5f017801 5000 5e630000 60 016900")).sections[0];
  expect(types).toMatchObject([
    {
      kind: "group",
      types: [{ fields: [{ type: "i8" }] }, { type: { element: { type: { kind: "nullableRef", heapType: 0 } } } }],
    },
    { parameters: ["exnref"] },
  ]);
  for (const file of ordinary(/\.wasm$/)) decodeExactly(wasm, file);
  const edits = {
    rename: ({ sections }, pick) => Object.assign(sections[2].exports[0], { name: pick(["", "é".repeat(99)]) }),
    twice: ({ sections }) => sections[2].exports.push(sections[2].exports[0]),
    "remove a body": ({ sections }) => sections[3].bodies.pop(),
  };
  const accepts = (bytes, { sections }) =>
    expect(WebAssembly.Module.exports(new WebAssembly.Module(bytes))[0].name).toBe(sections[2].exports[0].name);
  expect(tryEdits(wasm, [module("0104016000 00 03020100 0705010166 0000 0a040102000b")], edits, accepts)).toEqual({
    rename: "sound",
    twice: "refused at sections[].exports[].name",
    "remove a body": "refused at sections[]",
  });
});

test("png: pngcheck shows an added text", async (context) => {
  const files = installed(context, "/usr/share/icons/Adwaita", /\.png$/, "adwaita-icon-theme").slice(0, 3);
  const edits = {
    add: ({ chunks }, pick) =>
      chunks.splice(pick([1, -1]), 0, { type: "tEXt", data: Buffer.from("Title\0edited") }),
  };
  const accepts = (bytes) =>
    expect(judge(context, "pngcheck", ["-t", saved("edited.png", bytes)])).toContain("edited\n");
  expect(tryEdits(await formatOf("png"), files, edits, accepts)).toEqual(allSound(edits));
});

test("tzif: zdump shows a changed offset", async (context) => {
  const files = installed(context, "/usr/share/zoneinfo/Europe", /Oslo|Berlin/, "tzdata");
  const edits = {
    offset: ({ wide }, pick) => Object.assign(wide.types[pick(wide.typeAfter.slice(0, 4))], { offset: 1234 }),
  };
  const accepts = (bytes) =>
    expect(judge(context, "zdump", ["-v", "-c", "1950", saved("zone", bytes)])).toContain("gmtoff=1234");
  expect(tryEdits(await formatOf("tzif"), files, edits, accepts)).toEqual(allSound(edits));
});

test("java-class: a changed string is printed", async (context) => {
  const cwd = folder({ "A.java": 'class A { public static void main(String[] a) { System.out.print("old"); } }' });
  judge(context, "javac", ["A.java"], { cwd });
  const edits = {
    text: ({ constants }) =>
      Object.assign(
        constants.find((each) => each?.text === "old"),
        { text: "new".repeat(99) },
      ),
  };
  const accepts = (bytes) =>
    expect(judge(context, "java", ["-cp", folder({ "A.class": bytes }), "A"])).toBe("new".repeat(99));
  expect(tryEdits(await formatOf("java-class"), [join(cwd, "A.class")], edits, accepts, 1)).toEqual(
    allSound(edits),
  );
});

test("msgpack: a value that outgrows its encoding is refused", async () => {
  const text = (size) => (value) => Object.assign(value.as.items[0].as, { value: "x".repeat(size) });
  const accepts = (bytes) => expect(unpack(bytes)).toEqual(["x".repeat(31)]);
  expect(
    tryEdits(await formatOf("msgpack"), [pack(["a"])], { fits: text(31), outgrows: text(32) }, accepts),
  ).toEqual({ fits: "sound", outgrows: "refused at as.items[].as" });
});

test.each([
  ["pcap", "\n\r\r\n", "pcapng"],
  ["pcap", "\xa1\xb2\xcd\x34", "modified pcap"],
  ["pcap", "\x34\xcd\xb2\xa1", "modified pcap"],
  ["riff", "RF64", "RF64"],
  ["riff", "RIFX", "RIFX"],
  ["truetype", "ttcf", "font collection"],
])("%s names the related format that starts with %j", async (name, magic, relative) => {
  const format = await formatOf(name);
  expect(errorOf(() => format.decode(Buffer.from(magic.padEnd(40, "\0"), "latin1")))).toMatchObject({
    code: "unsupported",
    message: expect.stringContaining(relative),
  });
});
