/** The ways in which a zip archive is laid out. */

import {
  array,
  bytes,
  computed,
  constant,
  convert,
  derived,
  type Expression,
  enumeration,
  equal,
  exact,
  flags,
  lazy,
  pointer,
  type Schema,
  struct,
  text,
  u16le,
  u32le,
  u64le,
  union,
  when,
} from "termcodec/engine";

/** In a 32-bit field, this says that the zip64 extra field has the number. */
const ELSEWHERE = 0xffffffff;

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

const isReadable: Expression = ["and", ["is", "method", "stored", "deflated"], ["not", "flags.encrypted"]];

/** A member's local header and data. `sizes` are those of the directory. */
const contents = (compressedSize: Expression, size: Expression) => ({
  nameLength: derived(u16le),
  extraLength: derived(u16le),
  name,
  extra: bytes("extraLength"),
  data: when(
    ["and", isReadable, ["is", "method", "deflated"]],
    convert(bytes(compressedSize), "inflate"),
    bytes(compressedSize),
  ),
  checked: when(isReadable, equal("crc", ["call", "crc32", "data"])),
  measured: when(isReadable, equal(size, ["call", "length", "data"])),
});

/** Where `isLoose` holds, the local checksum and sizes are not tied to the directory's. */
const tiedFile = (isLoose: Expression) =>
  struct({
    signature: constant("PK\x03\x04"),
    ...described,
    ...copies,
    ...contents("compressedSize", "size"),
    ...agreeing(["not", ["or", "flags.hasDescriptor", isLoose]]),
    descriptor: when(
      ["and", "flags.hasDescriptor", ["not", isLoose]],
      union("form", {
        signed: struct({ signature: constant("PK\x07\x08"), ...copies, ...agreeing(1) }),
        bare: struct({ ...copies, ...agreeing(1) }),
      }),
    ),
  });

const entryStart = { signature: constant("PK\x01\x02"), versionMadeBy: u16le, ...described };
const entryMiddle = {
  nameLength: derived(u16le),
  extraLength: derived(u16le),
  commentLength: derived(u16le),
  disk: constant(u16le, 0),
  internalAttributes: u16le,
  externalAttributes: u32le,
};
const entryEnd = { name, extra: bytes("extraLength"), comment: text("bytes", "commentLength") };

const derivedMember = (isLoose: Expression) =>
  struct({
    ...entryStart,
    crc: derived(u32le),
    compressedSize: derived(u32le),
    size: derived(u32le),
    ...entryMiddle,
    file: pointer(tiedFile(isLoose), u32le),
    ...entryEnd,
  });

const endStart = { signature: constant("PK\x05\x06"), disks: constant(u32le, 0) };
const comment = text("bytes", { prefix: u16le });

const directoryOf = <S extends Schema>(member: S) =>
  pointer(
    struct({
      members: array(member, "count"),
      allHere: equal("onThisDisk", "count"),
      measured: equal("directorySize", ["-", ["position"], "directoryOffset"]),
    }),
    "directoryOffset",
  );

const derivedEnd = (isLoose: Expression) =>
  struct({
    ...endStart,
    onThisDisk: derived(u16le),
    count: derived(u16le),
    directorySize: derived(u32le),
    directoryOffset: derived(u32le),
    directory: directoryOf(derivedMember(isLoose)),
    comment,
  });

/** A member that needs version 4.5 or later may be zip64. */
export const FIRST_LOOSE_VERSION = 45;

/** The usual layout, in which the encoder works out every count, size and offset. */
const classic = derivedEnd([">=", "versionNeeded", FIRST_LOOSE_VERSION]);

/** A 32-bit field, or the number that stands for it in the zip64 extra field, after those for `earlier` fields. */
function widened(field: string, ...earlier: string[]): Expression {
  const isElsewhere = (each: string): Expression => ["==", each, ELSEWHERE];
  const index: Expression = ["+", 0, 0, ...earlier.map(isElsewhere)];
  const number = (at: number): Expression => ["call", `zip64Number${at}`, "extra"];
  return [
    "if",
    isElsewhere(field),
    ["if", ["==", index, 0], number(0), ["if", ["==", index, 1], number(1), number(2)]],
    field,
  ];
}

const plainEntry = {
  ...entryStart,
  crc: u32le,
  shortCompressedSize: u32le,
  shortSize: u32le,
  ...entryMiddle,
  shortOffset: u32le,
  ...entryEnd,
  size: computed(widened("shortSize")),
  compressedSize: computed(widened("shortCompressedSize", "shortSize")),
};

const plainFile = pointer(
  struct({
    signature: constant("PK\x03\x04"),
    ...described,
    copies: bytes(12),
    ...contents("compressedSize", "size"),
  }),
  widened("shortOffset", "shortSize", "shortCompressedSize"),
  { base: "prefixSize" },
);

/** In the other layouts those are plain fields, which serve to write an unedited archive back. */
const plainMember = struct({ ...plainEntry, file: plainFile });

/** The directory ends where the record of `recordSize` bytes starts. Offsets do not count data before the archive. */
const plainDirectory = (recordSize: number) => ({
  prefixSize: computed(["-", ["position"], recordSize, "directorySize", "directoryOffset"]),
  directory: pointer(struct({ members: array(plainMember, "count") }), "directoryOffset", { base: "prefixSize" }),
});

const plain = struct({
  ...endStart,
  onThisDisk: u16le,
  count: u16le,
  directorySize: u32le,
  directoryOffset: u32le,
  ...plainDirectory(20),
  comment,
});

/** These are not constants, so that the record is found by the signature of the ordinary end record after it. */
const marked = (field: string, signature: number) => ({
  [field]: derived(u32le),
  [`${field}Checked`]: equal(field, signature),
});
const [RECORD, LOCATOR] = [0x06064b50, 0x07064b50];

const zip64 = struct({
  ...marked("recordSignature", RECORD),
  record: bytes(20),
  onThisDisk: u64le,
  count: u64le,
  directorySize: u64le,
  directoryOffset: u64le,
  ...marked("locatorSignature", LOCATOR),
  locator: bytes(16),
  ...endStart,
  shortFields: bytes(12),
  ...plainDirectory(96),
  comment,
});

const endingWith = <S extends Schema>(end: S) => exact(struct({ archive: pointer(end, { fromEnd: true }) }));

export const layouts = union(
  "layout",
  { classic: endingWith(classic), zip64: endingWith(zip64), plain: endingWith(plain) },
  { fallback: true },
);

/** The zip64 record and its locator, if they are just before the end record. */
const zip64Record = union("kind", {
  zip64: struct({
    signature: constant(u32le, RECORD),
    record: bytes(20),
    onThisDisk: u64le,
    count: u64le,
    directorySize: u64le,
    directoryOffset: u64le,
    locatorSignature: u32le,
  }),
  none: struct({}),
});

const isZip64: Expression = [
  "and",
  [">=", "endOffset", 76],
  ["is", "wide.kind", "zip64"],
  ["==", "wide.locatorSignature", LOCATOR],
];
const widest = (field: string, short: string) => computed(["if", isZip64, `wide.${field}`, short]);
const gap: Expression = ["-", "endOffset", ["if", isZip64, 76, 0], "directorySize", "directoryOffset"];

/** A stream cannot try one layout after another, so it looks at the places that tell them apart. */
const streamedEnd = struct({
  endOffset: computed(["position"]),
  ...endStart,
  onThisDisk: u16le,
  shortCount: u16le,
  shortSize: u32le,
  shortOffset: u32le,
  comment,
  wide: when([">=", "endOffset", 76], pointer(zip64Record, ["-", "endOffset", 76])),
  count: widest("count", "shortCount"),
  directorySize: widest("directorySize", "shortSize"),
  directoryOffset: widest("directoryOffset", "shortOffset"),
  // Bytes that the offsets do not count are before the archive, unless the directory is where its offset says.
  atOffset: when([">", gap, 0], pointer(u32le, "directoryOffset")),
  prefixSize: computed(["if", ["and", [">", gap, 0], ["==", "atOffset", 0x02014b50]], 0, gap]),
  directory: pointer(
    struct({ members: lazy(array(struct({ ...plainEntry, file: lazy(plainFile) }), "count")) }),
    "directoryOffset",
    { base: "prefixSize" },
  ),
});

/** Any zip archive, for `open`. */
export const streamed = endingWith(streamedEnd);

/** The end of an archive of more than 65,535 members. */
const derivedZip64 = struct({
  recordStart: derived(u32le),
  recordSize: constant(u64le, 44),
  versions: constant("\x2d\0\x2d\0"),
  recordDisks: constant(u64le, 0),
  onThisDisk: derived(u64le),
  count: derived(u64le),
  directorySize: derived(u64le),
  directoryOffset: derived(u64le),
  locator: constant("PK\x06\x07\0\0\0\0"),
  recordOffset: derived(u64le),
  diskCount: constant(u32le, 1),
  ...endStart,
  shortFields: constant("\xff".repeat(12)),
  isRecord: equal("recordStart", RECORD),
  located: equal("recordOffset", ["-", ["position"], 96]),
  directory: directoryOf(derivedMember(0)),
  comment,
});

/** The layout in which an edited archive is written afresh, after `leadSize` bytes that are not part of it. */
export function freshLayout(leadSize: number, count: number): Schema {
  return exact(
    struct({
      lead: bytes(leadSize),
      archive: pointer(count > 0xffff ? derivedZip64 : derivedEnd(0), { fromEnd: true }),
    }),
  );
}
