// Six shapes of data, each as our schema with a value. bench/peers has the same for the others.

import {
  array,
  bits,
  bytes,
  constant,
  derived,
  f32le,
  f64le,
  i16le,
  i32le,
  recurse,
  recursive,
  struct,
  text,
  u8,
  u16be,
  u16le,
  u32be,
  u32le,
  union,
  varint,
} from "termcodec/engine";

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const listOf = (item) => struct({ items: array(item, { prefix: u32le }) });
const name = text("utf-8", { prefix: u8 });

export const message = struct({ id: u32le, name, readings: array(u16le, { prefix: u8 }) });
export const messagesOf = (length) =>
  times(length, (id) => ({
    id,
    name: `${id % 10 === 0 ? "capteur n°" : "sensor "}${id % 997}`,
    readings: times(id % 9, (i) => (id * i) & 0xffff),
  }));

export const point = struct({ x: u16le, y: u16le, z: u16le });
export const pointsOf = (length) =>
  times(length, (i) => ({ x: i & 0xffff, y: (i * 7) & 0xffff, z: (i * 31) & 0xffff }));

const NUMBERS = { u8, u16le, u32le, i16le, i32le, f32le, f64le };
const typeAt = (i) => Object.keys(NUMBERS)[i % 7];
const structOf = (fields) => Object.fromEntries(fields.map(([field, type]) => [field, NUMBERS[type]]));
const valuesFor = (fields, seed) =>
  fields.map(([field, type], i) => [field, ((seed * 31 + i) % 200) + (type.startsWith("f") ? 0.5 : 0)]);

/** Each kind of event, and the wide record, as pairs of a name and a type. */
export const EVENTS = times(12, (kind) => times(1 + (kind % 4), (i) => [`${"abcd"[i]}${kind}`, typeAt(kind + i)]));
export const WIDE = times(40, (i) => [`field${i}`, typeAt(i)]);

const treeOf = (depth, id) => ({
  id: id * 97,
  name: `node-${id}`,
  children: times(depth === 0 ? 0 : 4, (i) => treeOf(depth - 1, 4 * id + i + 1)),
});

export const SHAPES = {
  messages: {
    label: "1,000 records with a string and a list",
    schema: listOf(message),
    value: { items: messagesOf(1000) },
  },
  header: {
    label: "one 20-byte header with bit fields",
    schema: struct({
      first: bits({ version: 4, ihl: 4 }),
      service: u8,
      length: u16be,
      id: u16be,
      fragment: bits({ flags: 3, offset: 13 }),
      ttl: u8,
      protocol: u8,
      checksum: u16be,
      source: u32be,
      destination: u32be,
    }),
    value: {
      first: { version: 4, ihl: 5 },
      service: 0,
      length: 84,
      id: 4660,
      fragment: { flags: 2, offset: 185 },
      ttl: 64,
      protocol: 17,
      checksum: 48879,
      source: 0x0a000001,
      destination: 0xc0a80101,
    },
  },
  events: {
    label: "1,000 events, a union of twelve kinds",
    schema: listOf(
      union(
        "kind",
        Object.fromEntries(
          EVENTS.map((fields, i) => [`event${i}`, struct({ code: constant(u8, i), ...structOf(fields) })]),
        ),
      ),
    ),
    value: {
      items: times(1000, (i) =>
        Object.fromEntries([["kind", `event${(i * 7) % 12}`], ...valuesFor(EVENTS[(i * 7) % 12], i)]),
      ),
    },
  },
  wide: {
    label: "200 records of 40 fields",
    schema: listOf(struct(structOf(WIDE))),
    value: { items: times(200, (i) => Object.fromEntries(valuesFor(WIDE, i))) },
  },
  tree: {
    label: "a tree with varints and names",
    schema: recursive(
      "tree",
      struct({
        id: varint(),
        name: text("utf-8", { prefix: varint() }),
        children: array(recurse("tree"), { prefix: varint() }),
      }),
    ),
    value: treeOf(5, 0),
  },
  packets: {
    label: "1,000 packets of 60 to 1,500 bytes",
    schema: listOf(struct({ seconds: u32le, size: derived(u16le), port: u16le, data: bytes("size") })),
    value: {
      items: times(1000, (i) => ({
        seconds: i,
        port: i % 1024,
        data: new Uint8Array(60 + ((i * 389) % 1441)).fill(i),
      })),
    },
  },
};
