/** Turns a terminal's input into keys. */

import type { Bytes } from "../../../base/binary.ts";
import { fromByteString, toByteString, toBytes, utf8Text } from "../../../base/binary.ts";

/** One press of a key. */
export interface KeyPress {
  /** A character, or a name such as "up", "f5", "enter" or "escape". A sequence that the entry lacks is "unknown". */
  name: string;
  /** It is set only for named keys. A character shows it by itself. */
  shift: boolean;
  /** Whether Alt or Meta was held. */
  alt: boolean;
  /** Whether Control was held. */
  ctrl: boolean;
  /** The input, with one character for each byte. */
  sequence: string;
}

type Meaning = Omit<KeyPress, "sequence">;

/** `modifiers` is xterm's number: 1, plus 1 for Shift, 2 for Alt and 4 for Control. */
function meaning(name: string, modifiers = 1): Meaning {
  const bits = modifiers - 1;
  return { name, shift: (bits & 1) !== 0, alt: (bits & 10) !== 0, ctrl: (bits & 4) !== 0 };
}

const [SHIFT, CTRL] = [2, 5];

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
].map((row) => row.split(" "));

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

const [SEQUENCE, SEQUENCE_START] = [/^\x1b(\[[0-?]*[ -/]*[@-~]|O[ -~])/, /^\x1b(\[[0-?]*[ -/]*|O)?$/];
/** No key's sequence is longer, so input that goes on past this is not waited for. */
const LONGEST = 64;

/**
 * Finds the keys in a terminal's input, which may come in chunks of any size.
 * @example
 * new Terminal(basicTerminal).keyReader().push(Uint8Array.of(0x61))[0].name; // => "a"
 */
export class KeyReader {
  private readonly keys: ReadonlyMap<string, Meaning>;
  private readonly isUtf8: boolean;
  private waiting = "";

  /** Use `Terminal.keyReader` to make one. */
  constructor(keys: ReadonlyMap<string, Meaning>, isUtf8: boolean) {
    this.keys = keys;
    this.isUtf8 = isUtf8;
  }

  private character(input: string, mayWait: boolean): KeyPress | undefined {
    const code = input.charCodeAt(0);
    if (code === 0x1b) return { ...meaning("escape"), sequence: input[0] };
    if (code < 0x20)
      return {
        ...meaning(code === 0 ? " " : String.fromCharCode(code + 0x40).toLowerCase(), CTRL),
        sequence: input[0],
      };
    const size = !this.isUtf8 || code < 0xc0 ? 1 : code < 0xe0 ? 2 : code < 0xf0 ? 3 : 4;
    if (mayWait && input.length < size && /^.[\x80-\xbf]*$/s.test(input)) return undefined;
    const text = this.isUtf8 ? utf8Text(fromByteString(input), 0, Math.min(size, input.length)) : input[0];
    return { ...meaning(text ?? "unknown"), sequence: input.slice(0, text ? size : 1) };
  }

  /** The first key of `input`; undefined if more input could change it. */
  private first(input: string, mayWait: boolean, mayHaveAlt = true): KeyPress | undefined {
    let longest = "";
    for (const sequence of this.keys.keys()) {
      if (mayWait && sequence.length > input.length && sequence.startsWith(input)) return undefined;
      if (sequence.length > longest.length && input.startsWith(sequence)) longest = sequence;
    }
    if (longest) return { ...(this.keys.get(longest) as Meaning), sequence: longest };
    if (mayWait && input.length < LONGEST && SEQUENCE_START.test(input)) return undefined;
    const [unknown] = SEQUENCE.exec(input) ?? [];
    if (unknown) return { ...meaning("unknown"), sequence: unknown };
    if (input[0] !== "\x1b" || input.length === 1 || !mayHaveAlt) return this.character(input, mayWait);
    const key = this.first(input.slice(1), mayWait, false);
    return key && { ...key, alt: true, sequence: `\x1b${key.sequence}` };
  }

  private take(mayWait: boolean): KeyPress[] {
    const found: KeyPress[] = [];
    while (this.waiting !== "") {
      const key = this.first(this.waiting.slice(0, 2 * LONGEST), mayWait);
      if (!key) break;
      found.push(key);
      this.waiting = this.waiting.slice(key.sequence.length);
    }
    return found;
  }

  /**
   * Takes a chunk of input, and returns the keys that it completes. The start of a sequence waits for the next chunk.
   * @throws CodecError if the chunk is not bytes.
   * @example
   * new Terminal(basicTerminal).keyReader().push(Uint8Array.of(0x1b, 0x4f, 0x41))[0].name; // => "up"
   */
  push(chunk: Bytes): KeyPress[] {
    this.waiting += toByteString(toBytes(chunk));
    return this.take(true);
  }

  /**
   * Returns the keys of the input that is waiting. Escape alone looks like the start of a sequence, so call this when
   * no input has come for about 50 ms. It does not throw.
   * @example
   * const keys = new Terminal(basicTerminal).keyReader();
   * keys.push(Uint8Array.of(0x1b)); // => []
   * keys.flush()[0].name; // => "escape"
   */
  flush(): KeyPress[] {
    return this.take(false);
  }
}
