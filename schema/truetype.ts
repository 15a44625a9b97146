/** TrueType and OpenType fonts. Tables move when one grows, and an edit updates the checksums. */

import {
  array,
  bytes,
  constant,
  derived,
  type Expression,
  enumeration,
  exact,
  flags,
  i16be,
  i64be,
  pointer,
  region,
  type Schema,
  struct,
  text,
  u16be,
  u32be,
  when,
} from "termcodec/engine";

const head = struct({
  version: u32be,
  fontRevision: u32be,
  checksumAdjustment: u32be,
  magicNumber: constant(u32be, 0x5f0f3cf5),
  flags: u16be,
  unitsPerEm: u16be,
  created: i64be,
  modified: i64be,
  xMin: i16be,
  yMin: i16be,
  xMax: i16be,
  yMax: i16be,
  macStyle: flags(u16be, { bold: 1, italic: 2 }, { rest: "other" }),
  lowestRecPPEM: u16be,
  fontDirectionHint: i16be,
  indexToLocFormat: enumeration(i16be, { short: 0, long: 1 }),
  glyphDataFormat: i16be,
});

const maxp = struct({ version: u32be, numGlyphs: u16be, limits: array(u16be, { rest: true }) });

/** Where each glyph starts, and where the last one ends. The short form holds half of each offset. */
const loca = when(
  ["is", "head.indexToLocFormat", "long"],
  array(u32be, { rest: true }),
  array(u16be, { rest: true }),
);

const nameText = when(
  ["is", "platformID", "unicode", "windows"],
  text("utf-16be", { count: "length", unit: "bytes" }),
  text("bytes", "length"),
);

export const PLATFORMS = { unicode: 0, macintosh: 1, windows: 3 } as const;
export const NAME_IDS = { copyright: 0, family: 1, subfamily: 2, uniqueID: 3, fullName: 4, version: 5 } as const;

const name = struct({
  version: u16be,
  count: derived(u16be),
  storageOffset: u16be,
  records: array(
    struct({
      platformID: enumeration(u16be, PLATFORMS, { open: true }),
      encodingID: u16be,
      languageID: u16be,
      nameID: enumeration(u16be, NAME_IDS, { open: true }),
      length: derived(u16be),
      text: pointer(nameText, u16be, { base: "storageOffset", shared: true }),
    }),
    "count",
  ),
});

const indexOf = (tag: string): Expression => ["find", "directory.tag", tag];

/** The table that the directory has at an index. */
const tableAt = <S extends Schema>(index: Expression, type: S) =>
  pointer(region(type, ["at", "directory.length", index]), ["at", "directory.offset", index], { align: 4 });

const table = <S extends Schema>(tag: string, type: S) =>
  when([">=", indexOf(tag), 0], tableAt(indexOf(tag), type));
const isNot = (tag: string): Expression => ["!=", ["index"], indexOf(tag)];

export const font = exact(
  struct({
    sfntVersion: enumeration(u32be, { trueType: 0x00010000, cff: 0x4f54544f, apple: 0x74727565 }),
    numTables: derived(u16be),
    searchRange: u16be,
    entrySelector: u16be,
    rangeShift: u16be,
    directory: array(
      struct({ tag: text("ascii", 4), checksum: u32be, offset: derived(u32be), length: derived(u32be) }),
      "numTables",
    ),
    head: table("head", head),
    maxp: table("maxp", maxp),
    loca: table("loca", loca),
    name: table("name", name),
    // By their place in the directory, with nothing for the four above.
    others: array(
      when(
        ["and", isNot("head"), isNot("maxp"), isNot("loca"), isNot("name")],
        tableAt(["index"], bytes({ rest: true })),
      ),
      "numTables",
    ),
  }),
);
