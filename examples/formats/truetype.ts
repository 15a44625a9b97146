/** TrueType and OpenType fonts. Tables move when one grows, and an edit updates the checksums. */

import {
  array,
  bytes,
  codec,
  constant,
  derived,
  type Expression,
  enumeration,
  exact,
  flags,
  type Infer,
  i16be,
  i64be,
  pointer,
  reconcile,
  region,
  type Schema,
  struct,
  text,
  u16be,
  u32be,
  when,
} from "termcodec/engine";

import { disagree, enforce, excuse, note, noteOn, refuse } from "./rules/notes.ts";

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

const name = struct({
  version: u16be,
  count: derived(u16be),
  storageOffset: u16be,
  records: array(
    struct({
      platformID: enumeration(u16be, { unicode: 0, macintosh: 1, windows: 3 }, { open: true }),
      encodingID: u16be,
      languageID: u16be,
      nameID: enumeration(
        u16be,
        { copyright: 0, family: 1, subfamily: 2, uniqueID: 3, fullName: 4, version: 5 },
        { open: true },
      ),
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

const font = exact(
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

type Font = Infer<typeof font>;

const asGiven = codec(font, { maxBytes: 2 ** 30 });

/** Just the bytes of each table. */
const tables = codec(
  struct({
    start: bytes(4),
    count: u16be,
    search: bytes(6),
    entries: array(
      struct({
        label: bytes(8),
        offset: u32be,
        length: u32be,
        data: pointer(bytes("length"), "offset", { existing: "anywhere" }),
      }),
      "count",
    ),
    rest: bytes({ rest: true }),
  }),
  { maxBytes: 2 ** 32, copy: false },
);

function sumOf(data: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum = (sum + (data[i] << (24 - 8 * (i % 4)))) >>> 0;
  return sum;
}

/** The checksums that a file ought to have, by tag. They are taken as if `checksumAdjustment` were 0. */
function sumsOf({ directory, head }: Font, file: Uint8Array): Record<string, number> {
  const adjustment = head?.checksumAdjustment ?? 0;
  const sums = tables.decode(file).entries.map(({ data }, i) => {
    const { tag } = directory[i];
    return [tag, (sumOf(data) - (tag === "head" ? adjustment : 0)) >>> 0];
  });
  return { ...Object.fromEntries(sums), "whole file": (sumOf(file) - adjustment) >>> 0 };
}

function agreeing({ head, maxp, loca, directory }: Font): void {
  if (maxp && loca && loca.length !== maxp.numGlyphs + 1)
    disagree("maxp.numGlyphs", loca.length - 1, maxp.numGlyphs, "which is the number of glyphs in loca");
  if (head && (head.unitsPerEm < 16 || head.unitsPerEm > 16384))
    refuse("head.unitsPerEm", `expected 16 to 16384, found ${head.unitsPerEm}`);
  const unsorted = directory.findIndex(({ tag }, i) => i > 0 && tag <= directory[i - 1].tag);
  if (unsorted >= 0)
    refuse(
      `directory[${unsorted}].tag`,
      `expected a tag that sorts after ${JSON.stringify(directory[unsorted - 1].tag)}`,
    );
}

/** What the fields that follow from others were worked out from. */
interface Basis {
  sums: Record<string, number>;
  tableCount: number;
  nameCount?: number;
  indexToLocFormat?: string;
}

const NAME_HEADER_SIZE = 6;
const NAME_RECORD_SIZE = 12;
const TABLE_RECORD_SIZE = 16;

function withCounts(value: Font, basis: Basis): Font {
  const [result, { name, directory }] = [{ ...value }, value];
  if (directory.length !== basis.tableCount) {
    result.entrySelector = Math.max(0, 31 - Math.clz32(directory.length));
    result.searchRange = TABLE_RECORD_SIZE << result.entrySelector;
    result.rangeShift = Math.max(0, TABLE_RECORD_SIZE * directory.length - result.searchRange);
  }
  if (name && name.records.length !== basis.nameCount) {
    if (name.version > 0)
      disagree(
        "name.records.length",
        basis.nameCount,
        name.records.length,
        "since language tags follow the records",
      );
    const records = name.records.map((record) => ({ ...record, $kept: undefined }));
    result.name = { ...name, records, storageOffset: NAME_HEADER_SIZE + NAME_RECORD_SIZE * records.length };
    // What lay between the old strings has no place among the new ones.
    result.$kept = Object.fromEntries(
      Object.entries(value.$kept ?? {}).filter(([key]) => !key.startsWith("name:gaps")),
    );
  }
  return result;
}

function withChecksums(value: Font, basis: Basis): Font {
  const sums = sumsOf(value, asGiven.encode(value));
  const directory = value.directory.map((entry) =>
    sums[entry.tag] === basis.sums[entry.tag] ? entry : { ...entry, checksum: sums[entry.tag] },
  );
  const result = { ...value, directory };
  if (!value.head || Object.keys(sums).every((tag) => sums[tag] === basis.sums[tag])) return result;
  const whole = sumsOf(result, asGiven.encode(result))["whole file"];
  return { ...result, head: { ...value.head, checksumAdjustment: (0xb1b0afba - whole) >>> 0 } };
}

const rules = {
  decode(value: Font, file: Uint8Array): void {
    const { directory, name, head } = value;
    const basis: Basis = { sums: sumsOf(value, file), tableCount: directory.length };
    note(value, "basis", {
      ...basis,
      ...(name && { nameCount: name.records.length }),
      ...(head && { indexToLocFormat: head.indexToLocFormat }),
    });
    excuse(value, agreeing);
  },
  encode(value: Font): Font {
    const basis = noteOn<Basis>(value, "basis");
    if (!basis) return value;
    enforce(value, "", agreeing);
    if (value.loca && value.head?.indexToLocFormat !== basis.indexToLocFormat)
      disagree(
        "head.indexToLocFormat",
        basis.indexToLocFormat,
        value.head?.indexToLocFormat,
        "since the other form gives loca another meaning",
      );
    return withChecksums(withCounts(value, basis), basis);
  },
  identify: (start: Uint8Array): string | undefined =>
    String.fromCharCode(...start).startsWith("ttcf") ? "a font collection" : undefined,
};

export const options = { functions: { rules } };

export default reconcile(font, "rules");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
