/** The rules of gettext's catalogues: their order, and their hash table. */

import { codec, type Infer, reconcile } from "termcodec/engine";
import { catalogue } from "../../../schema/mo.ts";
import { note, noteOn, refuse } from "../notes.ts";

type Catalogue = Infer<typeof catalogue>;

/** A message is looked up by its singular form. */
const keysOf = ({ originals }: Catalogue): string[] => originals.map(({ stored }) => stored.text.split("\0")[0]);

/** The hashpjw function, as gettext has it. */
function hashOf(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) {
    hash = ((hash << 4) + key.charCodeAt(i)) >>> 0;
    const top = hash & 0xf0000000;
    hash = (hash ^ (top >>> 24) ^ top) >>> 0;
  }
  return hash;
}

/** The slot that holds `entry` for a key, or else the first free one. */
function slotFor(table: readonly number[], key: string, entry: number): number {
  const hash = hashOf(key);
  const stride = 1 + (hash % (table.length - 2));
  let slot = hash % table.length;
  for (let left = table.length; left > 0 && table[slot] !== 0 && table[slot] !== entry; left--)
    slot = (slot + stride) % table.length;
  return slot;
}

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

/** `spare` entries are added by the program that loads the catalogue. */
function hashTable(keys: readonly string[], spare: number): number[] {
  let size = Math.max(3, Math.floor((4 * (keys.length + spare)) / 3) + 1);
  while (!isPrime(size)) size++;
  const table = new Array<number>(size).fill(0);
  for (const [i, key] of keys.entries()) table[slotFor(table, key, i + 1)] = i + 1;
  return table;
}

/** Whether the messages are sorted, and the hash table finds just those. */
function isIndexed(value: Catalogue): boolean {
  const [keys, { hash }] = [keysOf(value), value];
  if (keys.some((key, i) => i > 0 && key <= keys[i - 1])) return false;
  const isFound = (key: string, i: number): boolean => hash[slotFor(hash, key, i + 1)] === i + 1;
  return hash.length <= 2 || (hash.filter(Boolean).length === keys.length && keys.every(isFound));
}

function indexed(value: Catalogue): Catalogue {
  const keys = keysOf(value);
  const order = [...keys.keys()].sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
  const twice = order.find((i, rank) => keys[i] === keys[order[rank - 1]]);
  if (twice !== undefined)
    refuse(
      `originals[${twice}]`,
      `expected a message that is not there already, found ${JSON.stringify(keys[twice])}`,
    );
  const sorted = <T>(list: readonly T[]): T[] => order.map((i) => list[i]);
  const hash = value.hash.length <= 2 ? value.hash : hashTable(sorted(keys), value.system?.originals.length ?? 0);
  return { ...value, originals: sorted(value.originals), translations: sorted(value.translations), hash };
}

const rules = {
  decode(value: Catalogue): void {
    if (!isIndexed(value)) note(value, "unindexed", keysOf(value).join("\0"));
  },
  encode(given: Catalogue): Catalogue {
    const value = { ...given, revision: given.revision ?? "0.0" };
    const isAsDecoded = isIndexed(value) || noteOn(value, "unindexed") === keysOf(value).join("\0");
    // Lists of two lengths are for the schema to refuse.
    return isAsDecoded || value.originals.length !== value.translations.length ? value : indexed(value);
  },
};

export const options = {
  functions: {
    rules,
    totalSize: (segments: { size: number }[]): number => segments.reduce((sum, { size }) => sum + size, 0),
  },
};

const schema = reconcile(catalogue, "rules");

export default schema;

export const mo = codec(schema, options);

/** From each original to its translation. NUL separates plural forms, and 0x04 ends a context. */
export function messages(file: Uint8Array): Map<string, string> {
  const { originals, translations } = mo.decode(file);
  return new Map(originals.map((original, i) => [original.stored.text, translations[i].stored.text]));
}

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
