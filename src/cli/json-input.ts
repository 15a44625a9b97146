/** JSON that people may have typed: every problem in it has a line. */

import { getHeapStatistics } from "node:v8";
import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { CodecError, describe, formatPath, type Key, quote } from "../base/error.ts";
import { characterAt, decodeText, toUtf8 } from "../formats/text.ts";
import { about, type Input } from "./input.ts";

const RAISE = "; a larger heap takes more, as with NODE_OPTIONS=--max-old-space-size=8192";
const MAX_DEPTH = 1000;

/** What a value may cost, as it is parsed and then converted. A list or an object counts as two. */
const BYTES_PER_VALUE = 100;

export const mostValues = (): number => Math.floor(getHeapStatistics().heap_size_limit / BYTES_PER_VALUE);

/** Room for the JSON of the largest value that the engine takes by default. */
export const MAX_JSON = 256 << 20;

const STRICTLY = { disallowComments: true, allowTrailingComma: false };

export class JsonText {
  readonly value: unknown;
  readonly label: string;
  readonly warnings: string[] = [];
  private readonly text: string;

  constructor({ bytes, label }: Input, most = mostValues()) {
    this.label = label;
    this.text = about(label, () => decodeText(bytes));
    about(label, () => this.check(most));
    this.value = JSON.parse(this.text);
  }

  /** Before anything is built, since JSON.parse has no limits and gives no line. */
  private check(most: number): void {
    const open: Set<string>[] = [];
    let values = 0;
    const count = (line: number, more: number): void => {
      values += more;
      if (values > most)
        throw new CodecError(
          "limit",
          `line ${line + 1}: expected at most ${most} values, found more${most === mostValues() ? RAISE : ""}`,
        );
    };
    const begin: JSONVisitor["onObjectBegin"] = (_offset, _length, line) => {
      if (open.push(new Set()) > MAX_DEPTH)
        throw new CodecError(
          "limit",
          `line ${line + 1}: expected at most ${MAX_DEPTH} levels of nesting, found more`,
        );
      count(line, 2);
    };
    const visitor: JSONVisitor = {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: (_value, _offset, _length, line) => count(line, 1),
      onObjectProperty: (key, _offset, _length, line) => {
        const keys = open[open.length - 1];
        if (keys.has(key) && this.warnings.length < 1000)
          this.warnings.push(`line ${line + 1}: ${quote(key)} is given twice; the last one counts`);
        keys.add(key);
      },
      onError: (code, offset, length, line, column) => {
        const name = printParseErrorCode(code);
        const reason = name.replace(/\B[A-Z]/g, " $&").toLowerCase();
        const token = this.text.slice(offset, offset + length);
        const found =
          length === 0
            ? "the end"
            : /^[^!-~]/.test(token)
              ? characterAt(toUtf8(token.slice(0, 2)), 0)
              : describe(token);
        const hint = name === "InvalidEscapeCharacter" ? "; in JSON, write the escape character as \\u001b" : "";
        throw new CodecError(
          "syntax",
          `not valid JSON at line ${line + 1}, column ${column + 1}: ${reason}, at ${found}${hint}`,
        );
      },
    };
    visit(this.text, visitor, STRICTLY);
  }

  /** Each path's line, or that of the nearest thing around it, and the text of its value if that is a string. */
  locate(paths: readonly string[]): { line: number; spelling?: string }[] {
    const found = paths.map(() => ({ line: 1, spelling: undefined as string | undefined, length: -1 }));
    const see = (keys: Key[], line: number, spelling?: string): void => {
      const own = formatPath(keys);
      for (const [i, path] of paths.entries()) {
        const leads = path.startsWith(own) && (own === "" || /^($|[.[])/.test(path.slice(own.length)));
        if (leads && own.length >= found[i].length)
          found[i] = { line: line + 1, spelling: own === path ? spelling : undefined, length: own.length };
      }
    };
    const begin: JSONVisitor["onObjectBegin"] = (_offset, _length, line, _column, keys) => see(keys(), line);
    const onLiteralValue: JSONVisitor["onLiteralValue"] = (_value, offset, length, line, _column, keys) =>
      see(keys(), line, this.text.slice(offset, offset + length));
    visit(this.text, { onObjectBegin: begin, onArrayBegin: begin, onLiteralValue }, STRICTLY);
    return found;
  }

  /** Runs `work`, and adds the file and the line to its errors. */
  located<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CodecError)) throw error;
      throw new CodecError(
        error.code,
        `${this.label}: line ${this.locate([error.path])[0].line}: ${error.message}`,
        { cause: error },
      );
    }
  }
}
