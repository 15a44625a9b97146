// Tries each cell of the manual's table of libraries.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Parser } from "binary-parser";
import protodef from "protodef";
import * as r from "restructure";
import * as e from "termcodec/engine";
import { expect, test, vi } from "vitest";
import { pushAll, ROOT } from "../support/helpers.js";

const viaJson = (schema) => JSON.parse(JSON.stringify(schema));
const ours = (type) => e.codec(e.struct({ a: type }));
const theirs = (type) => new r.Struct({ a: type });
/** With no validation of the schema, which would need eval. */
function proto(type) {
  const made = new protodef.ProtoDef(false);
  made.addType("t", ["container", [{ name: "a", type }]]);
  return made;
}

/** One field `a`, read or written in each library. */
const reads = (hex, a, b, c, d) => {
  const input = Buffer.from(hex, "hex");
  return [
    () => ours(a()).decode(input).a,
    () => b(new Parser()).parse(input).a,
    () => theirs(c()).fromBuffer(input).a,
    () => proto(d()).parsePacketBuffer("t", input).data.a,
  ];
};
const writes = (value, a, b, c, d) => [
  () => [...ours(a()).encode({ a: value })],
  () => [...b(new Parser()).encode({ a: value })],
  () => [...theirs(c()).toBuffer({ a: value })],
  () => [...proto(d()).createPacketBuffer("t", { a: value })],
];

const BYTE = [() => e.u8, (p) => p.uint8("a"), () => r.uint8, () => "u8"];
const POINTER = [
  () => e.pointer(e.u8, e.u8),
  (p) => p.uint8("at").pointer("a", { offset: "at", type: "uint8" }),
  () => new r.Pointer(r.uint8, r.uint8),
  () => ["pointer", { type: "u8", offsetType: "u8" }],
];

function refusing(work, i) {
  return () => {
    writes(7, ...BYTE)[i]();
    expect(work).toThrow();
    return true;
  };
}

function withoutEval(work) {
  return () => {
    vi.stubGlobal("Function", undefined).stubGlobal("eval", undefined);
    try {
      return work();
    } finally {
      vi.unstubAllGlobals();
    }
  };
}

/** The target is changed after the parse, so only a lazy reader gives 9. */
function lazily(parse) {
  return async () => {
    const input = Buffer.of(1, 7);
    const value = await parse(input);
    input[1] = 9;
    return value.a.read?.() ?? value.a;
  };
}

const halves = [Buffer.of(1), Buffer.of(2)];
const streamed = (parser) =>
  new Promise((resolve, reject) => {
    parser.on("data", (packet) => resolve(packet.data.a)).on("error", reject);
    for (const half of halves) parser.write(half);
  });

const ROWS = {
  Encodes: [[7], writes(7, ...BYTE)],
  "Refuses 300 for a byte": [true, writes(300, ...BYTE).map(refusing)],
  "Schemas are JSON": [7, reads("07", ...BYTE.map((make) => (p) => viaJson(make(p))))],
  "Works where `eval` is banned": [7, reads("07", ...BYTE).map(withoutEval)],
  "Takes a record in chunks": [
    258,
    [
      () => pushAll(ours(e.u16be).decoder(), halves).a,
      () => halves.map((half) => new Parser().uint16be("a").parse(half))[1].a,
      () => halves.map((half) => theirs(r.uint16be).fromBuffer(half))[1].a,
      () => streamed(new protodef.Parser(proto("u16"), "t")),
    ],
  ],
  "64-bit integers": [
    "9007199254740993",
    reads(
      "0020000000000001",
      () => e.u64be,
      (p) => p.uint64be("a"),
      () => r.uint64be,
      () => "u64",
    ).map((work) => () => String(work())),
  ],
  Varints: [
    300,
    reads(
      "ac02",
      () => e.varint(),
      (p) => p.varint("a"),
      () => r.varint,
      () => "varint",
    ),
  ],
  "Reads pointers": [7, reads("020007", ...POINTER)],
  "Writes pointers": [[1, 7], writes(7, ...POINTER)],
  "Reads a pointer only when it is used": [
    9,
    [
      (input) => ours(e.lazy(POINTER[0]())).open(input),
      (input) => POINTER[1](new Parser()).parse(input),
      (input) => theirs(new r.Pointer(r.uint8, r.uint8, { lazy: true })).fromBuffer(input),
      (input) => proto(POINTER[3]()).parsePacketBuffer("t", input).data,
    ].map(lazily),
  ],
  "A length from an inline function": [
    [7],
    reads(
      "07",
      () => e.array(e.u8, () => 1),
      (p) => p.array("a", { type: "uint8", length: () => 1 }),
      () => new r.Array(r.uint8, () => 1),
      () => ["array", { type: "u8", count: () => 1 }],
    ),
  ],
  "Shift JIS text": [
    "あ",
    reads(
      "82a0",
      () => e.text("shift_jis", 2),
      (p) => p.string("a", { encoding: "shift_jis", length: 2 }),
      () => new r.String(2, "shift_jis"),
      () => ["pstring", { count: 2, encoding: "shift_jis" }],
    ),
  ],
};

test("the comparison table in the docs says what each library really does", async () => {
  const section = /## Beside other libraries(.*?)\n## /s.exec(
    readFileSync(join(ROOT, "docs/engine.md"), "utf8"),
  )[1];
  const stated = section
    .match(/^\|.*/gm)
    .slice(2)
    .map((line) =>
      line
        .split("|")
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
  const tried = [];
  for (const [name, [wanted, works]] of Object.entries(ROWS)) {
    const results = await Promise.allSettled(works.map(async (work) => work()));
    tried.push([name, ...results.map(({ value }) => (isDeepStrictEqual(value, wanted) ? "yes" : "no"))]);
  }
  expect(tried).toEqual(stated);
});
