/** The ways in which a tar archive is laid out. */

import {
  align,
  array,
  bits,
  bytes,
  checksum,
  computed,
  constant,
  convert,
  derived,
  digits,
  type Expression,
  enumeration,
  equal,
  exact,
  lazy,
  region,
  type Schema,
  struct,
  text,
  u8,
  union,
  when,
} from "termcodec/engine";

const string = (size: number) => text("bytes", size, { pad: "\0" });
const octal = (size: number, end = "\0") => digits(size, { radix: 8, end });

/** GNU tar stores in binary what is negative, or too large for the digits. */
export const stored = (size: number) =>
  union("form", {
    binary: struct({ mark: constant("\x80".padEnd(size - 6, "\0")), large: bits({ value: 48 }) }),
    negative: struct({ mark: constant("\xff".repeat(size - 6)), large: bits({ value: 48 }) }),
    octal: struct({ value: octal(size) }),
  });
const before = {
  name: string(100),
  mode: octal(8),
  uid: convert(stored(8), "id"),
  gid: convert(stored(8), "id"),
  size: derived(octal(12)),
  mtime: convert(stored(12), "time"),
};

const isSparse: Expression = ["is", "typeflag", "sparse"];

const after = {
  typeflag: enumeration(
    u8,
    {
      file: 0x30,
      link: 0x31,
      symlink: 0x32,
      directory: 0x35,
      longLink: 0x4b,
      longName: 0x4c,
      sparse: 0x53,
      paxGlobal: 0x67,
      pax: 0x78,
    },
    { open: true },
  ),
  linkname: string(100),
  magic: string(6),
  version: string(2),
  uname: string(32),
  gname: string(32),
  devmajor: octal(8),
  devminor: octal(8),
  prefix: when(["not", isSparse], string(155)),
  sparse: when(isSparse, struct({ map: bytes(137), isExtended: u8, realSize: bytes(17) })),
  unused: string(12),
};

/** "30 mtime=1700000000.123456789\n", where 30 counts its own digits. */
const paxRecord = region(
  struct({
    key: text("utf-8", { terminator: 0x3d }),
    value: text("bytes", ["-", ["remaining"], 1]),
    end: constant("\n"),
  }),
  { prefix: digits({ terminator: 0x20 }), inclusive: true },
);

const over = [...Object.keys(before), "chksum", ...Object.keys(after)];

const isLongName: Expression = ["is", "typeflag", "longName", "longLink"];
const hasRecords: Expression = ["is", "typeflag", "pax", "paxGlobal"];

/** Links, devices, directories and pipes have no data, whatever size their header states. */
export const WITHOUT_DATA = ["link", "symlink", 0x33, 0x34, "directory", 0x36] as const;

/** The size that a pax header before this member states, or -1. It reaches past a long name. */
const paxSize: Expression = [
  "if",
  ["is", ["previous", "typeflag", 0], "pax"],
  ["call", "paxSize", ["previous", "content.records", 0]],
  ["if", ["is", ["previous", "next.isSized", 0], 1], ["previous", "next.size", -1], -1],
];
const hasNoData: Expression = ["is", "typeflag", ...WITHOUT_DATA];
const isOverridden: Expression = [
  "or",
  hasNoData,
  ["and", ["not", ["or", isLongName, hasRecords]], [">=", paxSize, 0]],
];
const overridingSize: Expression = ["if", hasNoData, 0, paxSize];

/** All that follows a header. Every layout has this, so all of them find the same members. */
const bodyWith = <Data extends Schema>(data: Data) => ({
  next: when(
    ["and", isLongName, [">=", paxSize, 0]],
    struct({ isSized: computed(1), size: computed(paxSize, { readOnly: true }) }),
  ),
  moreSparse: when(
    ["and", isSparse, "sparse.isExtended"],
    array(struct({ map: bytes(504), isExtended: u8, unused: bytes(7) }), { until: ["not", "item.isExtended"] }),
  ),
  content: union("holds", {
    records: when(hasRecords, struct({ records: array(paxRecord, { count: "size", unit: "bytes" }) })),
    name: when(isLongName, struct({ name: text("bytes", ["-", "size", 1]), end: constant("\0") })),
    data: struct({ data }),
  }),
  pad: align(512),
});

const sumType = octal(8, "\0 ");
const summed = { algorithm: "sum", type: sumType, over, blank: 0x20 };

const usualFields = { ...before, chksum: checksum(summed), ...after, ...bodyWith(bytes("size")) };

/** The usual member, whose header has its true size in digits. */
const member = struct({ ...usualFields, isTrueSize: when(isOverridden, equal("size", overridingSize)) });

/** A header whose size and checksum are plain fields, since the size may be binary and the checksum signed. */
const plainHeader = { ...before, size: convert(stored(12), "time"), chksum: sumType, ...after };

export const headerSchema = exact(struct(plainHeader));

/** A header as its checksum sees it. */
export const blankHeader = exact(struct({ ...plainHeader, chksum: constant(" ".repeat(8)) }));

export const plainMember = struct({
  ...plainHeader,
  ...bodyWith(when(isOverridden, bytes(overridingSize), bytes("size"))),
});

const END = Array(512).fill(0);

const ended = <S extends Schema>(item: S) =>
  exact(struct({ members: array(item, { terminator: END }), padding: bytes({ rest: true }) }));
const unended = <S extends Schema>(item: S) => exact(struct({ members: array(item, { rest: true }) }));

export const plainLayouts = { plain: ended(plainMember), plainUnended: unended(plainMember) };

/** The layouts differ only in which fields the value shows. */
export const layouts = union(
  "layout",
  { classic: ended(member), unended: unended(member), ...plainLayouts },
  { fallback: true },
);

/** For stored JSON in which a directory has the members after it as its data. */
export const swallowing = { classic: ended(struct(usualFields)), unended: unended(struct(usualFields)) };

const streamedMember = struct({
  ...before,
  size: derived(convert(text("bytes", 12), "size")),
  chksum: checksum({ ...summed, alternative: "signedSum" }),
  ...after,
  ...bodyWith(when(isOverridden, lazy(bytes(overridingSize)), lazy(bytes("size")))),
});

/** Any tar archive, for `open` and `encodeStream`. */
export const streamed = exact(
  struct({
    members: lazy(array(streamedMember, { terminator: END, orEnd: true })),
    padding: lazy(bytes({ rest: true })),
  }),
);

export const recordsSchema = array(paxRecord, { rest: true });
