/** Turns a terminal's input into keys and other events. */

import type { Bytes } from "../../../base/binary.ts";
import { fromByteString, toByteString, toBytes, utf8Text } from "../../../base/binary.ts";
import { CTRL, commonMeaning, type Meaning, meaning } from "./key-names.ts";
import { type MouseReport, mouseReport } from "./mouse.ts";
import { inSevenBits, LONGEST, PASTE_END, PASTE_START, STRING_START, sequenceSize } from "./sequences.ts";

/** One press of a key, or one other event. An event named "mouse" also has the fields of its report. */
export interface KeyPress extends Partial<MouseReport> {
  /** A character, a name such as "up", "f5", "enter" or "escape", or "mouse" or "paste". Any other sequence is "unknown". */
  name: string;
  /** It is set only for named keys. A character shows it by itself. */
  shift: boolean;
  /** Whether Alt or Meta was held. */
  alt: boolean;
  /** Whether Control was held. */
  ctrl: boolean;
  /** The input, with one character for each byte. */
  sequence: string;
  /** For a paste: what was pasted. */
  text?: string;
}

/** The options of `Terminal.keyReader`. */
export interface KeyReaderOptions {
  /** Makes a bracketed paste one event. */
  paste?: boolean;
}

/** A control string or a paste is handed over in pieces of this size, so that one which never ends stays small. */
const LONGEST_RUN = 1 << 20;

/** Nobody types more than Alt with a key, and two more keys, without a pause. */
const TYPED = 4;

/** A control string or a paste that has begun. */
interface Run {
  readonly isPaste: boolean;
  /** The input that has been searched, and has no end in it. */
  searched: string;
  /** Its first bytes, until they have been handed over. */
  start: string;
}

/** Escape that is no part of a terminator ends a control string, and so do Cancel and Substitute. */
const [STRING_END, STRING_END_8BIT] = [
  /\x07|\x1b\\|[\x18\x1a]|(?=\x1b[^\\])/,
  /[\x07\x9c]|\x1b\\|[\x18\x1a]|(?=\x1b[^\\])/,
];

/**
 * Finds the keys in a terminal's input, which may come in chunks of any size.
 * @example
 * new Terminal(basicTerminal).keyReader().push(Uint8Array.of(0x61))[0].name; // => "a"
 */
export class KeyReader {
  private readonly keys: ReadonlyMap<string, Meaning>;
  private readonly isUtf8: boolean;
  private readonly takesPastes: boolean;
  private waiting = "";
  private run: Run | undefined;

  /** Use `Terminal.keyReader` to make one. */
  constructor(keys: ReadonlyMap<string, Meaning>, isUtf8: boolean, takesPastes = false) {
    this.keys = keys;
    this.isUtf8 = isUtf8;
    this.takesPastes = takesPastes;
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

  /** The longest sequence of the entry's that starts `input`; undefined if more input could make a longer one. */
  private listed(input: string, mayWait: boolean): string | undefined {
    let longest = "";
    for (const sequence of this.keys.keys()) {
      if (mayWait && sequence.length > input.length && sequence.startsWith(input)) return undefined;
      if (sequence.length > longest.length && input.startsWith(sequence)) longest = sequence;
    }
    return longest;
  }

  /** The first event of `input`, or "string" if a control string starts there. Undefined if more input could change it. */
  private first(input: string, mayWait: boolean, mayHaveAlt = true): KeyPress | "string" | undefined {
    const listed = this.listed(input, mayWait);
    if (listed === undefined) return undefined;
    if (listed) return { ...(this.keys.get(listed) as Meaning), sequence: listed };
    const plain = inSevenBits(input);
    const size = sequenceSize(plain, mayWait);
    if (size === "more") return undefined;
    if (size > 0) {
      const sequence = plain.slice(0, size);
      const known =
        (sequence[1] === "[" && mouseReport(sequence.slice(2))) ||
        (this.keys.get(sequence) ?? commonMeaning(sequence));
      return { ...(known ?? meaning("unknown")), sequence: input.slice(0, size - (plain.length - input.length)) };
    }
    // Alone, the start of a control string is a key with Alt.
    if (STRING_START.test(plain) && (mayWait || plain.length > 2)) return plain.length > 2 ? "string" : undefined;
    if (input[0] !== "\x1b" || input.length === 1 || !mayHaveAlt) return this.character(input, mayWait);
    const key = this.first(input.slice(1), mayWait, false);
    if (key === undefined) return undefined;
    // A terminal puts no Escape before a report.
    if (key === "string" || key.name === "mouse" || (key.name === "unknown" && key.sequence.length > 1))
      return this.character(input, false);
    return { ...key, alt: true, sequence: `\x1b${key.sequence}` };
  }

  private eventOf({ isPaste, start, searched }: Run, end: string): KeyPress {
    const sequence = start + searched + end;
    if (!isPaste) return { ...meaning("unknown"), sequence };
    const text = this.isUtf8
      ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(fromByteString(searched))
      : searched;
    return { ...meaning("paste"), sequence, text };
  }

  /** Takes what is waiting into the run. Returns an event if the run ends, or has grown too long. */
  private continued(run: Run): KeyPress | undefined {
    const room = LONGEST_RUN - run.searched.length;
    const input = this.waiting.slice(0, room + 2 * PASTE_END.length);
    const ending = run.isPaste
      ? /(?:\x1b\[|(?<![\x80-\xff])\x9b)201~/
      : this.isUtf8 && run.start[0] === "\x1b"
        ? STRING_END
        : STRING_END_8BIT;
    const found = ending.exec(input);
    const isOver = found !== null && found.index <= room;
    // The last bytes may be the start of the end.
    let size = isOver ? found.index : Math.min(room, Math.max(0, input.length - 2 * PASTE_END.length));
    const isFull = !isOver && size === room;
    // A piece ends between two characters.
    for (let back = 0; isFull && this.isUtf8 && back < 3 && size > 0 && /[\x80-\xbf]/.test(input[size]); back++)
      size--;
    const end = isOver ? found[0] : "";
    run.searched += input.slice(0, size);
    this.waiting = this.waiting.slice(size + end.length);
    if (!isOver && !isFull) return undefined;
    const event = this.eventOf(run, end);
    this.run = isOver ? undefined : { isPaste: run.isPaste, start: "", searched: "" };
    return event;
  }

  private take(mayWait: boolean): KeyPress[] {
    const found: KeyPress[] = [];
    while (this.waiting !== "") {
      const { run } = this;
      const key = run ? this.continued(run) : this.first(this.waiting.slice(0, LONGEST), mayWait);
      if (!key) break;
      if (key === "string") this.begin(false, this.waiting[0] === "\x1b" ? 2 : 1);
      else if (this.takesPastes && inSevenBits(key.sequence) === PASTE_START && !run)
        this.begin(true, key.sequence.length);
      else {
        found.push(key);
        if (!run) this.waiting = this.waiting.slice(key.sequence.length);
      }
    }
    return found;
  }

  private begin(isPaste: boolean, size: number): void {
    this.run = { isPaste, start: this.waiting.slice(0, size), searched: "" };
    this.waiting = this.waiting.slice(size);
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
   * no input has come for about 50 ms. A paste that has begun goes on waiting for its end. It does not throw.
   * @example
   * const keys = new Terminal(basicTerminal).keyReader();
   * keys.push(Uint8Array.of(0x1b)); // => []
   * keys.flush()[0].name; // => "escape"
   */
  flush(): KeyPress[] {
    const found = this.take(false);
    const { run } = this;
    // A paste may pause on a slow line, and what follows must not arrive as keys.
    if (!run || run.isPaste) return found;
    // With no end in sight, it was Alt and a key, and the keys that were typed soon after.
    const input = run.start + run.searched + this.waiting;
    const isTyped = run.start.length === 2 && input.length <= TYPED;
    const first = isTyped
      ? { ...meaning(input[1]), alt: true, sequence: run.start }
      : { ...meaning("unknown"), sequence: input };
    [this.run, this.waiting] = [undefined, input.slice(first.sequence.length)];
    return [...found, first, ...this.take(false)];
  }
}
