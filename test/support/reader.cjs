// A small terminfo reader that prints JSON. Usage: node reader.cjs FAULT NAMES.json [FILE], where FAULT may be "none".

const { readFileSync } = require("node:fs");

const FAULTS = ["16-bit", "valueless", "pad", "item-count", "4096"];

function read(file, fault, standard) {
  if (fault === "4096" && file.length > 4096) throw new Error("too large");
  const wide = file.readInt16LE(0) === 0o1036;
  if (!wide && file.readInt16LE(0) !== 0o432) throw new Error("bad magic");
  let at = 2;
  const ints = (count, size) =>
    Array.from({ length: count }, () => {
      at += size;
      return file.readIntLE(at - size, size);
    });
  const text = (size) => {
    at += size;
    if (size < 0 || at > file.length) throw new Error("cut short");
    return file.toString("latin1", at - size, at);
  };
  const align = () => {
    at += at % 2;
  };
  const stringAt = (table, offset) => table.slice(offset, table.indexOf("\0", offset));
  const numberSize = wide && fault !== "16-bit" ? 4 : 2;
  const entry = { booleans: {}, numbers: {}, strings: {} };
  const keep = (kind, values, names) => {
    for (const [i, value] of values.entries())
      if (value !== undefined && i < names.length) entry[kind][names[i]] = value;
  };
  const keepAll = (booleans, numbers, strings, names) => {
    keep(
      "booleans",
      booleans.map((value) => value === 1 || undefined),
      names.booleans,
    );
    keep(
      "numbers",
      numbers.map((value) => (value < 0 ? undefined : value)),
      names.numbers,
    );
    keep("strings", strings, names.strings);
  };
  const stringsOf = (offsets, table) => offsets.map((offset) => (offset < 0 ? undefined : stringAt(table, offset)));

  const [namesSize, ...counts] = ints(5, 2);
  entry.names = text(namesSize).slice(0, -1).split("|");
  const booleans = ints(counts[0], 1);
  if (fault !== "pad") align();
  keepAll(booleans, ints(counts[1], numberSize), stringsOf(ints(counts[2], 2), text(counts[3])), standard);
  if (at === file.length) return entry;

  align();
  const [booleanCount, numberCount, stringCount, itemCount, tableSize] = ints(5, 2);
  const flags = ints(booleanCount, 1);
  align();
  const numbers = ints(numberCount, numberSize);
  const offsets = ints(stringCount, 2);
  const present = offsets.filter((offset) => offset >= 0);
  const nameOffsets = ints(
    fault === "item-count" ? itemCount - present.length : booleanCount + numberCount + stringCount,
    2,
  );
  const table = text(tableSize);
  const base = present.length === 0 ? 0 : table.indexOf("\0", Math.max(...present)) + 1;
  const names = nameOffsets.map((offset) => stringAt(table, base + offset));
  const strings = stringsOf(fault === "valueless" ? offsets.filter((offset) => offset !== -1) : offsets, table);
  keepAll(flags, numbers, strings, {
    booleans: names,
    numbers: names.slice(booleanCount),
    strings: names.slice(booleanCount + numberCount),
  });
  return entry;
}

module.exports = { FAULTS, read };

if (require.main === module) {
  const [fault, names, file = 0] = process.argv.slice(2);
  console.log(JSON.stringify(read(readFileSync(file), fault, JSON.parse(readFileSync(names)))));
}
