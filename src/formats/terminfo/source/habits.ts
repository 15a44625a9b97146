/** What tic does to an entry beyond what is typed. `literal` leaves all of it out. */

import type { Entry } from "../entry.ts";
import type { Names } from "../names.ts";
import { isSet, type Values } from "./parse.ts";

/** The VT100 characters for the eleven places of AIX's box1. */
const BOX_PLACES = "lqkxjmwuvtn";
export const VT100_ACSC = "``aaffggiijjkkllmmnnooppqqrrssttuuvvwwxxyyzz{{||}}~~";

/** Before `use=`: AIX's box characters become acsc. */
export function convertBox({ strings }: Values, { dialect }: Names): void {
  const box = strings.get("box1");
  if (typeof box !== "string" || dialect !== "ncurses") return;
  const pairs = [...box.slice(0, BOX_PLACES.length)].map((character, i) => BOX_PLACES[i] + character);
  const acsc = `${strings.get("acsc") ?? ""}${pairs.join("")}`;
  if (acsc === "") return;
  strings.set("acsc", acsc);
  strings.delete("box1");
}

/** `%{32}` becomes `%' '`, if that makes the string shorter. */
function shortenConstants(value: string): string {
  const shorter = value.replace(/\\[\s\S]|%\{\s*\+?(0x[\da-f]+|0[0-7]*|[1-9]\d*)\}/gi, (whole, digits?: string) => {
    const code = digits === undefined ? 0 : /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
    return code >= 0x20 && code < 0x7f && code !== 0x5c ? `%'${String.fromCharCode(code)}'` : whole;
  });
  return shorter.length < value.length ? shorter : value;
}

/** After `use=`. It changes the entry, and not the values that other entries inherit. */
export function finish({ booleans, numbers, strings }: Entry, values: Values, names: Names): void {
  const isExtended = (name: string): boolean => !names.byName.has(name);
  for (const [name, value] of values.strings) {
    if (typeof value === "string" && value.includes("%{") && !isExtended(name))
      strings[name] = shortenConstants(value);
  }
  if (strings.acsc === undefined && isSet(strings.smacs) && isSet(strings.rmacs)) strings.acsc = VT100_ACSC;

  const cancelled = Object.keys(booleans).filter((name) => booleans[name] === null);
  if (cancelled.length === 0) return;
  // Cancelled booleans alone do not earn an extended section.
  const others = [
    ...Object.keys(booleans).filter((name) => booleans[name]),
    ...Object.keys(numbers),
    ...Object.keys(strings),
  ];
  for (const name of cancelled) if (!isExtended(name) || !others.some(isExtended)) delete booleans[name];
}
