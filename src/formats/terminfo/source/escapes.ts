/** The spelling of string values, in both directions. */

import { octal } from "../../text.ts";

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  E: "\x1b",
  e: "\x1b",
  a: "\x07",
  b: "\b",
  f: "\f",
  l: "\n",
  n: "\n",
  r: "\r",
  t: "\t",
  s: " ",
  "\\": "\\",
  "^": "^",
  ",": ",",
  ":": ":",
  "|": "|",
};

/** A string cannot hold NUL, so 0x80 stands for it. */
const byte = (code: number): string => String.fromCharCode(code || 0x80);

/** Reads the escape that starts with `\` or `^` at `at`. It has no value if it is not a valid one. */
export function readEscape(text: string, at: number): { value: string | undefined; length: number } {
  const next = text[at + 1] ?? "";
  if (text[at] === "^") {
    const value = next === "?" ? "\x7f" : next >= " " && next <= "~" ? byte(next.charCodeAt(0) & 0x1f) : undefined;
    return { value, length: 2 };
  }
  const digits = next >= "0" && next <= "9" ? /^\d+/.exec(text.slice(at + 1, at + 4))?.[0] : undefined;
  if (digits === undefined) return { value: next === "" ? "" : ESCAPES[next], length: 2 };
  const code = /[89]/.test(digits) ? Number.NaN : Number.parseInt(digits, 8);
  return { value: code <= 0xff ? byte(code) : undefined, length: digits.length + 1 };
}

const SPELLINGS: Readonly<Record<string, string | undefined>> = {
  "\x1b": "\\E",
  "\n": "\\n",
  "\r": "\\r",
  "\\": "\\\\",
  ",": "\\,",
  " ": "\\s",
};

export function spell(value: string): string {
  return value.replace(/[^ -~]|[\\^,]|^ | $/g, (character, at: number) => {
    // After %, a caret is the operator, and not the start of a control character.
    const afterPercent = value[at - 1] === "%";
    if (character === "^") return afterPercent ? "^" : "\\^";
    const code = character.charCodeAt(0);
    const hasCaret = !afterPercent && (code === 0x7f || (code < 0x20 && code !== 0x1c));
    return SPELLINGS[character] ?? (hasCaret ? `^${String.fromCharCode(code ^ 0x40)}` : octal(character));
  });
}

/** In names, `\ooo` is a byte and a backslash makes any other character plain. */
export function unescapeName(name: string): string {
  if (!name.includes("\\")) return name;
  return name.replace(/\\(?:([0-3][0-7][0-7])|([\s\S]))/g, (_, digits?: string, plain?: string) =>
    digits ? byte(Number.parseInt(digits, 8)) : (plain ?? ""),
  );
}
