// A writer and a generator that owe nothing to the schemas, so that a mistake in one cannot hide itself.

import fc from "fast-check";
import { capabilities } from "termcodec";

const ints = (values, size = 2) =>
  values.flatMap((value) => [0, 8, 16, 24].slice(0, size).map((shift) => (value >> shift) & 0xff));
const bytesOf = (text) => [...Buffer.from(text, "latin1")];
const padded = (bytes) => (bytes.length % 2 === 0 ? bytes : [...bytes, 0]);

/** A file from its parts, right or wrong. */
export function rawFile({
  wide = false,
  names = "t\0",
  booleans = [],
  numbers = [],
  offsets = [],
  table = "",
  extended,
}) {
  const size = wide ? 4 : 2;
  const header = [
    wide ? 0o1036 : 0o432,
    names.length,
    booleans.length,
    numbers.length,
    offsets.length,
    table.length,
  ];
  let bytes = [
    ...padded([...ints(header), ...bytesOf(names), ...booleans]),
    ...ints(numbers, size),
    ...ints(offsets),
    ...bytesOf(table),
  ];
  if (extended) {
    const { booleans = [], numbers = [], offsets = [], nameOffsets = [], table = "" } = extended;
    const { itemCount = nameOffsets.length + offsets.filter((offset) => offset >= 0).length } = extended;
    const counts = ints([booleans.length, numbers.length, offsets.length, itemCount, table.length]);
    bytes = [
      ...padded([...padded(bytes), ...counts, ...booleans]),
      ...ints(numbers, size),
      ...ints([...offsets, ...nameOffsets]),
      ...bytesOf(table),
    ];
  }
  return Uint8Array.from(bytes);
}

const KINDS = ["booleans", "numbers", "strings"];
const STANDARD = KINDS.map((kind) => capabilities[kind].map(([name]) => name));

function section(entry, [booleanNames, numberNames, stringNames], names = []) {
  const get = (kind, name) => (Object.hasOwn(entry[kind], name) ? entry[kind][name] : undefined);
  const slot = (value, convert) => (value === undefined ? -1 : value === null ? -2 : convert(value));
  let table = "";
  const store = (text) => {
    table += `${text}\0`;
    return table.length - text.length - 1;
  };
  const booleans = booleanNames.map((name) => ({ true: 1, null: 0xfe, undefined: 0 })[get("booleans", name)]);
  const numbers = numberNames.map((name) => slot(get("numbers", name), Number));
  const offsets = stringNames.map((name) => slot(get("strings", name), store));
  const base = table.length;
  const nameOffsets = names.map((name) => store(name) - base);
  return { booleans, numbers, offsets, nameOffsets, table };
}

/** The canonical file of an entry in a variant. */
export function plainEncode(entry, format) {
  const used = STANDARD.map((all, k) => all.slice(0, all.findLastIndex((name) => name in entry[KINDS[k]]) + 1));
  const extra = KINDS.map((kind, k) =>
    Object.keys(entry[kind])
      .filter((name) => !STANDARD[k].includes(name))
      .sort(),
  );
  const extended =
    format === "extended" || extra.flat().length > 0 ? section(entry, extra, extra.flat()) : undefined;
  return rawFile({
    ...section(entry, used),
    wide: format === "wide",
    names: `${entry.names.join("|")}\0`,
    extended,
  });
}

const character = fc.integer({ min: 1, max: 255 }).map((code) => String.fromCharCode(code));
const byteString = fc.string({ unit: character });
const oddName = fc.constantFrom("__proto__", "10", "9", "constructor", "use", "columns", "font0", "AX");
const extendedName = fc.oneof(oddName, byteString).filter((name) => name !== "" && !STANDARD.flat().includes(name));

/** Entries with any bytes in their names. */
export function plainEntries(format) {
  const values = [fc.constant(true), fc.nat(format === "wide" ? 2 ** 31 - 1 : 32767), byteString];
  const records = KINDS.map((kind, k) => {
    const standard = fc.constantFrom(...STANDARD[k]);
    const pair = fc.tuple(format === "legacy" ? standard : fc.oneof(standard, extendedName), fc.option(values[k]));
    return [kind, fc.array(pair).map(Object.fromEntries)];
  });
  const names = fc.array(
    byteString.map((name) => name.replaceAll("|", "!")),
    { minLength: 1, maxLength: 4 },
  );
  return fc.record(
    { names: names.filter((list) => list.join("|") !== ""), ...Object.fromEntries(records) },
    { noNullPrototype: true },
  );
}

/** Files that are well formed but arbitrary: shared and unreferenced bytes, repeated names, any item count. */
export const rawFiles = (() => {
  const table = fc
    .array(fc.constantFrom("", "a", "am", "cols", "bel", "X", "Xy", "\xff"), { minLength: 1 })
    .map((parts) => `${parts.join("\0")}\0`);
  const some = (item, maxLength) =>
    fc.oneof(fc.array(item, { maxLength: 3 }), fc.array(item, { maxLength, size: "max" }));
  const slots = (most) => ({
    booleans: some(fc.constantFrom(0, 1, 2, 0xfe), most[0]),
    numbers: some(fc.integer({ min: -2, max: 5 }), most[1]),
    offsets: some(fc.integer({ min: -2, max: 30 }), most[2]),
    table,
  });
  const within = (offsets, text) => offsets.map((offset) => (offset < 0 ? offset : offset % text.length));
  const extended = fc
    .record({
      ...slots([4, 4, 4]),
      names: table,
      picks: fc.array(fc.nat(30), { minLength: 12, maxLength: 12 }),
      itemCount: fc.option(fc.nat(12), { nil: undefined }),
    })
    .map((parts) => {
      const offsets = within(parts.offsets, parts.table);
      const end = Math.max(0, ...offsets.map((offset) => (offset < 0 ? 0 : parts.table.indexOf("\0", offset) + 1)));
      const count = parts.booleans.length + parts.numbers.length + offsets.length;
      return {
        ...parts,
        offsets,
        nameOffsets: within(parts.picks.slice(0, count), parts.names),
        table: parts.table.slice(0, end) + parts.names,
      };
    });
  return fc
    .record({
      ...slots([50, 45, 430]),
      wide: fc.boolean(),
      names: fc.constantFrom("t\0", "t|a\0", "ab||\0"),
      extended: fc.option(extended, { nil: undefined }),
    })
    .map((parts) => rawFile({ ...parts, offsets: within(parts.offsets, parts.table) }));
})();

/** Bytes overwritten, dropped, added or cut off, with no knowledge of the format. */
export function damaged(files) {
  const edit = fc.tuple(
    fc.constantFrom("set", "set", "drop", "add", "cut"),
    fc.oneof(fc.nat(24), fc.nat()),
    fc.oneof(fc.constantFrom(0, 1, 0xfe, 0xff), fc.nat(255)),
  );
  return fc.tuple(files, fc.array(edit, { minLength: 1, maxLength: 3 })).map(([file, edits]) => {
    const bytes = [...file];
    for (const [how, place, byte] of edits) {
      const removed = { set: 1, drop: 1, add: 0, cut: bytes.length }[how];
      bytes.splice(place % (bytes.length + 1), removed, ...(how === "set" || how === "add" ? [byte] : []));
    }
    return Uint8Array.from(bytes);
  });
}
