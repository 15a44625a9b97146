/** Where entries are looked for, and where tic puts them. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { CodecError } from "../base/error.ts";

type Environment = Readonly<Record<string, string | undefined>>;

export interface PlaceOptions {
  /** Default: `process.env`. */
  env?: Environment;
  /** Replaces the list of the system's databases, which are tried last. */
  systemPaths?: readonly string[];
}

const SYSTEM_PATHS = [
  // Debian and Red Hat; the last is also macOS's
  "/etc/terminfo",
  "/lib/terminfo",
  "/usr/share/terminfo",
  "/usr/lib/terminfo",
  // FreeBSD; the last is also NetBSD's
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

/** As in ncurses, whoever starts a set-user-ID program may not choose what it reads. */
function trusted(env: Environment): Environment {
  try {
    return process.getuid?.() === process.geteuid?.() && process.getgid?.() === process.getegid?.() ? env : {};
  } catch {
    // Deno tells the ids only with --allow-sys. They are then taken to be equal.
    return env;
  }
}

function isThere(path: string): boolean {
  return existsSync(path) || existsSync(`${path}.db`) || existsSync(`${path}.cdb`);
}

/** An empty element stands for one folder, the one that ncurses was built with. */
function elementsOf(list: string | undefined, systemPaths: readonly string[]): string[] {
  return (list ? splitList(list) : []).flatMap((element) => element || (systemPaths.find(isThere) ?? []));
}

/** TERMINFO is a list, unless the whole of it names something. */
function terminfoOf({ TERMINFO }: Environment, systemPaths: readonly string[]): string[] {
  return TERMINFO?.includes(delimiter) && isThere(TERMINFO) ? [TERMINFO] : elementsOf(TERMINFO, systemPaths);
}

const homeOf = ({ HOME }: Environment): string[] => (HOME ? [join(HOME, ".terminfo")] : []);

export function searchPath({ env: given = process.env, systemPaths = SYSTEM_PATHS }: PlaceOptions = {}): string[] {
  const env = trusted(given);
  return [
    ...new Set([
      ...terminfoOf(env, systemPaths),
      ...homeOf(env),
      ...elementsOf(env.TERMINFO_DIRS, systemPaths),
      ...systemPaths,
    ]),
  ];
}

/** In order: TERMINFO or else the system's folder, and then the user's own. */
export function placesToWrite(): string[] {
  const env = trusted(process.env);
  const named = terminfoOf(env, SYSTEM_PATHS).find((place) => !isInline(place)) ?? SYSTEM_PATHS.find(isThere);
  return [...(named ? [named] : []), ...homeOf(env)];
}

export function isInline(place: string): boolean {
  return INLINE.test(place);
}

export function inlineBytes(place: string): Uint8Array {
  // infocmp wraps it over lines.
  const text = place.slice(4).replace(/\s/g, "");
  const isHex = place.startsWith("hex");
  // Buffer.from would stop at, or skip, a bad character without a word.
  if (isHex ? /[^\da-f]/i.test(text) || text.length % 2 !== 0 : !/^[\w+/-]*={0,2}$/.test(text)) {
    throw new CodecError("bad-value", `the inline entry is not valid ${isHex ? "hex" : "base64"}`);
  }
  return new Uint8Array(Buffer.from(text, isHex ? "hex" : "base64"));
}
