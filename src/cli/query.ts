/** The work of `get`, which a plain call reaches without the argument parser. */

import { KINDS, type Kind } from "../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../schema/terminfo/dialects/index.ts";
import { concat } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import { nearest } from "../base/spelling.ts";
import { decode } from "../formats/terminfo/decode.ts";
import { type Parameter, render } from "../formats/terminfo/expansion/expand.ts";
import { templateOf } from "../formats/terminfo/expansion/template.ts";
import { longNamesOf } from "../formats/terminfo/long-names.ts";
import { namesOf } from "../formats/terminfo/names.ts";
import { fromTermcapName } from "../formats/terminfo/source/termcap.ts";
import { type EntryView, view } from "../formats/terminfo/view.ts";
import { readable, toUtf8 } from "../formats/text.ts";
import { type EntryFlags, findNamed, readCompiled } from "./entries.ts";
import { about } from "./input.ts";
import { complain, isTerminal, print } from "./output.ts";
import { BAD_USAGE, failed, UsageError } from "./status.ts";

export interface QueryFlags extends EntryFlags {
  terminal?: string;
  x?: boolean;
}

/** tput's exit statuses. */
const [PRESENT, ABSENT, UNKNOWN_TERMINAL, UNKNOWN_CAPABILITY] = [0, 1, 3, 4];

/** The arguments of a `get` that has no option but a leading -T, which needs no parser. */
export function plainArguments([command, ...rest]: string[]): Parameters<typeof query> | undefined {
  const terminal = rest[0] === "-T" ? rest.splice(0, 2)[1] : undefined;
  const isPlain = command === "get" && rest.length > 0 && !rest.some((word) => word.startsWith("-"));
  return isPlain ? [rest, { terminal }] : undefined;
}

function kindIn(entry: EntryView, bytes: Uint8Array, name: string, dialect?: Dialect): Kind | undefined {
  if (entry.flag(name)) return "booleans";
  if (entry.number(name) !== undefined) return "numbers";
  if (entry.string(name) !== undefined) return "strings";
  const names = namesOf(dialect);
  const standard = names.byName.get(name) ?? longNamesOf(names).byLongName.get(name);
  if (standard) return standard.kind;
  // An extended name is known, though absent, if the entry cancels it or lists it with no value.
  const whole = decode(bytes, { dialect });
  const has = (kind: Kind): boolean =>
    Object.hasOwn(whole[kind], name) || (whole.layout?.extended?.valueless?.[kind]?.includes(name) ?? false);
  return (["booleans", "numbers", "strings"] as const).find(has);
}

/** As in tput, the screen's size comes from the environment or the window before the entry. */
function screenSize(name: string, entry: EntryView, { terminal }: QueryFlags): number | undefined {
  const isWidth = name === "cols" || name === "columns";
  if (!isWidth && name !== "lines") return undefined;
  const told = terminal === undefined ? Number(process.env[isWidth ? "COLUMNS" : "LINES"]) : 0;
  if (Number.isInteger(told) && told > 0) return told;
  const fd = ([2, 1, 0] as const).find(isTerminal);
  const window =
    fd === undefined ? undefined : new (require("node:tty") as typeof import("node:tty")).WriteStream(fd);
  return (isWidth ? window?.columns : window?.rows) || entry.number(name) || (isWidth ? 80 : 24);
}

/** Takes as many of `words` as the capability uses. */
function parameters(name: string, capability: string, words: string[]): Parameter[] {
  if (words.length === 0) return [];
  const { isText, count } = templateOf(capability);
  return words.splice(0, count).map((word, i) => {
    if (isText[i]) return word;
    const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(word) ?? [];
    const size = /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
    if (size < 2 ** 32) return sign === "-" ? -size : size;
    throw new UsageError(`parameter ${i + 1} of ${name} must be a 32-bit number, not ${quote(word)}`);
  });
}

function printString(entry: EntryView, name: string, words: string[], { x }: QueryFlags): number {
  const isClear = name === "clear" || name === "clear_screen";
  const capability = entry.string(name);
  if (capability === undefined) return isClear ? BAD_USAGE : ABSENT;
  // As in tput, `clear` also clears the scrollback.
  const parts = [
    render(entry, name, ...parameters(name, capability, words)),
    isClear && !x ? render(entry, "E3") : undefined,
  ];
  print(concat(parts.filter((part) => part !== undefined)));
  return PRESENT;
}

function nearCapability(name: string, bytes: Uint8Array, dialect?: Dialect): string | undefined {
  const known = namesOf(dialect);
  const entry = decode(bytes, { dialect });
  const names = [
    ...KINDS.flatMap((kind) => Object.keys(entry[kind])),
    ...known.byName.keys(),
    ...longNamesOf(known).byLongName.keys(),
  ];
  return fromTermcapName(name, undefined) ?? (name.length > 2 ? nearest(name, names) : undefined);
}

/** Prints the capability that `words` starts with, and takes it and its parameters off them. */
function printNext(entry: EntryView, bytes: Uint8Array, words: string[], flags: QueryFlags): number {
  const capability = words.shift() as string;
  const name = toUtf8(capability);
  const kind = kindIn(entry, bytes, name, flags.dialect);
  if (kind === "strings") return printString(entry, name, words, flags);
  if (kind === "booleans") return entry.flag(name) ? PRESENT : ABSENT;
  if (kind === undefined && name !== "longname") {
    const meant = nearCapability(name, bytes, flags.dialect);
    complain(`unknown capability ${quote(capability)}${meant ? `; did you mean ${readable(meant)}?` : ""}`);
    return UNKNOWN_CAPABILITY;
  }
  print(
    kind ? `${screenSize(name, entry, flags) ?? entry.number(name) ?? -1}\n` : readable(entry.names.at(-1) ?? ""),
  );
  return PRESENT;
}

export function query(words: string[], flags: QueryFlags): number {
  const { terminal, dialect } = flags;
  if (terminal === undefined && !process.env.TERM) throw new UsageError("TERM is not set; give -T NAME");
  let bytes: Uint8Array;
  let entry: EntryView;
  try {
    bytes = (terminal?.includes("/") ? readCompiled(terminal) : findNamed(terminal, flags)).bytes;
    entry = about(terminal ?? "$TERM", () => view(bytes, { dialect }));
    // As in ncurses, an entry that is marked generic but can move the cursor and clear the screen is let through.
    const isUsable =
      (entry.string("cup") ?? (entry.string("cud1") && entry.string("home"))) && entry.string("clear");
    if (entry.flag("gn") && !isUsable)
      throw new CodecError("not-found", `${quote(entry.names[0])} is a generic entry; name a real terminal`);
  } catch (error) {
    return failed(error, UNKNOWN_TERMINAL);
  }
  let status = PRESENT;
  while (words.length > 0 && status === PRESENT) status = printNext(entry, bytes, words, flags);
  return status;
}
