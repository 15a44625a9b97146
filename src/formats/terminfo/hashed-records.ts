/**
 * How ncurses keeps entries in a hash file. The whole names field is the key of the tag 0 and the entry;
 * each name is the key of the tag 2 and the names field.
 */

import { concat, fromByteString, sameBytes, toByteString } from "../../base/binary.ts";
import { CodecError, quote } from "../../base/error.ts";
import { view } from "./view.ts";

const ENTRY = 0;
const ALIAS = 2;
/** ncurses gives up after this many. */
const MAX_FETCHES = 3;

type Fetch = (key: string) => Uint8Array | undefined;

/** Follows a name to its entry. */
export function resolve(name: string, fetch: Fetch): { key: string; bytes: Uint8Array } | undefined {
  let key = name;
  for (let fetches = 0; fetches < MAX_FETCHES; fetches++) {
    const value = fetch(key);
    if (!value && fetches === 0) return undefined;
    if (!value?.length)
      throw new CodecError("not-found", `${quote(name)} leads to ${quote(key)}, which holds nothing`);
    if (value[0] === ENTRY) return { key, bytes: value.subarray(1) };
    const next = toByteString(value, 1);
    if (next === key) throw new CodecError("loop", `${quote(key)} is an alias of itself, and has no entry`);
    key = next;
  }
  throw new CodecError("loop", `${quote(name)} is still an alias after ${MAX_FETCHES} steps`);
}

/** Whether a key is a name, rather than a names field with several. */
export function isName(key: string): boolean {
  return !key.includes("|");
}

/** Points each name at its new entry, and drops the entries that this leaves with no name. */
export function putRecords(
  records: Map<string, Uint8Array>,
  entries: ReadonlyMap<Uint8Array, readonly string[]>,
): void {
  const targetOf = (value?: Uint8Array): string[] => (value?.[0] === ALIAS ? [toByteString(value, 1)] : []);
  const displaced = [...entries.values()].flat().flatMap((name) => targetOf(records.get(name)));
  const added = new Map<string, Uint8Array>();
  const add = (key: string, tag: number, data: Uint8Array): void => {
    const value = concat([Uint8Array.of(tag), data]);
    if (!sameBytes(added.get(key) ?? value, value)) {
      throw new CodecError("conflict", `two different entries need the key ${quote(key)}`);
    }
    added.set(key, value);
  };
  for (const [bytes, names] of entries) {
    const field = view(bytes).names.join("|");
    add(field, ENTRY, bytes);
    for (const name of names) if (name !== field) add(name, ALIAS, fromByteString(field));
  }
  for (const [key, value] of added) records.set(key, value);
  const reached = new Set([...records.values()].flatMap(targetOf));
  for (const key of displaced) if (!isName(key) && !reached.has(key)) records.delete(key);
}
