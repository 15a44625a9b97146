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

export interface Escape {
  value: string;
  length: number;
  /** Whether it is one that the manual does not have, and that is read as tic reads it. */
  isOdd: boolean;
}

/** Reads the escape that starts with `\` or `^` at `at`. */
export function readEscape(text: string, at: number, isTermcap: boolean): Escape {
  const next = text[at + 1] ?? "\n";
  if (text[at] === "^") {
    return {
      value: next === "?" && !isTermcap ? "\x7f" : byte(next.charCodeAt(0) & 0x1f),
      length: 2,
      isOdd: next < " " || next > "~",
    };
  }
  const digits = next >= "0" && next <= "7" ? /^\d+/.exec(text.slice(at + 1, at + 4))?.[0] : undefined;
  if (digits === undefined)
    return {
      value: next === "\n" ? "" : (ESCAPES[next] ?? next),
      length: 2,
      isOdd: next !== "\n" && !ESCAPES[next],
    };
  const code = [...digits].reduce((sum, digit) => 8 * sum + Number(digit), 0);
  return { value: byte(code & 0xff), length: digits.length + 1, isOdd: code > 0xff || /[89]/.test(digits) };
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
