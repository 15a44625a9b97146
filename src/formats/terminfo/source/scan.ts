/** Splits an entry's lines into fields. Where the text is malformed, it goes on as tic does, and reports a mistake. */

import { LENIENT } from "../../../../schema/terminfo/variants.ts";
import { characterAt, quoted, readable } from "../../text.ts";
import { MAX_WIDE } from "../codecs.ts";
import type { Value } from "../entry.ts";
import type { Cursor } from "./cursor.ts";
import { readEscape, spell } from "./escapes.ts";
import { isBlank } from "./lines.ts";
import type { Line, Place, Report } from "./report.ts";

export interface SourceField extends Place {
  /** As it is spelled. */
  name: string;
  value: Value;
  /** A field of the same name that is commented out just before this one: its "#", "=" or ",". */
  hint?: string | undefined;
}

const TERMINFO = {
  separator: ",",
  name: /(?:[\w@%&*!#]|\\[0-3][0-7][0-7])\w*(?:\\[0-3][0-7][0-7]\w*){0,4096}/y,
  between: /[ \t\r\f,]*/y,
  plain: /[^,\\^]*/y,
  field: /[^,]*/y,
};

const TERMCAP = {
  separator: ":",
  name: /[a-z\d@%&*!#][a-z\d;]*/iy,
  between: /[ \t\r\f:\\]*/y,
  plain: /[^:\\^]*/y,
  field: /[^:]*/y,
};

/** What may be a capability inside a string. */
const SWALLOWED = /(?:^|[ \t])([a-zA-Z]\w*)(=|#\d|@?,|@?$)/g;

export interface Syntax {
  isTermcap: boolean;
  literal: boolean;
  /** Whether a name is standard, or an extended one in common use. */
  isKnown(name: string): boolean;
}

export class Scanner {
  private readonly at: Cursor;
  private readonly syntax: Syntax;
  private readonly marks: typeof TERMINFO;
  private readonly report: Report;
  /** The line on which a "#" has begun what its writer takes for a comment, and tic does not. */
  private remark: Line | undefined;

  constructor(at: Cursor, syntax: Syntax, report: Report) {
    this.at = at;
    this.syntax = syntax;
    this.marks = syntax.isTermcap ? TERMCAP : TERMINFO;
    this.report = report;
  }

  /** The next field that is not commented out. */
  next(): SourceField | undefined {
    const { at, marks } = this;
    let commented: (string | undefined)[] = [];
    while (this.skipSpace()) {
      const { line, column } = at;
      if (at.character === ".") {
        at.match(/[. \t]+/y);
        commented = [at.match(marks.name), at.character];
        this.string(undefined);
        continue;
      }
      const name = at.match(marks.name);
      const value = name === "" ? this.skipField() : this.value(name);
      if (value === undefined) continue;
      if (line === this.remark)
        this.report.tolerate(
          { line, column },
          `as in tic, ${quoted(name)} in this comment is read as a capability`,
        );
      return { name, value, hint: commented[0] === name ? commented[1] : undefined, line, column };
    }
    return undefined;
  }

  private skipSpace(): boolean {
    const { at } = this;
    for (;;) {
      at.match(this.marks.between);
      if (at.character === "#" && !this.syntax.isTermcap) this.noteRemark();
      if (at.character !== undefined) return true;
      if (!at.nextLine()) return false;
    }
  }

  private noteRemark(): void {
    const { at } = this;
    const { line, column } = at;
    if (this.remark === line || /^#\w+[#=@,]/.test(line.text.slice(column, column + 80))) return;
    this.remark = line;
    if (/\S/.test(line.text.slice(0, column)))
      this.report.tolerate(at.place, "a comment must start in the first column");
    if (this.syntax.literal) at.column = line.text.length;
  }

  /** Words in a comment are expected to be malformed. */
  private tolerate(place: Place, message: string): void {
    if (place.line !== this.remark) this.report.tolerate(place, message);
  }

  private found(): string {
    const { line, column, character } = this.at;
    return character === undefined ? "the end of the line" : characterAt(line.text, column);
  }

  private skipField(): undefined {
    const { at, marks } = this;
    this.tolerate(
      at.place,
      `expected a capability's name, found ${this.found()}; as in tic, everything up to the next "${marks.separator}" is dropped`,
    );
    for (at.match(marks.field); at.character === undefined && at.nextLine(); at.match(marks.field)) {
      this.report.tolerate(at.place, "as in tic, this is dropped with the text before it");
    }
    return undefined;
  }

  /** Moves past the separator, or else past the character that stands in its place. */
  private separator(name: string, outcome: string): boolean {
    const { at, marks } = this;
    const { column, line } = at;
    // Blanks before it, and none after the last field, cost tic the field. They need not cost us.
    if (line !== this.remark) at.skipBlanks();
    if (at.character === marks.separator) return true;
    const noun = this.syntax.isTermcap ? "colon" : "comma";
    if (at.isAtEnd && line !== this.remark) {
      this.report.warn(at.place, `no ${noun} after ${readable(name)}; was the entry cut short?`);
      return true;
    }
    const [place, found] = [at.place, this.found()];
    this.tolerate(place, `expected a ${noun} after ${readable(name)}, found ${found}${outcome}`);
    at.column = column + 1;
    return false;
  }

  private value(name: string): Value | undefined {
    const { at } = this;
    const mark = at.character;
    if (mark !== "@" && mark !== "#" && mark !== "=")
      return this.separator(name, "; as in tic, it is dropped") || undefined;
    at.column++;
    const value = mark === "@" ? null : mark === "#" ? this.number(name) : this.string(name);
    if (mark !== "=" || at.isAtEnd || at.character !== undefined) this.separator(name, "");
    return value;
  }

  private number(name: string): number {
    const { place } = this.at;
    const text = this.at.match(/[a-z\d]*/iy);
    const [digits] = /^(?:0x[\da-f]+|0[0-7]*|\d*)/i.exec(text) as RegExpExecArray;
    const typed = /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
    const number = Math.min(typed, MAX_WIDE);
    if (digits === "" || digits !== text || number !== typed) {
      const wanted = `a decimal, octal or hex number from 0 to ${MAX_WIDE} for ${readable(name)}`;
      this.tolerate(place, `expected ${wanted}, found ${quoted(text)}; as in tic, it is ${number}`);
    }
    return number;
  }

  /** tic is silent here. After a line break any name with a value is suspect, and within a line only a known one. */
  private warnOfSwallowed(name: string, from: number, startsLine: boolean): void {
    const { line, column } = this.at;
    const text = line.text.slice(from, Math.min(column + 1, from + 1000));
    for (const { 0: whole, 1: other, 2: mark, index } of text.matchAll(SWALLOWED)) {
      const isFirst = startsLine && index === 0 && !isBlank(whole[0]);
      if (!isFirst && (!isBlank(whole[0]) || mark !== "=")) continue;
      if (!this.syntax.isKnown(other) && !(isFirst && mark === "=" && other.length > 1)) continue;
      const place = { line, column: from + index + whole.indexOf(other) };
      this.report.warn(place, `${other} is part of the value of ${readable(name)}; is a comma missing before it?`);
    }
  }

  /** Reads up to the separator. `name` is undefined for a field that is commented out. */
  private string(name: string | undefined): string {
    const { at, marks, syntax } = this;
    const parts: string[] = [];
    let [size, last, startsLine] = [0, "", false];
    const add = (text: string): void => {
      size += text.length;
      if (name === undefined) return;
      if (size > LENIENT.bytes)
        this.report.stop(
          at.place,
          `${readable(name)} cannot be stored: it is longer than ${LENIENT.bytes} bytes`,
          "limit",
        );
      parts.push(text);
    };
    for (;;) {
      const from = at.column;
      const plain = at.match(marks.plain);
      add(plain);
      last = plain.at(-1) ?? last;
      const isSuspect = startsLine || (plain.includes("=") && /[ \t]/.test(plain));
      if (name !== undefined && isSuspect && !syntax.isTermcap) this.warnOfSwallowed(name, from, startsLine);
      startsLine = at.character === undefined;
      if (startsLine && !syntax.isTermcap && at.nextLine()) continue;
      if (startsLine || at.character === marks.separator) return parts.join("");

      const { line, column } = at;
      // After %, a caret is the operator.
      const { value, length, isOdd } =
        last === "%" && at.character === "^"
          ? { value: "^", length: 1, isOdd: false }
          : readEscape(line.text, column, syntax.isTermcap);
      if (isOdd && name !== undefined) {
        this.tolerate(
          at.place,
          `${readable(line.text.slice(column, column + length))} is not a valid escape; as in tic, it is ${spell(value)}`,
        );
      }
      add(value);
      at.column += length;
      if (at.column <= line.text.length) last = line.text[at.column - 1];
      else if (!at.nextLine()) return parts.join("");
    }
  }
}
