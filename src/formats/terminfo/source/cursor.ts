import { isBlank } from "./lines.ts";
import type { Line, Place } from "./report.ts";

/** A place in an entry's lines. */
export class Cursor {
  line: Line;
  column: number;
  private row = 0;
  private readonly lines: readonly Line[];

  constructor(lines: readonly Line[], column: number) {
    this.lines = lines;
    this.line = lines[0];
    this.column = column;
  }

  /** Undefined at the end of a line. */
  get character(): string | undefined {
    return this.line.text[this.column];
  }

  get place(): Place {
    return { line: this.line, column: Math.min(this.column, this.line.text.length) };
  }

  get isAtEnd(): boolean {
    return this.character === undefined && this.row + 1 === this.lines.length;
  }

  /** Moves past what a sticky pattern matches here, and returns that. */
  match(pattern: RegExp): string {
    const start = this.column;
    pattern.lastIndex = start;
    if (pattern.test(this.line.text)) this.column = pattern.lastIndex;
    return this.line.text.slice(start, this.column);
  }

  skipBlanks(): void {
    while (isBlank(this.line.text[this.column])) this.column++;
  }

  /** Moves past the next line's indentation. */
  nextLine(): boolean {
    if (this.row + 1 === this.lines.length) return false;
    this.line = this.lines[++this.row];
    this.column = 0;
    this.skipBlanks();
    return true;
  }
}
