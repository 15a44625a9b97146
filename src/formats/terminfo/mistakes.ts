/** What in an entry is stored as it stands, though its writer probably meant something else. */

import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { fromByteString, utf8Text } from "../../base/binary.ts";
import type { Key } from "../../base/error.ts";
import { toUtf8 } from "../text.ts";
import { type Entry, valuesOf } from "./entry.ts";
import { longNamesOf } from "./long-names.ts";
import type { Names } from "./names.ts";
import { readEscape } from "./source/escapes.ts";
import { meantBy } from "./source/suggest.ts";

export interface Mistake {
  keys: Key[];
  message: string;
}

/** Source text's escapes mean nothing in JSON. Real strings that hold these have control characters too. */
function typedEscape(value: string): string | undefined {
  const [typed] = /\\[Ee]|^(?:\^[@-_?])(?=(?:\^[@-_?])*(?:\$<.*>)?$)|\\0[0-3][0-7]/.exec(value) ?? [];
  if (typed === undefined || /[\0-\x1f\x9b]/.test(value)) return undefined;
  const meant = readEscape(typed, 0, false).value.charCodeAt(0).toString(16).padStart(4, "0");
  return `${typed} is stored as ${typed.length} characters; did you mean \\u${meant}?`;
}

/** A warning for text in which a letter has become one byte, where UTF-8 has two. */
export function accentIn(text: string): string | undefined {
  const [letter] = /[\xa1-\xff]/.exec(text) ?? [];
  if (letter === undefined || utf8Text(fromByteString(text), 0, text.length) !== undefined) return undefined;
  const bytes = [...toUtf8(letter)].map((byte) => `\\u00${byte.charCodeAt(0).toString(16)}`).join("");
  return `${letter} is stored as one byte, in Latin-1; for UTF-8, write ${bytes}`;
}

export function mistakesIn(entry: Entry, names: Names, checksSpelling = true): Mistake[] {
  const mistakes: Mistake[] = [];
  const add = (message: string | undefined, ...keys: Key[]): void => {
    if (message) mistakes.push({ keys, message });
  };
  for (const [i, name] of entry.names.entries()) add(accentIn(name), "names", i);
  for (const kind of KINDS) {
    for (const [name, value] of Object.entries(valuesOf(entry, kind))) {
      const meant = !checksSpelling || names.byName.has(name) ? undefined : meantBy(name, kind, names);
      add(
        meant &&
          `it is stored as an extended capability; did you mean ${longNamesOf(names).byLongName.get(meant)?.name ?? meant}?`,
        kind,
        name,
      );
      if (typeof value === "string") add(typedEscape(value), kind, name);
    }
  }
  return mistakes;
}
