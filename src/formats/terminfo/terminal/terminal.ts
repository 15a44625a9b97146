import { KINDS } from "../../../../schema/terminfo/capabilities.ts";
import { concat, fromByteString, toByteString, utf8Text } from "../../../base/binary.ts";
import { CodecError, describe } from "../../../base/error.ts";
import { isFields } from "../../../base/objects.ts";
import { checkedOptions } from "../../../base/options.ts";
import type { Entry } from "../entry.ts";
import type { Parameter } from "../expansion/expand.ts";
import { Expander } from "../expansion/expand.ts";
import type { NameOf } from "../view.ts";
import type { Color } from "./colors.ts";
import { directValue, nearestIndex, parseColor } from "./colors.ts";
import { keysOf } from "./key-names.ts";
import { KeyReader, type KeyReaderOptions } from "./keys.ts";
import { drawLines } from "./lines.ts";

/** The options of a `Terminal`. */
export interface TerminalOptions {
  /** Whether the terminal speaks UTF-8, which an entry does not say. Default: true. */
  utf8?: boolean;
}

const LAYERS = {
  foreground: { ansi: "setaf", old: "setf", rgb: "setrgbf", code: 38 },
  background: { ansi: "setab", old: "setb", rgb: "setrgbb", code: 48 },
};

/**
 * What a program needs of an entry in order to print, color, draw boxes and read keys. It does no input or output itself.
 * @example
 * const terminal = new Terminal(basicTerminal);
 * `${terminal.string("bold")}hello`; // => "\x1b[1mhello"
 */
export class Terminal {
  /** The encoding of the terminal's text. To write what the other methods give, use `bytes`. */
  readonly encoding: "utf8" | "latin1";
  readonly #entry: Entry;
  readonly #expander = new Expander();

  /** @throws CodecError if `entry` is not an entry, or an option is misspelled. */
  constructor(entry: Entry, options?: TerminalOptions) {
    if (!isFields(entry) || !KINDS.every((kind) => isFields(entry[kind])))
      throw new CodecError("bad-argument", `expected an entry, found ${describe(entry)}`);
    this.#entry = entry;
    this.encoding = checkedOptions(options, ["utf8"]).utf8 === false ? "latin1" : "utf8";
  }

  #raw(name: string, ...params: Parameter[]): string {
    return toByteString(this.#expander.render(this.#entry, name, ...params) ?? new Uint8Array(0));
  }

  /**
   * A capability with its parameters filled in and without padding. It is empty if the terminal lacks the capability.
   * @throws CodecError if a parameter is neither an integer nor a string.
   * @example
   * new Terminal(basicTerminal).string("cup", 4, 9); // => "\x1b[5;10H"
   */
  string(name: NameOf<"strings">, ...params: Parameter[]): string {
    const raw = this.#raw(name, ...params);
    return (this.encoding === "utf8" ? utf8Text(fromByteString(raw), 0, raw.length) : undefined) ?? raw;
  }

  /**
   * The bytes to write for text that this terminal's methods have given, joined with your own. Unlike `encoding`, it
   * also suits a UTF-8 terminal whose capabilities have 8-bit controls, since it writes U+0080 to U+009F as one byte
   * each. It does not throw.
   * @example
   * new Terminal(basicTerminal).bytes("\x9bé"); // => Uint8Array.of(0x9b, 0xc3, 0xa9)
   */
  bytes(text: string): Uint8Array {
    if (this.encoding === "latin1") return fromByteString(text.replace(/[^\0-\xff]/gu, "?"));
    const pieces = text.split(/([\x80-\x9f]+)/);
    return concat(
      pieces.map((piece, i) => (i % 2 === 0 ? new TextEncoder().encode(piece) : fromByteString(piece))),
    );
  }

  #color(given: Color, { ansi, old, rgb, code }: typeof LAYERS.foreground): string {
    const color = parseColor(given);
    const { booleans, numbers, strings } = this.#entry;
    const count = numbers.colors ?? 0;
    if (count >= 2 ** 24) return this.string(ansi, directValue(color, numbers.CO ?? 8));
    if (typeof color !== "number" && strings[rgb]) return this.string(rgb, ...color);
    if (typeof color !== "number" && booleans.Tc) return `\x1b[${code};2;${color.join(";")}m`;
    if (count < 8) return "";
    const index = nearestIndex(color, count >= 256 ? 256 : count === 88 ? 88 : count >= 16 ? 16 : 8);
    // The older capabilities have red and blue the other way round.
    return strings[ansi]
      ? this.string(ansi, index)
      : this.string(old, (index & ~5) | ((index & 1) << 2) | ((index & 4) >> 2));
  }

  /**
   * Sets the color of text to the nearest that the terminal has. It is empty if the terminal has no colors.
   * @throws CodecError if `color` is not a color.
   * @example
   * new Terminal(basicTerminal).foreground("#ff8700"); // => "\x1b[38;5;208m"
   */
  foreground(color: Color): string {
    return this.#color(color, LAYERS.foreground);
  }

  /**
   * Sets the color behind text, as `foreground` does that of the text.
   * @throws CodecError if `color` is not a color.
   * @example
   * new Terminal(basicTerminal).background("blue"); // => "\x1b[44m"
   */
  background(color: Color): string {
    return this.#color(color, LAYERS.background);
  }

  /**
   * Prepares text that holds Unicode's box-drawing characters. Unless the terminal speaks UTF-8, they are drawn with its
   * own character set, or else in ASCII, and a character beyond Latin-1 becomes "?". It does not throw.
   * @example
   * new Terminal({ ...basicTerminal, strings: {} }, { utf8: false }).lines("┌─┐"); // => "+-+"
   */
  lines(text: string): string {
    if (this.encoding === "utf8") return text;
    return drawLines(
      text,
      this.#entry.strings.acsc ?? "",
      this.#raw("enacs") + this.#raw("smacs"),
      this.#raw("rmacs"),
    );
  }

  /**
   * A reader of this terminal's keys. Write `string("smkx")` first, so that the terminal sends the sequences which its
   * entry lists.
   * @throws CodecError if an option is misspelled.
   * @example
   * new Terminal(basicTerminal).keyReader().push(Uint8Array.of(3))[0].ctrl; // => true
   */
  keyReader(options?: KeyReaderOptions): KeyReader {
    return new KeyReader(
      keysOf((name) => this.#raw(name)),
      this.encoding === "utf8",
      checkedOptions(options, ["paste"]).paste,
    );
  }
}
