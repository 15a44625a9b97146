/** The rules of fonts: their checksums, and the fields that follow from counts. */

import { array, bytes, codec, type Infer, pointer, reconcile, struct, u16be, u32be } from "termcodec/engine";
import { font, NAME_IDS, PLATFORMS } from "../../../schema/truetype.ts";
import { withoutGaps } from "../kept.ts";

import { disagree, enforce, excuse, note, noteOn, refuse } from "../notes.ts";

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
    result.$kept = withoutGaps(value, "name");
  }
  return result;
}

type NameRecord = NonNullable<Font["name"]>["records"][number];

const numberOf = (ids: Readonly<Record<string, number>>, id: string | number): number =>
  typeof id === "string" ? ids[id] : id;

const compareNames = (a: NameRecord, b: NameRecord): number =>
  numberOf(PLATFORMS, a.platformID) - numberOf(PLATFORMS, b.platformID) ||
  a.encodingID - b.encodingID ||
  a.languageID - b.languageID ||
  numberOf(NAME_IDS, a.nameID) - numberOf(NAME_IDS, b.nameID);

/** Readers search the records by halves. A table that came unsorted stays so until it is edited. */
function withSortedNames(value: Font, basis: Basis): Font {
  const { name } = value;
  if (!name?.records.some((record, i) => i > 0 && compareNames(name.records[i - 1], record) > 0)) return value;
  if (sumsOf(value, asGiven.encode(value)).name === basis.sums.name) return value;
  return { ...value, name: { ...name, records: [...name.records].sort(compareNames) } };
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
    return withChecksums(withSortedNames(withCounts(value, basis), basis), basis);
  },
  identify: (start: Uint8Array): string | undefined =>
    String.fromCharCode(...start).startsWith("ttcf") ? "a font collection" : undefined,
};

export const options = { functions: { rules } };

export default reconcile(font, "rules");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
