import { CodecError, type Diagnostic, type ErrorCode } from "../../../base/error.ts";
import { printable, readable } from "../../text.ts";

/** Far above real use: ncurses' whole source is 1.2 MB, with 1,887 entries. */
export const LIMITS = {
  bytes: 64 << 20,
  entries: 200_000,
  depth: 200,
  /** In one entry. */
  uses: 64,
  /** Capabilities, counted again each time that `use=` copies them. */
  capabilities: 10_000_000,
  /** What stays in memory: lines, the capabilities that are typed, and those of entries that are used. */
  held: 3_000_000,
  /** All the compiled entries together. */
  output: 64 << 20,
  diagnostics: 10_000,
};

export interface Line {
  file: string;
  number: number;
  /** One character for each byte, without trailing blanks. */
  text: string;
}

export interface Place {
  line: Line;
  /** From 0. */
  column: number;
}

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 100;

/** The diagnostic, then its line with a mark under the place. */
export function formatDiagnostic({ file, line, column, severity, message, text }: Diagnostic): string {
  const show = (part: string): string => readable(part.replaceAll("\t", " "));
  const start = Math.max(0, column - 1 - CONTEXT);
  const before = (start > 0 ? "..." : "") + show(text.slice(start, column - 1));
  const after = show(text.slice(column - 1, column + CONTEXT)) + (text.length > column + CONTEXT ? "..." : "");
  return `${printable(file)}:${line}:${column}: ${severity}: ${message}\n  ${before}${after}\n  ${" ".repeat(before.length)}^`;
}

/** Gathers problems, so that one run reports them all. */
export class Report {
  private readonly errors: (Diagnostic & { code: ErrorCode })[] = [];
  private readonly onWarning: ((warning: Diagnostic) => void) | undefined;
  private readonly strict: boolean;
  private capabilities = 0;
  private held = 0;
  private warnings = 0;

  constructor(onWarning: Report["onWarning"], strict: boolean) {
    this.onWarning = onWarning;
    this.strict = strict;
  }

  warn(place: Place, message: string): void {
    if (++this.warnings > LIMITS.diagnostics) return;
    this.onWarning?.(
      diagnostic(
        "warning",
        place,
        this.warnings === LIMITS.diagnostics ? "further warnings are left out" : message,
      ),
    );
  }

  /** Where tic goes on, though the writer has probably slipped. */
  tolerate(place: Place, message: string, code: ErrorCode = "syntax"): void {
    if (this.strict) this.error(place, message.replace(/; as in tic, .*/, ""), code);
    else this.warn(place, message);
  }

  hold(count: number, place: Place): void {
    this.held += count;
    if (this.held > LIMITS.held)
      this.stop(place, `the source has more than ${LIMITS.held} lines and capabilities`, "limit");
  }

  error(place: Place, message: string, code: ErrorCode = "syntax"): void {
    this.errors.push({ ...diagnostic("error", place, message), code });
    if (this.errors.length === LIMITS.diagnostics)
      this.stop(place, `stopped after ${LIMITS.diagnostics} errors`, "limit");
  }

  /** An error after which there is no point in going on. */
  stop(place: Place, message: string, code: ErrorCode): never {
    this.errors.push({ ...diagnostic("error", place, message), code });
    throw this.failure(code);
  }

  spend(capabilities: number, place: Place): void {
    this.capabilities += capabilities;
    if (this.capabilities <= LIMITS.capabilities) return;
    this.stop(place, `the entries come to more than ${LIMITS.capabilities} capabilities`, "limit");
  }

  throwErrors(): void {
    if (this.errors.length > 0) throw this.failure();
  }

  private failure(code?: ErrorCode): CodecError {
    const files = [...new Set(this.errors.map((error) => error.file))];
    this.errors.sort(
      (a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
    const diagnostics = this.errors.map(({ code: _code, ...rest }) => rest);
    return new CodecError(code ?? this.errors[0].code, diagnostics.map(formatDiagnostic).join("\n"), {
      diagnostics,
    });
  }
}

function diagnostic(severity: Diagnostic["severity"], { line, column }: Place, message: string): Diagnostic {
  return { severity, message, file: line.file, line: line.number, column: column + 1, text: line.text };
}
