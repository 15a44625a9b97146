import * as r from "restructure";
import { BOOLEANS, NUMBERS, STRINGS, toEntry } from "./entry-glue.js";

// A length function gets the struct on decode, and a context that holds it on encode.
const pad = (before) => new r.Reserved(r.uint8, (parent) => before(parent.val ?? parent) % 2);

function sections(number) {
  const standard = new r.Struct({
    magic: r.int16le,
    namesSize: r.int16le,
    booleanCount: r.int16le,
    numberCount: r.int16le,
    stringCount: r.int16le,
    tableSize: r.int16le,
    names: new r.Buffer("namesSize"),
    booleans: new r.Array(r.uint8, "booleanCount"),
    pad: pad((s) => s.namesSize + s.booleanCount),
    numbers: new r.Array(number, "numberCount"),
    offsets: new r.Array(r.int16le, "stringCount"),
    table: new r.Buffer("tableSize"),
  });
  const extended = new r.Struct({
    booleanCount: r.int16le,
    numberCount: r.int16le,
    stringCount: r.int16le,
    itemCount: r.int16le,
    tableSize: r.int16le,
    booleans: new r.Array(r.uint8, "booleanCount"),
    pad: pad((s) => s.booleanCount),
    numbers: new r.Array(number, "numberCount"),
    offsets: new r.Array(r.int16le, "stringCount"),
    nameOffsets: new r.Array(r.int16le, (s) => s.booleanCount + s.numberCount + s.stringCount),
    table: new r.Buffer("tableSize"),
  });
  return { standard, extended };
}

const narrow = sections(r.int16le);
const wide = sections(r.int32le);

export function decode(bytes) {
  const { standard, extended } = bytes[1] === 2 ? wide : narrow;
  const stream = new r.DecodeStream(bytes);
  const first = standard.decode(stream);
  stream.pos += stream.pos % 2;
  return toEntry(first, stream.pos < bytes.length ? extended.decode(stream) : undefined);
}

const STANDARD = new Set([...BOOLEANS, ...NUMBERS, ...STRINGS]);

function toSection(entry, [booleanNames, numberNames, stringNames], names = []) {
  let table = "";
  const store = (text) => {
    const at = table.length;
    table += `${text}\0`;
    return at;
  };
  const slot = (value, convert) => (value === undefined ? -1 : value === null ? -2 : convert(value));
  const booleans = booleanNames.map((name) =>
    entry.booleans[name] === null ? 0xfe : entry.booleans[name] ? 1 : 0,
  );
  const numbers = numberNames.map((name) => slot(entry.numbers[name], Number));
  const offsets = stringNames.map((name) => slot(entry.strings[name], store));
  const base = table.length;
  const nameOffsets = names.map((name) => store(name) - base);
  return {
    booleanCount: booleans.length,
    numberCount: numbers.length,
    stringCount: offsets.length,
    tableSize: table.length,
    booleans,
    numbers,
    offsets,
    nameOffsets,
    table: Buffer.from(table, "latin1"),
  };
}

export function encode(entry) {
  const values = [entry.booleans, entry.numbers, entry.strings];
  const isWide = Object.values(entry.numbers).some((value) => value > 0x7fff);
  const { standard, extended } = isWide ? wide : narrow;

  const used = [BOOLEANS, NUMBERS, STRINGS].map((all, k) =>
    all.slice(0, all.findLastIndex((name) => name in values[k]) + 1),
  );
  const first = toSection(entry, used);
  first.magic = isWide ? 0o1036 : 0o432;
  first.names = Buffer.from(`${entry.names.join("|")}\0`, "latin1");
  first.namesSize = first.names.length;
  const head = standard.toBuffer(first);

  const valueless = ["booleans", "numbers", "strings"].map(
    (kind) => entry.layout?.extended?.valueless?.[kind] ?? [],
  );
  const extra = values.map((each, k) =>
    [...Object.keys(each).filter((name) => !STANDARD.has(name)), ...valueless[k]].sort(),
  );
  const names = extra.flat();
  if (names.length === 0) return head;
  const second = toSection(entry, extra, names);
  second.itemCount = names.length + second.offsets.filter((offset) => offset >= 0).length;
  return Buffer.concat([head, new Uint8Array(head.length % 2), extended.toBuffer(second)]);
}

export const points = new r.Struct({
  points: new r.Array(new r.Struct({ x: r.uint16le, y: r.uint16le, z: r.uint16le }), r.uint32le),
});

export const messages = new r.Struct({
  messages: new r.Array(
    new r.Struct({
      id: r.uint32le,
      name: new r.String(r.uint8, "utf8"),
      readings: new r.Array(r.uint16le, r.uint8),
    }),
    r.uint32le,
  ),
});
