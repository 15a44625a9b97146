import { delimiter, join } from "node:path";
import { CodecError, describe, quote } from "../base/error.ts";
import { decode } from "../formats/terminfo/decode.ts";
import { aliasesOf, type DecodeOptions, type Entry } from "../formats/terminfo/entry.ts";
import { view } from "../formats/terminfo/view.ts";
import { kindOf } from "./files.ts";
import { findInHashed } from "./hashed.ts";
import { attempt, isSafeName, type Stored } from "./store.ts";
import { findInTree } from "./tree.ts";

type Environment = Readonly<Record<string, string | undefined>>;

export interface LookupOptions extends DecodeOptions {
  /** Default: `process.env`. */
  env?: Environment;
  /** Replaces the list of the system's databases, which are tried last. */
  systemPaths?: readonly string[];
}

export interface Located extends Stored {
  /** The places tried first, and what was wrong with each. */
  tried: { place: string; problem: string }[];
}

const SYSTEM_PATHS = [
  // Debian and Red Hat; the last is also macOS's
  "/etc/terminfo",
  "/lib/terminfo",
  "/usr/share/terminfo",
  "/usr/lib/terminfo",
  // FreeBSD
  "/usr/local/share/terminfo",
  "/usr/local/share/site-terminfo",
  "/usr/share/misc/terminfo",
  // Homebrew and MacPorts
  "/opt/homebrew/opt/ncurses/share/terminfo",
  "/usr/local/opt/ncurses/share/terminfo",
  "/home/linuxbrew/.linuxbrew/opt/ncurses/share/terminfo",
  "/opt/local/share/terminfo",
  // Solaris
  "/usr/share/lib/terminfo",
  "/usr/gnu/share/terminfo",
  // NixOS
  "/run/current-system/sw/share/terminfo",
  "/nix/var/nix/profiles/default/share/terminfo",
  // Termux
  "/data/data/com.termux/files/usr/share/terminfo",
];

const INLINE = /^(hex|b64):/;

/** Where the separator is ":", an inline entry's own colon is not one. */
export function splitList(list: string, separator = delimiter): string[] {
  const elements: string[] = [];
  for (const part of list.split(separator)) {
    const last = elements.at(-1);
    if (separator === ":" && (last === "hex" || last === "b64")) elements[elements.length - 1] += `:${part}`;
    else elements.push(part);
  }
  return elements;
}

export function searchPath({ env = process.env, systemPaths = SYSTEM_PATHS }: LookupOptions = {}): string[] {
  const listed = env.TERMINFO_DIRS ? splitList(env.TERMINFO_DIRS) : [];
  const places = [
    env.TERMINFO,
    env.HOME && join(env.HOME, ".terminfo"),
    ...listed.flatMap((element) => (element === "" ? systemPaths : element)),
    ...systemPaths,
  ];
  return [...new Set(places.filter((place): place is string => Boolean(place)))];
}

function isInline(place: string): boolean {
  return INLINE.test(place);
}

function inlineBytes(place: string): Uint8Array {
  const text = place.slice(4);
  const isHex = place.startsWith("hex");
  // Buffer.from would stop at, or skip, a bad character without a word.
  if (isHex ? /[^\da-f]/i.test(text) || text.length % 2 !== 0 : !/^[\w+/-]*={0,2}$/.test(text)) {
    throw new CodecError("bad-value", `not valid ${isHex ? "hex" : "base64"}`);
  }
  return new Uint8Array(Buffer.from(text, isHex ? "hex" : "base64"));
}

/** The entry, or why it is not there. */
function lookIn(place: string, label: string, name: string): Stored | string {
  if (isInline(place)) {
    const bytes = inlineBytes(place);
    const names = aliasesOf(view(bytes).names);
    return names.includes(name) ? { bytes, path: label } : `it holds ${quote(names[0])}`;
  }
  const kind = kindOf(place);
  if (kind === "folder") return findInTree(place, name) ?? "no such entry";
  const hashed = place.endsWith(".db") ? place : `${place}.db`;
  if (!kind && !kindOf(hashed)) return "does not exist";
  return findInHashed(kindOf(hashed) ? hashed : place, name) ?? "no such entry";
}

/** Passes over stores that are damaged, and entries that `read` refuses. */
function search<T>(
  name: string | undefined,
  options: LookupOptions,
  read: (bytes: Uint8Array, options: DecodeOptions) => T,
): [Located, T] {
  const wanted = name ?? (options.env ?? process.env).TERM;
  if (name === undefined && !wanted)
    throw new CodecError("not-found", "no terminal was named, and TERM is not set");
  if (wanted === undefined || !isSafeName(wanted)) {
    throw new CodecError("not-found", `${describe(wanted)} cannot be a terminal's name, so it was not looked up`);
  }
  const tried: Located["tried"] = [];
  for (const place of searchPath(options)) {
    const label = isInline(place) ? `${place.slice(0, 20)}...` : place;
    const look = (): [Located, T] | undefined => {
      const found = lookIn(place, label, wanted);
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
  const places = tried.map(({ place, problem }) => `\n  ${quote(place).slice(1, -1)}: ${problem}`);
  throw new CodecError("not-found", `no entry for ${quote(wanted)}. Tried:${places.join("")}`);
}

/** Finds a terminal's bytes in ncurses' order. */
export function locate(name?: string, options: LookupOptions = {}): Located {
  return search(name, options, view)[0];
}

/** The entry for a terminal, by default the one that TERM names. */
export function load(name?: string, options: LookupOptions = {}): Entry {
  return search(name, options, decode)[1];
}
