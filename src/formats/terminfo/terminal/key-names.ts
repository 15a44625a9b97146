/** What the sequences of keys mean: by an entry, and by the forms that most terminals share. */

import type { KeyPress } from "./keys.ts";

/** A key, without the input that it came from. */
export type Meaning = Pick<KeyPress, "name" | "shift" | "alt" | "ctrl">;

/** `modifiers` is xterm's number: 1, plus 1 for Shift, 2 for Alt and 4 for Control. */
export function meaning(name: string, modifiers = 1): Meaning {
  const bits = modifiers - 1;
  return { name, shift: (bits & 1) !== 0, alt: (bits & 10) !== 0, ctrl: (bits & 4) !== 0 };
}

const SHIFT = 2;
export const CTRL = 5;

/** Each key's capability, and the one for it with Shift, after which a digit gives other modifiers. */
const KEYS = [
  "up kcuu1 kUP",
  "down kcud1 kDN",
  "left kcub1 kLFT",
  "right kcuf1 kRIT",
  "home khome kHOM",
  "end kend kEND",
  "insert kich1 kIC",
  "delete kdch1 kDC",
  "pageup kpp kPRV",
  "pagedown knp kNXT",
  "backspace kbs",
  "enter kent",
  "begin kbeg kBEG",
  "find kfnd kFND",
  "select kslt",
].map((row) => row.split(" "));

/** The keypad's capabilities. */
const KEYPAD =
  "kpADD +,kpSUB -,kpMUL *,kpDIV /,kpDOT .,kpZRO 0,kp1 1,kp2 2,kp3 3,kp4 4,kp5 5,kp6 6,kp7 7,kp8 8,kp9 9,ka2 8,kb1 4,kb3 6,kc2 2"
    .split(",")
    .map((row) => row.split(" "))
    .concat([["kpCMA", ","]]);

/** The corners and the middle of the keypad, which entries give either to digits or to the keys that move the cursor. */
const CORNERS = { ka1: "home", ka3: "pageup", kb2: "begin", kc1: "end", kc3: "pagedown" };

/** Where two capabilities have one sequence, the first in this list gives its meaning. */
function meanings(): [capability: string, meaning: Meaning][] {
  const named = KEYS.flatMap(([name, plain, shifted]): [string, Meaning][] => {
    const modified = shifted
      ? Array.from({ length: 15 }, (_, i): [string, Meaning] => [
          shifted + (i > 0 ? i + 2 : ""),
          meaning(name, i + 2),
        ])
      : [];
    return [[plain, meaning(name)], ...modified];
  });
  const functions = Array.from({ length: 64 }, (_, i): [string, Meaning] => [
    `kf${(i + 1) % 64}`,
    meaning(`f${(i + 1) % 64}`),
  ]);
  return [
    ...named,
    ["kcbt", meaning("tab", SHIFT)],
    ["kri", meaning("up", SHIFT)],
    ["kind", meaning("down", SHIFT)],
    ...functions,
    ...KEYPAD.map(([capability, name]): [string, Meaning] => [capability, meaning(name)]),
  ];
}

/** The keys that an entry describes, by their sequences. */
export function keysOf(capability: (name: string) => string): Map<string, Meaning> {
  const keys = new Map<string, Meaning>();
  for (const [name, key] of meanings()) {
    // An entry cannot hold a NUL, and has 0x80 in its place.
    const sequence = capability(name).replaceAll("\x80", "\0");
    // xterm numbers F1 with Shift as F13, and so on. Its sequence shows the key and the modifiers.
    const [, number, modifiers, last] =
      /^\x1b\[(\d+);(\d+)([~P-S])$/.exec(name.startsWith("kf") ? sequence : "") ?? [];
    const plain = last && keys.get(last === "~" ? `\x1b[${number}~` : `\x1bO${last}`);
    if (sequence !== "" && !keys.has(sequence))
      keys.set(sequence, plain ? meaning(plain.name, Number(modifiers)) : key);
  }
  for (const [name, key] of Object.entries(CORNERS)) {
    const sequence = capability(name);
    if (sequence !== "" && !keys.has(sequence)) keys.set(sequence, commonMeaning(sequence) ?? meaning(key));
  }
  // Some terminals send these for the arrows too, but a user means the plain keys by them.
  for (const [sequence, name] of [
    ["\r", "enter"],
    ["\n", "enter"],
    ["\t", "tab"],
  ])
    keys.set(sequence, meaning(name));
  for (const sequence of ["\x7f", "\b"]) if (!keys.has(sequence)) keys.set(sequence, meaning("backspace"));
  return keys;
}

/** The keys whose sequence ends in a letter, after `ESC [` or `ESC O`. */
const BY_LETTER: Readonly<Record<string, string | undefined>> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  E: "begin",
  F: "end",
  H: "home",
  P: "f1",
  Q: "f2",
  R: "f3",
  S: "f4",
};

/** The keys whose sequence is a number and a tilde, by that number. */
const BY_NUMBER =
  ". home insert delete end pageup pagedown home end . . f1 f2 f3 f4 f5 . f6 f7 f8 f9 f10 . f11 f12 f13 f14 . f15 f16 . f17 f18 f19 f20".split(
    " ",
  );

/** rxvt ends a sequence with one of these in place of the tilde, for Shift, Control and both. */
const RXVT_MODIFIERS: Readonly<Record<string, number | undefined>> = { $: 2, "^": 5, "@": 6 };

/** What a complete control sequence means on most terminals, if it is a key. */
export function commonMeaning(sequence: string): Meaning | undefined {
  const [, kind, number, modifiers = "1", last] = /^\x1b([[O])(\d*)(?:;(\d+))?(.)$/.exec(sequence) ?? [];
  if (last === undefined || Number(modifiers) < 1) return undefined;
  if (kind === "O" && number === "" && /[j-yXM]/.test(last))
    // The keypad sends its character with 64 added.
    return meaning(last === "M" ? "enter" : last === "X" ? "=" : String.fromCharCode(last.charCodeAt(0) - 64));
  if (kind === "[" && (last === "~" || RXVT_MODIFIERS[last])) {
    const name = BY_NUMBER[Number(number)] ?? ".";
    return name === "." ? undefined : meaning(name, RXVT_MODIFIERS[last] ?? Number(modifiers));
  }
  if (sequence === "\x1b[Z") return meaning("tab", SHIFT);
  const name = BY_LETTER[last];
  if (kind === "O")
    return name === undefined ? undefined : meaning(name, Math.max(Number(number), Number(modifiers)));
  // With R, it may be a report of the cursor's position. P, Q and S are keys only with modifiers.
  const isKey = (number === "" || number === "1") && last !== "R" && !(/[PQS]/.test(last) && modifiers === "1");
  return name !== undefined && isKey ? meaning(name, Number(modifiers)) : undefined;
}
