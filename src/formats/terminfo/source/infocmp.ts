/** An entry as ncurses 6.4's `infocmp -x` prints it, for scripts that read that. */

import type { Kind } from "../../../../schema/terminfo/capabilities.ts";
import { KINDS } from "../../../../schema/terminfo/capabilities.ts";
import { octal } from "../../text.ts";
import type { Entry } from "../entry.ts";
import { valuesOf } from "../entry.ts";
import { longNamesOf } from "../long-names.ts";
import type { Names } from "../names.ts";

export interface InfocmpStyle {
  /** `-1` and `-0`. */
  layout: "wrapped" | "one per line" | "one line";
  /** `-L`. */
  long: boolean;
  /** `-L` and `-I` sort by the long names. */
  sortsByLongName: boolean;
}

const [WIDTH, INDENT] = [60, 8];
const NAMED: Readonly<Record<string, string | undefined>> = {
  "\x80": "\\0",
  "\x1b": "\\E",
  "\r": "\\r",
  "\n": "\\n",
};
/** infocmp shows at most this many control characters of a string with carets. */
const CARETS = 10;

const isPrintable = (character = ""): boolean => character >= " " && character <= "~";
const caret = (character: string): string => `^${String.fromCharCode(character.charCodeAt(0) ^ 0x40)}`;

/** With long names, infocmp escapes as it does for termcap. */
function escaped(value: string, asTermcap: boolean): string {
  const parts: string[] = [];
  const controls: [index: number, character: string][] = [];
  const end = value.replace(/ +$/, "").length;
  for (let i = 0; i < value.length; i++) {
    const [character, next] = [value[i], value[i + 1]];
    if (character === "%" && isPrintable(next)) parts.push(value[++i] === "," ? "%\\," : `%${next}`);
    else if (NAMED[character]) parts.push(NAMED[character]);
    else if (asTermcap && ",^:!".includes(character)) parts.push(octal(character));
    else if (character === "," || character === "^") parts.push(`\\${character}`);
    else if (!asTermcap && character === "\\" && value[i - 1] !== "^") parts.push("\\\\");
    else if (!asTermcap && character === " " && (i === 0 || i >= end)) parts.push("\\s");
    else if (isPrintable(character)) parts.push(character);
    else if (character < " " && /\d/.test(next ?? "")) parts.push(caret(character));
    else {
      const isControl = character < " " || (character === "\x7f" && !asTermcap);
      if (isControl && controls.length < CARETS) controls.push([parts.length, character]);
      parts.push(octal(character));
    }
  }
  // A short string that is mostly control characters shows those with carets.
  if (asTermcap || parts.join("").length - 4 * controls.length < 4)
    for (const [index, character] of controls) parts[index] = caret(character);
  return parts.join("");
}

/** A number from 256 up that is near a power of two is in hex. */
function numberText(value: number): string {
  const power = 2 ** Math.round(Math.log2(value));
  return value > 255 && value >= power - 16 && value < power + 16 ? `0x${value.toString(16)}` : String(value);
}

/** The pairs of `acsc` are sorted, and a later pair replaces an earlier one. */
function sortedPairs(acsc: string): string {
  const pairs = acsc.match(/../gs) ?? [];
  const keys = acsc.match(/..?/gs)?.map(([key]) => key) ?? [];
  if (keys.every((key, i) => i === 0 || key > keys[i - 1])) return acsc;
  const latest = new Map(pairs.map((pair) => [pair[0], pair]));
  return [...latest.values()].sort().join("") + acsc.slice(2 * pairs.length);
}

function fieldsOf(entry: Entry, kind: Kind, known: Names, { long, sortsByLongName }: InfocmpStyle): string[] {
  const values = valuesOf(entry, kind);
  const names = Object.keys(values);
  const { longName } = longNamesOf(known);
  const keyOf = (name: string): string => (sortsByLongName ? (longName.get(name) ?? name) : name);
  const standard = names.filter((name) => known.byName.has(name)).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return [...standard, ...names.filter((name) => !known.byName.has(name))].map((name) => {
    const [shown, value] = [(long && longName.get(name)) || name, values[name]];
    if (typeof value === "string") return `${shown}=${escaped(name === "acsc" ? sortedPairs(value) : value, long)}`;
    return typeof value === "number" ? `${shown}#${numberText(value)}` : value ? shown : `${shown}@`;
  });
}

/** The separators between the fields of a line do not count toward its width. */
function wrapped(fields: readonly string[], width: number): string[] {
  const lines: string[][] = [];
  let column = 0;
  for (const field of fields) {
    if (lines.length === 0 || column + field.length + ", ".length > width) {
      lines.push([]);
      column = INDENT;
    }
    lines[lines.length - 1].push(field);
    column += field.length;
  }
  return lines.map((line) => `\t${line.join(", ")},\n`);
}

/** The text has one character for each byte. */
export function asInfocmp(entry: Entry, known: Names, style: InfocmpStyle): string {
  const sections = KINDS.map((kind) => fieldsOf(entry, kind, known, style));
  const names = entry.names.join("|");
  const width = style.layout === "wrapped" ? WIDTH : 0;
  const text =
    style.layout === "one line"
      ? `${[names, ...sections.flat()].join(",")},\n`
      : `${names},\n${sections.flatMap((fields) => wrapped(fields, width)).join("")}`;
  // With long names a final space is not escaped, and infocmp trims it along with the last comma.
  return text.endsWith(" ,\n") ? `${text.slice(0, -2).trimEnd()}\n` : text;
}
