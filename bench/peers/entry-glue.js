// What both peers need besides their parser: from a file's sections to an Entry.

import { capabilities } from "termcodec";

const namesOf = (kind) => capabilities[kind].map(([name]) => name);
export const BOOLEANS = namesOf("booleans");
export const NUMBERS = namesOf("numbers");
export const STRINGS = namesOf("strings");

const latin1 = (bytes) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
const stringAt = (table, at) => table.slice(at, table.indexOf("\0", at));

function fill(entry, section, table, booleanNames, numberNames, stringNames) {
  const { booleans, numbers, offsets } = section;
  for (let i = 0; i < booleans.length; i++) {
    if (booleans[i] !== 0) entry.booleans[booleanNames[i]] = booleans[i] === 1 ? true : null;
  }
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] !== -1) entry.numbers[numberNames[i]] = numbers[i] < 0 ? null : numbers[i];
  }
  for (let i = 0; i < offsets.length; i++) {
    if (offsets[i] !== -1) entry.strings[stringNames[i]] = offsets[i] < 0 ? null : stringAt(table, offsets[i]);
  }
}

export function toEntry(standard, extended) {
  const entry = { names: latin1(standard.names).slice(0, -1).split("|"), booleans: {}, numbers: {}, strings: {} };
  fill(entry, standard, latin1(standard.table), BOOLEANS, NUMBERS, STRINGS);
  if (!extended) return entry;
  const table = latin1(extended.table);
  const last = Math.max(-1, ...extended.offsets);
  const base = last < 0 ? 0 : table.indexOf("\0", last) + 1;
  const names = extended.nameOffsets.map((at) => stringAt(table, base + at));
  const { booleanCount, numberCount } = extended;
  fill(entry, extended, table, names, names.slice(booleanCount), names.slice(booleanCount + numberCount));
  return entry;
}
