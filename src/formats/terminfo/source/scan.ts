/** Splits an entry's lines into fields. */

import { describe, quote } from "../../../base/error.ts";
import { readable } from "../../text.ts";
import { MAX_WIDE } from "../codecs.ts";
import type { Value } from "../entry.ts";
import { readEscape } from "./escapes.ts";
import { isBlank, trimBlanks } from "./lines.ts";
import type { Line, Place, Report } from "./report.ts";

export interface SourceField extends Place {
  /** As it is spelled. */
  name: string;
  value: Value;
  /** A field of the same name that is commented out just before this one: its "#", "=" or ",". */
  hint?: string | undefined;
}

const NAME = /(?:[\w@%&*!#]|\\[0-3][0-7][0-7])\w*(?:\\[0-3][0-7][0-7]\w*){0,4096}/y;
const PLAIN = /[^,\\^]*/y;
const COMMENT = /^\s+#(?!\w+[#=@,])/;

function parseNumber(text: string): number {
  if (/^0[0-7]*$/.test(text)) return Number.parseInt(text, 8);
  return /^([1-9]\d*|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
}

export class Scanner {
  private readonly lines: readonly Line[];
  private readonly report: Report;
  private row = 0;
  private line: Line;
  private column: number;

  constructor(lines: readonly Line[], column: number, report: Report) {
    this.lines = lines;
    this.line = lines[0];
    this.column = column;
    this.report = report;
  }

  /** The next valid field that is not commented out. */
  next(): SourceField | undefined {
    let commented: string[] = [];
    while (this.skipSpace()) {
      const { line, column } = this;
      if (line.text[column] === ".") {
        this.column++;
        commented = [this.match(NAME), line.text[this.column]];
        this.string(true);
      } else if (line.text[column] !== ",") {
        const name = this.match(NAME);
        const value = name === "" ? this.fail("expected a capability's name") : this.value(name);
        const hint = commented[0] === name ? commented[1] : undefined;
        if (value !== undefined && this.comma(name)) return { name, value, hint, line, column };
      }
      this.column++;
    }
    return undefined;
  }

  private match(pattern: RegExp): string {
    const start = this.column;
    pattern.lastIndex = start;
    if (pattern.test(this.line.text)) this.column = pattern.lastIndex;
    return this.line.text.slice(start, this.column);
  }

  private skipBlanks(): void {
    while (isBlank(this.line.text[this.column])) this.column++;
  }

  private nextLine(): boolean {
    if (this.row + 1 === this.lines.length) return false;
    this.line = this.lines[++this.row];
    this.column = 0;
    this.skipBlanks();
    return true;
  }

  private skipSpace(): boolean {
    this.skipBlanks();
    while (this.column >= this.line.text.length) {
      if (!this.nextLine()) return false;
      if (this.line.text[this.column] === "#" && COMMENT.test(this.line.text)) this.column = this.line.text.length;
    }
    return true;
  }

  /** Reports an error here, and moves to the end of the field. */
  private fail(wanted: string): undefined {
    const { line, column } = this;
    const found = column < line.text.length ? quote(line.text[column]) : "the end of the line";
    this.report.error({ line, column }, `${wanted}, found ${found}`);
    this.match(/[^,]*/y);
    return undefined;
  }

  private comma(name: string): boolean {
    this.skipBlanks();
    const { line, column } = this;
    if (line.text[column] === ",") this.column++;
    else if (column >= line.text.length && this.row + 1 === this.lines.length) {
      this.report.warn({ line, column: line.text.length }, `no comma after ${name}; was the entry cut short?`);
    } else return this.fail(`expected a comma after ${name}`) ?? false;
    return true;
  }

  private value(name: string): Value | undefined {
    const mark = this.line.text[this.column];
    if (mark !== "@" && mark !== "#" && mark !== "=") return true;
    const place = { line: this.line, column: ++this.column };
    if (mark === "@") return null;
    if (mark === "=") return this.string(false);
    const text = trimBlanks(this.match(/[^,]*/y));
    const number = parseNumber(text);
    if (number <= MAX_WIDE) return number;
    const wanted = `a decimal, octal or hex number from 0 to ${MAX_WIDE}`;
    this.report.error(place, `expected ${wanted} for ${name}, found ${describe(text)}`);
    return undefined;
  }

  /** Reads up to the comma, going on through further lines without their indentation. */
  private string(ignored: boolean): string {
    let value = "";
    let afterPercent = false;
    for (;;) {
      const plain = this.match(PLAIN);
      value += plain;
      if (plain !== "") afterPercent = plain.endsWith("%");
      const { line, column } = this;
      if (column >= line.text.length) {
        if (this.nextLine()) continue;
        return value;
      }
      if (line.text[column] === ",") return value;
      const isOperator = afterPercent && line.text[column] === "^";
      const sequence = isOperator ? { value: "^", length: 1 } : readEscape(line.text, column);
      if (sequence.value === undefined && !ignored) {
        const spelled = line.text.slice(column, column + sequence.length);
        this.report.error({ line, column }, `${readable(spelled)} is not a valid escape`);
      }
      value += sequence.value ?? "";
      if (sequence.value !== "") afterPercent = false;
      this.column = Math.min(line.text.length, column + sequence.length);
    }
  }
}
