/** Zip archives of up to 65,535 members, read as unzip does: from the end, through the central directory. */

import { deflateRawSync, inflateRawSync } from "node:zlib";
import {
  array,
  bytes,
  constant,
  convert,
  derived,
  type Expression,
  enumeration,
  equal,
  exact,
  flags,
  pointer,
  struct,
  text,
  u16le,
  u32le,
  union,
  when,
} from "termcodec/engine";

const MAX_BYTES = 2 ** 30;

function inflate(stored: Uint8Array): Uint8Array | undefined {
  try {
    return new Uint8Array(inflateRawSync(stored, { maxOutputLength: MAX_BYTES }));
  } catch {
    return undefined;
  }
}

export const options = {
  maxBytes: MAX_BYTES,
  functions: {
    inflate: { decode: inflate, encode: (data: Uint8Array): Uint8Array => deflateRawSync(data) },
    length: (data: Uint8Array): number => data.length,
  },
};

/** What the local header and the directory both say. */
const described = {
  versionNeeded: u16le,
  flags: flags(u16le, { encrypted: 1, hasDescriptor: 8, utf8: 0x800 }, { rest: "other" }),
  method: enumeration(u16le, { stored: 0, deflated: 8 }, { open: true }),
  time: u16le,
  date: u16le,
};
const name = when("flags.utf8", text("utf-8", "nameLength"), text("bytes", "nameLength"));

/** Copies of the directory's checksum and sizes. */
const copies = { ownCrc: derived(u32le), ownCompressedSize: derived(u32le), ownSize: derived(u32le) };
const agreeing = (test: Expression) => ({
  sameCrc: when(test, equal("ownCrc", "crc")),
  sameCompressedSize: when(test, equal("ownCompressedSize", "compressedSize")),
  sameSize: when(test, equal("ownSize", "size")),
});

const isZip64: Expression = [">=", "versionNeeded", 45];
const isReadable: Expression = ["and", ["is", "method", "stored", "deflated"], ["not", "flags.encrypted"]];

const file = struct({
  signature: constant("PK\x03\x04"),
  ...described,
  ...copies,
  nameLength: derived(u16le),
  extraLength: derived(u16le),
  name,
  extra: bytes("extraLength"),
  data: when(
    ["and", isReadable, ["is", "method", "deflated"]],
    convert(bytes("compressedSize"), "inflate"),
    bytes("compressedSize"),
  ),
  checked: when(isReadable, equal("crc", ["call", "crc32", "data"])),
  measured: when(isReadable, equal("size", ["call", "length", "data"])),
  ...agreeing(["not", ["or", "flags.hasDescriptor", isZip64]]),
  descriptor: when(
    ["and", "flags.hasDescriptor", ["not", isZip64]],
    union("form", {
      signed: struct({ signature: constant("PK\x07\x08"), ...copies, ...agreeing(1) }),
      bare: struct({ ...copies, ...agreeing(1) }),
    }),
  ),
});

const member = struct({
  signature: constant("PK\x01\x02"),
  versionMadeBy: u16le,
  ...described,
  crc: derived(u32le),
  compressedSize: derived(u32le),
  size: derived(u32le),
  nameLength: derived(u16le),
  extraLength: derived(u16le),
  commentLength: derived(u16le),
  disk: constant(u16le, 0),
  internalAttributes: u16le,
  externalAttributes: u32le,
  file: pointer(file, u32le),
  name,
  extra: bytes("extraLength"),
  comment: text("bytes", "commentLength"),
});

const end = struct({
  signature: constant("PK\x05\x06"),
  disks: constant(u32le, 0),
  onThisDisk: derived(u16le),
  count: derived(u16le),
  directorySize: derived(u32le),
  directoryOffset: derived(u32le),
  directory: pointer(
    struct({
      members: array(member, "count"),
      allHere: equal("onThisDisk", "count"),
      measured: equal("directorySize", ["-", ["position"], "directoryOffset"]),
    }),
    "directoryOffset",
  ),
  comment: text("bytes", { prefix: u16le }),
});

export default exact(struct({ archive: pointer(end, { fromEnd: true }) }));
