import { CodecError, describe, quote } from "../base/error.ts";
import { checkedOptions } from "../base/options.ts";
import { decode } from "../formats/terminfo/decode.ts";
import { encode } from "../formats/terminfo/encode.ts";
import { aliasesOf, DECODE_OPTIONS, type DecodeOptions, type Entry } from "../formats/terminfo/entry.ts";
import { view } from "../formats/terminfo/view.ts";
import { quoted } from "../formats/text.ts";
import { kindOf } from "./files.ts";
import { findInHashed, hashFileAt } from "./hashed.ts";
import { inlineBytes, isInline, type PlaceOptions, searchPath } from "./places.ts";
import { attempt, isSafeName, type Stored } from "./store.ts";
import { findInTree } from "./tree.ts";

/** The options of `load` and `locate`. */
export interface LookupOptions extends DecodeOptions, PlaceOptions {
  /** What to take if the terminal has no entry: other names, or entries, tried in order. */
  fallback?: readonly (string | Entry)[];
}

/** An entry's bytes, and how they were found. */
export interface Located extends Stored {
  /** The places tried first, and what was wrong with each. */
  tried: {
    /** A folder or a hashed file. */
    place: string;
    /** Why the entry was not taken from there. */
    problem: string;
  }[];
}

export const ABSENT = "does not exist";

/** The entry, or why it is not there. */
function lookIn(place: string, label: string, name: string): Stored | string {
  if (isInline(place)) {
    const bytes = inlineBytes(place);
    const names = aliasesOf(view(bytes).names);
    return names.includes(name) ? { bytes, path: label } : `it holds ${quoted(names[0])}`;
  }
  if (kindOf(place) === "folder") {
    // On NetBSD, a folder may stand beside the database of the same name.
    const beside = `${place}.cdb`;
    return (
      findInTree(place, name) ??
      (kindOf(beside) === "file" ? findInHashed(beside, name) : undefined) ??
      "no such entry"
    );
  }
  const file = hashFileAt(place);
  return file === undefined ? ABSENT : (findInHashed(file, name) ?? "no such entry");
}

type Read<T> = (bytes: Uint8Array, options: DecodeOptions) => T;

/** Passes over stores that are damaged, and entries that `read` refuses. Adds each place that fails to `tried`. */
export function search<T>(
  name: string,
  places: readonly string[],
  options: DecodeOptions,
  read: Read<T>,
  tried: Located["tried"],
): [Located, T] | undefined {
  for (const place of isSafeName(name) ? places : []) {
    const label = isInline(place) ? `${place.slice(0, 20)}...` : place;
    const look = (): [Located, T] | undefined => {
      const found = lookIn(place, label, name);
      if (typeof found !== "string") return [{ ...found, tried }, read(found.bytes, options)];
      tried.push({ place: label, problem: found });
      return undefined;
    };
    const found = attempt(look, (error) => {
      if (error.code === "bad-argument") throw error;
      tried.push({ place: label, problem: error.message });
    });
    if (found) return found;
  }
  return undefined;
}

export function whyNotFound(name: string | undefined): string {
  if (name === undefined) return "no terminal was named, and TERM is not set";
  return isSafeName(name)
    ? `no entry for ${quote(name)}`
    : `${describe(name)} cannot be a terminal's name, so it was not looked up`;
}

function find<T>(name: string | undefined, given: LookupOptions, read: Read<T>): [Located, T] {
  const options = checkedOptions(given, [...DECODE_OPTIONS, "env", "systemPaths", "fallback"]);
  const { env = process.env, fallback = [], dialect } = options;
  if (!Array.isArray(fallback))
    throw new CodecError("bad-argument", `expected a list, found ${describe(fallback)}`, { path: "fallback" });
  const wanted = name ?? (env.TERM || undefined);
  const places = searchPath(options);
  const tried: Located["tried"] = [];
  let found = wanted === undefined ? undefined : search(wanted, places, options, read, tried);
  const lines = tried.map(({ place, problem }) => `\n  ${quote(place).slice(1, -1)}: ${problem}`);
  for (const other of fallback) {
    if (found) break;
    const bytes = typeof other === "string" ? undefined : encode(other, { dialect });
    found = bytes
      ? [{ bytes, path: "(fallback)", tried }, read(bytes, options)]
      : search(other, places, options, read, tried);
  }
  if (found) return found;
  const others = fallback.length > 0 ? `, nor for ${fallback.map(describe).join(" or ")}` : "";
  throw new CodecError(
    "not-found",
    whyNotFound(wanted) + others + (lines.length > 0 ? `. Tried:${lines.join("")}` : ""),
  );
}

/**
 * Finds a terminal's compiled entry as `load` does, and gives its bytes and its path.
 * @throws CodecError with the code "not-found" if no place has the entry. The message says what was wrong with
 * each place.
 * @example
 * view(locate("no-such-terminal", { fallback: [basicTerminal] }).bytes).flag("am"); // => true
 */
export function locate(name?: string, options: LookupOptions = {}): Located {
  return find(name, options, view)[0];
}

/**
 * Finds and decodes a terminal's entry, looking where ncurses does. The name defaults to TERM.
 * @throws CodecError with the code "not-found" if no place has the entry. The message says what was wrong with
 * each place.
 * @example
 * load("no-such-terminal", { fallback: [basicTerminal] }).numbers.colors; // => 256
 */
export function load(name?: string, options: LookupOptions = {}): Entry {
  return find(name, options, decode)[1];
}
