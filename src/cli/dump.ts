/** Lays a trace out as a hex dump. */

import { hex } from "../base/binary.ts";
import type { CodecError } from "../base/error.ts";
import type { Span } from "../engine/interpreted.ts";
import type { Paint } from "./output.ts";

/** What to say of a span. Neighbours that are `dull` in the same way share one row. */
export interface Note {
  section: string;
  field: string;
  value: string;
  dull?: boolean;
}

interface Row extends Note {
  start: number;
  end: number;
  /** For dull spans: the last one's field, and how many there are. */
  last: string;
  count: number;
}

const PER_LINE = 8;
/** A longer field is shown only in part. */
const MAX_LINES = 64;
const MAX_FIELD_WIDTH = 32;

function rowsOf(spans: readonly Span[], noteOf: (span: Span) => Note): Row[] {
  const rows: Row[] = [];
  for (const span of spans.filter(({ role }) => role !== "group").sort((a, b) => a.start - b.start)) {
    const note = noteOf(span);
    const before = rows.at(-1);
    const follows = before?.end === span.start && before.section === note.section;
    if (before && follows && span.role === "terminator" && before.field === note.field) before.end = span.end;
    else if (before?.dull && follows && note.dull && before.value === note.value) {
      Object.assign(before, { end: span.end, last: note.field, count: before.count + 1 });
    } else rows.push({ ...note, start: span.start, end: span.end, last: note.field, count: 1 });
  }
  return rows;
}

export function dump(
  bytes: Uint8Array,
  { spans, error }: { spans: readonly Span[]; error?: CodecError | undefined },
  noteOf: (span: Span) => Note,
  paint: Paint,
): string {
  const rows = rowsOf(spans, noteOf);
  const fieldOf = ({ field, last, count }: Row): string => (count > 1 ? `${field} .. ${last}` : field);
  const width = Math.min(
    MAX_FIELD_WIDTH,
    rows.reduce((most, row) => Math.max(most, fieldOf(row).length), 0),
  );
  const digits = Math.max(4, bytes.length.toString(16).length);
  const lines: string[] = [];
  let marked = false;
  // A field that is cut short starts well; the failing byte is the first one missing.
  const failing = error?.reason.endsWith("the end of the input") ? bytes.length : (error?.offset ?? -1);

  function show(start: number, end: number, text: string, maxLines: number): void {
    for (let at = start, n = 0; n === 0 || at < end; at += PER_LINE, n++) {
      const to = Math.min(end, at + PER_LINE);
      const fault = error && !marked && failing >= at && (failing < to || (at === end && failing === at));
      if (n >= maxLines && !fault) continue;
      const cells = hex(bytes.subarray(at, to)) + (n + 1 === maxLines && to < end ? " .." : "");
      const offset = paint("dim", at.toString(16).padStart(digits, "0"));
      lines.push(`  ${offset}  ${cells.padEnd(3 * PER_LINE + 2)}  ${n === 0 ? text : ""}`.trimEnd());
      if (!fault) continue;
      marked = true;
      lines.push(`${" ".repeat(digits + 4 + 3 * (failing - at))}${paint("red", `^^ ${error.reason}`)}`);
    }
  }

  let section = "";
  let covered = 0;
  for (const row of rows) {
    if (row.start > covered) show(covered, row.start, paint("dim", "(not read)"), 2);
    if (row.section !== section) lines.push(paint("bold", row.section));
    section = row.section;
    const value = row.dull ? paint("dim", row.count > 1 ? `${row.value} (${row.count})` : row.value) : row.value;
    show(row.start, row.end, `${paint("cyan", fieldOf(row).padEnd(width))}  ${value}`, row.dull ? 1 : MAX_LINES);
    covered = Math.max(covered, row.end);
  }
  if (covered < bytes.length) show(covered, bytes.length, paint("dim", "(not read)"), 4);
  if (error && !marked) {
    const at = Math.min(failing, bytes.length);
    show(at, Math.min(at + 1, bytes.length), paint("dim", at === bytes.length ? "(end of file)" : ""), 1);
  }
  return lines.map((line) => `${line}\n`).join("");
}
