import type { Line, Report } from "./report.ts";

const BOM = "\xef\xbb\xbf";

export function isBlank(character: string): boolean {
  return character === " " || character === "\t" || character === "\r" || character === "\f";
}

/** Not `trimEnd`, for which the byte 0xA0 is a space too. */
export function trimBlanks(text: string): string {
  let end = text.length;
  while (end > 0 && isBlank(text[end - 1])) end--;
  return text.slice(0, end);
}

/** The lines of each entry, without comments and empty lines. An entry starts in the first column. */
export function* entryLines(file: string, source: string, report: Report): Generator<Line[]> {
  const newline = source.includes("\n") ? "\n" : "\r";
  // DOS marks the end of a file with Control-Z.
  const size = source.endsWith("\x1a") ? source.length - 1 : source.length;
  let lines: Line[] = [];
  for (let start = 0, number = 1; start < size; number++) {
    const found = source.indexOf(newline, start);
    const end = found < 0 ? size : found;
    // Not only on the first line, since files get joined with cat.
    const text = trimBlanks(source.slice(source.startsWith(BOM, start) ? start + BOM.length : start, end));
    start = end + 1;
    if (text === "" || text[0] === "#") continue;
    const line = { file, number, text };
    report.spend(1, { line, column: 0 });
    const nul = text.indexOf("\0");
    if (nul >= 0) report.stop({ line, column: nul }, "a NUL byte: this is not source text (write \\0)", "syntax");
    if (!isBlank(text[0]) && lines.length > 0) {
      yield lines;
      lines = [];
    }
    if (lines.length > 0 || !/^\s+#/.test(text)) lines.push(line);
  }
  if (lines.length > 0) yield lines;
}
