/** An entry's first line. */

import { quote } from "../../../base/error.ts";
import type { Names } from "../names.ts";
import { unescapeName } from "./escapes.ts";
import type { Line, Report } from "./report.ts";

/** What a name other than the description may hold, unescaped. */
export const NAME_CHARACTER = /[^\0- #,/:=\\\x7f-\xff]/;

const CAPABILITY = /[ \t]*([a-z][A-Za-z\d]*|[a-z]+_\w+)([#=@,])/y;

/** Where the names end; -1 if nowhere. A description may hold commas, unless a capability seems to follow. */
export function endOfNames(text: string, names: Names): number {
  let described = false;
  let last = -1;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === "|") described = true;
    else if (text[at] === ",") {
      CAPABILITY.lastIndex = at + 1;
      const [, word, mark] = CAPABILITY.exec(text) ?? [];
      if (!described || (word && (mark !== "," || names.byName.has(word) || names.byLongName.has(word)))) return at;
      last = at;
    }
  }
  return last;
}

function isTermcap(text: string): boolean {
  return text.includes(":") && (text.endsWith(":") || text.endsWith("\\"));
}

/** The names, and the column after them. Undefined if they are past repair. */
export function readHeader(line: Line, known: Names, report: Report): [string[], number] | undefined {
  const { text } = line;
  const fail = (column: number, message: string): undefined => void report.error({ line, column }, message);
  if (/^\s/.test(text)) return fail(0, "expected an entry's names, in the first column");
  if (isTermcap(text)) {
    const message = "this is termcap, not terminfo; convert it with captoinfo";
    report.stop({ line, column: text.indexOf(":") }, message, "unsupported");
  }
  const end = endOfNames(text, known);
  if (end < 0) return fail(text.length, "expected a comma after the names");

  const swallowed = /(?<!\\), *([A-Z]\w*[#=@]|[A-Z][A-Za-z\d]?(?=,))/.exec(text.slice(0, end + 1));
  if (swallowed) {
    const message = "as in tic, this is part of the description; if it is a capability, put it on the next line";
    report.warn({ line, column: swallowed.index + swallowed[0].length - swallowed[1].length }, message);
  }

  const spelled = text.slice(0, end).split("|");
  let column = 0;
  for (const name of spelled.length > 1 ? spelled.slice(0, -1) : spelled) {
    const plain = name.replace(/\\[0-3][0-7][0-7]/g, "0000");
    const bad = [...plain].findIndex((character) => !NAME_CHARACTER.test(character));
    if (bad >= 0) {
      const hint = column === 0 ? "; if these are capabilities, indent the line with a tab" : "";
      return fail(column + bad, `a terminal's name cannot hold ${quote(plain[bad])}${hint}`);
    }
    column += name.length + 1;
  }
  return [spelled.map(unescapeName), end + 1];
}
