/** An entry's first line. */

import { characterAt, quoted } from "../../text.ts";
import { longNamesOf } from "../long-names.ts";
import type { Names } from "../names.ts";
import { unescapeName } from "./escapes.ts";
import { isBlank } from "./lines.ts";
import type { Line, Report } from "./report.ts";

/** What a name other than the description may hold, unescaped. */
export const NAME_CHARACTER = /[^\0- #,/:=\\\x7f-\xff]/;

const CAPABILITY = /[ \t]*([a-z][A-Za-z\d]*|[a-z]+_\w+)([#=@,])/y;

/** Where the names end; -1 if there is no comma. A description may hold commas, unless a capability seems to follow. */
export function endOfNames(text: string, names: Names): number {
  let described = false;
  let last = -1;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "|") described = true;
    else if (text[at] === ",") {
      CAPABILITY.lastIndex = at + 1;
      const [, word, mark] = CAPABILITY.exec(text) ?? [];
      if (
        !described ||
        (word && (mark !== "," || names.byName.has(word) || longNamesOf(names).byLongName.has(word)))
      )
        return at;
      last = at;
    }
  }
  return last < 0 || last === text.length - 1 ? last : text.length;
}

/** Where a termcap entry's names end; -1 for terminfo. */
function endOfTermcapNames(text: string): number {
  const [colon, comma] = [text.indexOf(":"), text.indexOf(",")];
  if (colon < 0 || text.endsWith(",") || (comma >= 0 && comma < colon && !text.slice(0, comma).includes("|")))
    return -1;
  return comma < 0 || /[:\\]$/.test(text) ? colon : -1;
}

/** Where the names end, without the blanks and commas after them. */
function trimmed(text: string, end: number): number {
  let at = end;
  while (at > 0 && (isBlank(text[at - 1]) || text[at - 1] === ",") && text[at - 2] !== "\\") at--;
  return at;
}

export interface Header {
  /** Undefined if they are past repair. */
  names: string[] | undefined;
  /** The names that stay in the entry, but that no database can find it by. */
  unusable?: string[];
  /** Where the fields start. */
  column: number;
  isTermcap: boolean;
}

/** Whether most of a source's entries are termcap's. */
export function isTermcapSource(source: string): boolean {
  const headers = source.match(/^[^\s#:].*/gm)?.slice(0, 100) ?? [];
  const [termcap, terminfo] = [
    (text: string) => endOfTermcapNames(text.trimEnd()) >= 0,
    (text: string) => /,\s*$/.test(text),
  ];
  return headers.filter(termcap).length > headers.filter(terminfo).length;
}

/** The index of the first character that a name may not hold unescaped, or -1. */
function firstBadCharacter(name: string): number {
  return [...name.replace(/\\[0-3][0-7][0-7]/g, "0000")].findIndex((character) => !NAME_CHARACTER.test(character));
}

/** A name that could not be a file of its own in a tree. */
const UNUSABLE = /^$|^\.|[/\\]/;

/** Old termcap files hold names that terminfo does not allow. As in tic, they stay in the entry. */
function termcapHeader(line: Line, spelled: readonly string[], end: number, report: Report): Header {
  const [names, unusable]: string[][] = [spelled.map(unescapeName), []];
  const count = Math.max(1, names.length - 1);
  for (let i = 0, column = 0; i < count; column += spelled[i++].length + 1) {
    const bad = firstBadCharacter(spelled[i]);
    if (UNUSABLE.test(names[i])) {
      unusable.push(names[i]);
      report.tolerate(
        { line, column },
        `${quoted(names[i])} cannot be a file's name, so the entry is not stored under it`,
      );
    } else if (bad >= 0)
      report.tolerate(
        { line, column: column + bad },
        `a terminal's name should not hold ${characterAt(spelled[i], bad)}; as in tic, it is kept`,
      );
  }
  return { names: unusable.length < count ? names : undefined, unusable, column: end + 1, isTermcap: true };
}

/** `amidTermcap` says that the line is in a termcap file, where one that is no entry is a comment that lost its "#". */
export function readHeader(line: Line, known: Names, report: Report, amidTermcap = false): Header {
  const { text } = line;
  const colon = endOfTermcapNames(text);
  const isTermcap = colon >= 0;
  const noEntry: Header = { names: undefined, column: text.length, isTermcap };
  const leaveOut = (): Header => {
    report.tolerate({ line, column: 0 }, 'this line is not an entry, and is left out; a comment starts with "#"');
    return noEntry;
  };
  const fail = (column: number, message: string): Header => {
    if (amidTermcap) return leaveOut();
    report.error({ line, column }, message);
    return noEntry;
  };
  if (/^\s/.test(text)) return fail(0, "expected an entry's names, in the first column");
  if (amidTermcap && !isTermcap && !text.trimEnd().endsWith(",") && !text.includes("|")) return leaveOut();
  const end = isTermcap ? colon : endOfNames(text, known);
  if (end < 0) return fail(text.length, "expected a comma after the names");
  const last = isTermcap ? end : trimmed(text, end);
  if (end === text.length)
    report.tolerate(
      { line, column: end },
      "no comma ends the names; as in tic, the description is the rest of the line",
    );
  else if (last < end)
    report.tolerate({ line, column: last }, "as in tic, the text between the names and their comma is dropped");
  const swallowed = /(?<!\\), *([A-Z]\w*[#=@]|[A-Z][A-Za-z\d]?(?=,))/.exec(text.slice(0, end + 1));
  if (swallowed && !isTermcap) {
    const message = "as in tic, this is part of the description; if it is a capability, put it on the next line";
    report.warn({ line, column: swallowed.index + swallowed[0].length - swallowed[1].length }, message);
  }

  const spelled = text.slice(0, last).split("|");
  if (isTermcap) return termcapHeader(line, spelled, end, report);
  let column = 0;
  for (const name of spelled.length > 1 ? spelled.slice(0, -1) : spelled) {
    const bad = firstBadCharacter(name);
    if (bad >= 0) {
      const hint = column === 0 ? "; if these are capabilities, indent the line with a tab" : "";
      return fail(column + bad, `a terminal's name cannot hold ${characterAt(name, bad)}${hint}`);
    }
    column += name.length + 1;
  }
  return { names: spelled.map(unescapeName), column: end + 1, isTermcap };
}
