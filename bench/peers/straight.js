// The floor: each shape as the checked, straight-line JavaScript that one would write for it alone.
// The two shapes with many fields are spelled out by a template.

import { EVENTS, WIDE } from "../shapes.js";

function check(holds) {
  if (!holds) throw new RangeError("bad data");
}

const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const out = Buffer.alloc(1 << 20);
const outView = viewOf(out);
const result = (size) => new Uint8Array(out.subarray(0, size));

function readText(bytes, at, size) {
  check(at + size <= bytes.length);
  let text = "";
  for (let i = 0; i < size; i++) {
    if (bytes[at + i] > 127) return bytes.utf8Slice(at, at + size);
    text += String.fromCharCode(bytes[at + i]);
  }
  return text;
}

/** With a one-byte size before it. Returns where it ends. */
function writeText(text, at, most) {
  check(typeof text === "string");
  let size = 0;
  for (; size < text.length && text.charCodeAt(size) < 128; size++) out[at + 1 + size] = text.charCodeAt(size);
  if (size < text.length) size = out.utf8Write(text, at + 1);
  check(size <= most);
  out[at] = size;
  return at + 1 + size;
}

const messages = {
  decode(bytes) {
    const view = viewOf(bytes);
    const items = new Array(view.getUint32(0, true));
    let at = 4;
    for (let i = 0; i < items.length; i++) {
      const id = view.getUint32(at, true);
      const size = view.getUint8(at + 4);
      const name = readText(bytes, at + 5, size);
      const readings = new Array(view.getUint8(at + 5 + size));
      at += 6 + size;
      for (let j = 0; j < readings.length; j++, at += 2) readings[j] = view.getUint16(at, true);
      items[i] = { id, name, readings };
    }
    check(at === bytes.length);
    return { items };
  },
  encode({ items }) {
    outView.setUint32(0, items.length, true);
    let at = 4;
    for (const { id, name, readings } of items) {
      check(id >>> 0 === id && readings.length < 256);
      outView.setUint32(at, id, true);
      at = writeText(name, at + 4, 255);
      outView.setUint8(at++, readings.length);
      for (let j = 0; j < readings.length; j++, at += 2) {
        check((readings[j] & 0xffff) === readings[j]);
        outView.setUint16(at, readings[j], true);
      }
    }
    return result(at);
  },
};

const header = {
  decode(b) {
    check(b.length === 20);
    return {
      first: { version: b[0] >> 4, ihl: b[0] & 15 },
      service: b[1],
      length: (b[2] << 8) | b[3],
      id: (b[4] << 8) | b[5],
      fragment: { flags: b[6] >> 5, offset: ((b[6] & 31) << 8) | b[7] },
      ttl: b[8],
      protocol: b[9],
      checksum: (b[10] << 8) | b[11],
      source: ((b[12] << 24) | (b[13] << 16) | (b[14] << 8) | b[15]) >>> 0,
      destination: ((b[16] << 24) | (b[17] << 16) | (b[18] << 8) | b[19]) >>> 0,
    };
  },
  encode({
    first: { version, ihl },
    service,
    length,
    id,
    fragment: { flags, offset },
    ttl,
    protocol,
    checksum,
    source,
    destination,
  }) {
    const fits = (value, mask) => (value & mask) === value;
    check(fits(version, 15) && fits(ihl, 15) && fits(flags, 7) && fits(offset, 8191));
    check(fits(service, 255) && fits(ttl, 255) && fits(protocol, 255));
    check(fits(length, 65535) && fits(id, 65535) && fits(checksum, 65535));
    check(source >>> 0 === source && destination >>> 0 === destination);
    const b = new Uint8Array(20);
    const put = (at, word) => {
      b[at] = word >> 24;
      b[at + 1] = word >> 16;
      b[at + 2] = word >> 8;
      b[at + 3] = word;
    };
    put(0, (version << 28) | (ihl << 24) | (service << 16) | length);
    put(4, (id << 16) | (flags << 13) | offset);
    put(8, (ttl << 24) | (protocol << 16) | checksum);
    put(12, source);
    put(16, destination);
    return b;
  },
};

const NUMBERS = {
  u8: ["Uint8", 1, "(x & 255) === x"],
  u16le: ["Uint16", 2, "(x & 65535) === x"],
  u32le: ["Uint32", 4, "x >>> 0 === x"],
  i16le: ["Int16", 2, "x << 16 >> 16 === x"],
  i32le: ["Int32", 4, "(x | 0) === x"],
  f32le: ["Float32", 4, 'typeof x === "number"'],
  f64le: ["Float64", 8, 'typeof x === "number"'],
};

function spelled(fields, tag = "") {
  let size = 0;
  const [reads, writes] = [[], []];
  for (const [name, type] of fields) {
    const [accessor, width, test] = NUMBERS[type];
    reads.push(`${name}: view.get${accessor}(at + ${size}, true)`);
    writes.push(`x = item.${name}; check(${test}); view.set${accessor}(at + ${size}, x, true);`);
    size += width;
  }
  return { read: `items[i] = { ${tag} ${reads} }; at += ${size};`, write: `${writes.join("")} at += ${size};` };
}

const listOf = ({ read, write }) =>
  new Function(
    "check",
    "viewOf",
    "view",
    "result",
    `return {
      decode(bytes) {
        const view = viewOf(bytes), items = new Array(view.getUint32(0, true));
        let at = 4;
        for (let i = 0; i < items.length; i++) { ${read} }
        check(at === bytes.length);
        return { items };
      },
      encode({ items }) {
        view.setUint32(0, items.length, true);
        let at = 4, x;
        for (let i = 0; i < items.length; i++) { const item = items[i]; ${write} }
        return result(at);
      },
    };`,
  )(check, viewOf, outView, result);

const kinds = EVENTS.map((fields, i) => spelled(fields, `kind: "event${i}",`));
const events = listOf({
  read: `switch (bytes[at++]) { ${kinds.map(({ read }, i) => `case ${i}: ${read} break;`).join("")} default: check(false); }`,
  write: `switch (item.kind) { ${kinds.map(({ write }, i) => `case "event${i}": view.setUint8(at++, ${i}); ${write} break;`).join("")} default: check(false); }`,
});

let cursor = 0;

function readVarint(bytes) {
  let value = 0;
  for (let scale = 1, byte = 128; byte > 127; scale *= 128) {
    check(cursor < bytes.length);
    byte = bytes[cursor++];
    value += (byte & 127) * scale;
  }
  return value;
}

function writeVarint(value) {
  check(value >>> 0 === value);
  let rest = value;
  for (; rest > 127; rest >>>= 7) out[cursor++] = rest | 128;
  out[cursor++] = rest;
}

function readTree(bytes) {
  const id = readVarint(bytes);
  const size = readVarint(bytes);
  const name = readText(bytes, cursor, size);
  cursor += size;
  const children = new Array(readVarint(bytes));
  for (let i = 0; i < children.length; i++) children[i] = readTree(bytes);
  return { id, name, children };
}

function writeTree({ id, name, children }) {
  writeVarint(id);
  cursor = writeText(name, cursor, 127);
  writeVarint(children.length);
  for (let i = 0; i < children.length; i++) writeTree(children[i]);
}

const tree = {
  decode(bytes) {
    cursor = 0;
    return readTree(bytes);
  },
  encode(value) {
    cursor = 0;
    writeTree(value);
    return result(cursor);
  },
};

const packets = {
  decode(bytes) {
    const { buffer, byteOffset } = bytes;
    const view = viewOf(bytes);
    const items = new Array(view.getUint32(0, true));
    for (let i = 0, at = 4; i < items.length; i++) {
      const size = view.getUint16(at + 4, true);
      check(at + 8 + size <= bytes.length);
      items[i] = {
        seconds: view.getUint32(at, true),
        port: view.getUint16(at + 6, true),
        data: new Uint8Array(buffer, byteOffset + at + 8, size),
      };
      at += 8 + size;
    }
    return { items };
  },
  encode({ items }) {
    const bytes = new Uint8Array(items.reduce((size, { data }) => size + 8 + data.length, 4));
    const view = viewOf(bytes);
    view.setUint32(0, items.length, true);
    let at = 4;
    for (const { seconds, port, data } of items) {
      check(
        seconds >>> 0 === seconds && (port & 65535) === port && data instanceof Uint8Array && data.length < 65536,
      );
      view.setUint32(at, seconds, true);
      view.setUint16(at + 4, data.length, true);
      view.setUint16(at + 6, port, true);
      bytes.set(data, at + 8);
      at += 8 + data.length;
    }
    return bytes;
  },
};

export const straight = { messages, header, events, wide: listOf(spelled(WIDE)), tree, packets };
