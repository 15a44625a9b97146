/** The rules of gettext's catalogues: their order, and their hash table. */

import { codec, type Infer, reconcile } from "termcodec/engine";
import { catalogue } from "../../../schema/mo.ts";
import { enforce, excuse, note, noteOn, refuse } from "../notes.ts";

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

/** How many messages with macros the program that loads the catalogue adds to the hash table. */
const spareOf = ({ system }: Catalogue): number => system?.originals.length ?? 0;

/** Whether adding those would leave no free slot, so that a search would never end. */
const isCrowded = (value: Catalogue): boolean =>
  spareOf(value) > 0 && value.hash.length <= value.originals.length + spareOf(value);

function distinctSystemMessages({ system }: Catalogue): void {
  const seen = new Set<string>();
  for (const [i, { segments, text }] of system?.originals.entries() ?? []) {
    let at = 0;
    const pieces = segments.map(({ size, macro }) => {
      const name = system?.macros[macro]?.name.replace(/\0$/, "");
      at += size;
      return text.slice(at - size, at) + (name === undefined ? "" : `<${name}>`);
    });
    const [key] = pieces.join("").split("\0");
    if (seen.has(key)) refuse(`system.originals[${i}]`, alreadyThere(key));
    seen.add(key);
  }
}

const alreadyThere = (key: string): string =>
  `expected a message that is not there already, found ${JSON.stringify(key)}`;

function indexed(value: Catalogue): Catalogue {
  const keys = keysOf(value);
  const order = [...keys.keys()].sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
  const twice = order.find((i, rank) => keys[i] === keys[order[rank - 1]]);
  if (twice !== undefined) refuse(`originals[${twice}]`, alreadyThere(keys[twice]));
  const sorted = <T>(list: readonly T[]): T[] => order.map((i) => list[i]);
  const hash =
    value.hash.length <= 2 && spareOf(value) === 0 ? value.hash : hashTable(sorted(keys), spareOf(value));
  return { ...value, originals: sorted(value.originals), translations: sorted(value.translations), hash };
}

const rules = {
  decode(value: Catalogue): void {
    if (!isIndexed(value)) note(value, "unindexed", keysOf(value).join("\0"));
    if (isCrowded(value)) note(value, "crowded", spareOf(value));
    excuse(value, distinctSystemMessages);
  },
  encode(given: Catalogue): Catalogue {
    const value = { ...given, revision: given.revision ?? "0.0" };
    enforce(value, "", distinctSystemMessages);
    const hasRoom = !isCrowded(value) || noteOn(value, "crowded") === spareOf(value);
    const isAsDecoded = hasRoom && (isIndexed(value) || noteOn(value, "unindexed") === keysOf(value).join("\0"));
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
