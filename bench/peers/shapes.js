// The shapes in binary-parser and in protodef's compiler, each written as its own manual would.

import { Parser } from "binary-parser";
import protodef from "protodef";
import { EVENTS, WIDE } from "../shapes.js";

const METHODS = {
  u8: "uint8",
  u16le: "uint16le",
  u32le: "uint32le",
  i16le: "int16le",
  i32le: "int32le",
  f32le: "floatle",
  f64le: "doublele",
};
const parserOf = (fields) => fields.reduce((parser, [name, type]) => parser[METHODS[type]](name), new Parser());
const listParser = (type) => new Parser().uint32le("count").array("items", { type, length: "count" });

/** binary-parser has no varint, so it reads the bytes until one says so. */
const varintOf = (parser, name) =>
  parser.array(name, {
    type: "uint8",
    readUntil: (byte) => byte < 128,
    formatter: (bytes) => bytes.reduceRight((value, byte) => value * 128 + (byte & 127), 0),
  });
const treeParser = varintOf(
  varintOf(varintOf(new Parser().namely("tree"), "id"), "size").string("name", { length: "size" }),
  "count",
);

export const binaryParser = {
  messages: listParser(
    new Parser()
      .uint32le("id")
      .uint8("size")
      .string("name", { length: "size" })
      .uint8("count")
      .array("readings", { type: "uint16le", length: "count" }),
  ),
  header: new Parser()
    .nest("first", { type: new Parser().bit4("version").bit4("ihl") })
    .uint8("service")
    .uint16be("length")
    .uint16be("id")
    .nest("fragment", { type: new Parser().bit3("flags").bit13("offset") })
    .uint8("ttl")
    .uint8("protocol")
    .uint16be("checksum")
    .uint32be("source")
    .uint32be("destination"),
  events: listParser(new Parser().uint8("code").choice({ tag: "code", choices: { ...EVENTS.map(parserOf) } })),
  wide: listParser(parserOf(WIDE)),
  tree: treeParser.array("children", { type: "tree", length: "count" }),
  packets: listParser(
    new Parser().uint32le("seconds").uint16le("size").uint16le("port").buffer("data", { length: "size" }),
  ),
};

const TYPES = {
  u8: "u8",
  u16le: "lu16",
  u32le: "lu32",
  i16le: "li16",
  i32le: "li32",
  f32le: "lf32",
  f64le: "lf64",
};
const container = (fields) => ["container", Object.entries(fields).map(([name, type]) => ({ name, type }))];
const containerOf = (fields) => container(Object.fromEntries(fields.map(([name, type]) => [name, TYPES[type]])));
const list = (type) => container({ items: ["array", { countType: "lu32", type }] });
const bitfield = (widths) => [
  "bitfield",
  Object.entries(widths).map(([name, size]) => ({ name, size, signed: false })),
];

const definitions = {
  messages: list(
    container({
      id: "lu32",
      name: ["pstring", { countType: "u8" }],
      readings: ["array", { countType: "u8", type: "lu16" }],
    }),
  ),
  header: container({
    first: bitfield({ version: 4, ihl: 4 }),
    service: "u8",
    length: "u16",
    id: "u16",
    fragment: bitfield({ flags: 3, offset: 13 }),
    ttl: "u8",
    protocol: "u8",
    checksum: "u16",
    source: "u32",
    destination: "u32",
  }),
  events: list(
    container({ code: "u8", body: ["switch", { compareTo: "code", fields: { ...EVENTS.map(containerOf) } }] }),
  ),
  wide: list(containerOf(WIDE)),
  tree: container({
    id: "varint",
    name: ["pstring", { countType: "varint" }],
    children: ["array", { countType: "varint", type: "tree" }],
  }),
  packets: list(
    container({ seconds: "lu32", captured: "lu16", port: "lu16", data: ["buffer", { count: "captured" }] }),
  ),
};

const compiler = new protodef.Compiler.ProtoDefCompiler();
compiler.addTypesToCompile(definitions);
export const protocol = compiler.compileProtoDefSync();

/** A peer's value in our form, where the two differ in more than extra counts. */
export function inOurForm(shape, value) {
  if (shape !== "events") return value;
  return { items: value.items.map(({ code, body, ...fields }) => ({ kind: `event${code}`, ...fields, ...body })) };
}
