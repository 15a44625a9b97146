import { LENIENT } from "../../../../schema/terminfo/variants.ts";
import type { Line, Report } from "./report.ts";

const BOM = "\xef\xbb\xbf";

export function isBlank(character: string): boolean {
  return character === " " || character === "\t" || character === "\r" || character === "\f";
}

/** Not `trimEnd`, for which the byte 0xA0 is a space too. */
function trimBlanks(text: string): string {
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
    report.hold(1, { line, column: 0 });
    const nul = text.indexOf("\0");
    if (nul >= 0)
      report.stop({ line, column: nul }, "found a NUL byte, which source text cannot hold (write \\0)", "syntax");
    // Termcap's names may go on over lines.
    if (lines.length === 1 && lines[0].text.length < LENIENT.names && /^[^,:]*\\$/.test(lines[0].text)) {
      lines[0] = { ...lines[0], text: lines[0].text.slice(0, -1) + text.replace(/^[ \t]+/, "") };
      continue;
    }
    // No name starts with a colon or a byte above 127, such as that of a no-break space that is meant to indent.
    if (!isBlank(text[0]) && text[0] !== ":" && text[0] < "\x80" && lines.length > 0) {
      yield lines;
      lines = [];
    }
    if (lines.length > 0 || !/^\s+#/.test(text)) lines.push(line);
  }
  if (lines.length > 0) yield lines;
}
