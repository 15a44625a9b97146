/** Lays a trace out as a hex dump. */

import { hex } from "../../base/binary.ts";
import { type CodecError, formatPath } from "../../base/error.ts";
import { printable } from "../../formats/text.ts";
import { type Paint, Printer } from "../output.ts";
import { Detailed } from "../status.ts";
import { failingByte, type Inspection, type Note } from "./notes.ts";

interface Row extends Note {
  start: number;
  end: number;
  isTerminator?: boolean;
  /** For dull spans: the last one's field, and how many there are. */
  last?: string;
  count?: number;
}

const PER_LINE = 8;
/** A longer field is shown only in part. */
const MAX_LINES = 64;
const MAX_FIELD_WIDTH = 32;
/** Rows that do not come in the order of their bytes are all held, to be sorted. */
const MAX_SORTED = 1_500_000;

function eachRow({ walk, noteOf }: Inspection, see: (row: Row) => void): CodecError | undefined {
  return walk({
    span(span) {
      const { section, field, value, dull } = noteOf(span);
      see({
        section,
        field,
        value,
        dull,
        start: span.start,
        end: span.end,
        isTerminator: span.role === "terminator",
      });
    },
    turn({ path, at, case: name }) {
      if (name !== undefined)
        see({
          section: "",
          field: printable(formatPath(path)),
          value: `${printable(name)} (case)`,
          start: at,
          end: at,
        });
    },
  });
}

/** Gives `see` the rows in the order of their bytes, with those that belong together joined. */
function inOrderOfBytes(inspection: Inspection, isSorted: boolean, see: (row: Row) => void): void {
  let before: Row | undefined;
  const add = (row: Row): void => {
    const follows = before?.end === row.start && before.section === row.section;
    if (before && follows && row.isTerminator && before.field === row.field) before.end = row.end;
    else if (before?.dull && follows && row.dull && before.value === row.value) {
      Object.assign(before, { end: row.end, last: row.field, count: (before.count ?? 1) + 1 });
    } else {
      if (before) see(before);
      before = row;
    }
  };
  const rows: Row[] = [];
  eachRow(inspection, isSorted ? add : (row) => rows.push(row));
  for (const row of rows.sort((a, b) => a.start - b.start)) add(row);
  if (before) see(before);
}

/** Prints the dump, and returns the file's error if it has one. */
export function dump(inspection: Inspection, paint: Paint): CodecError | undefined {
  const { bytes, label } = inspection.input;
  let [count, latest, isSorted] = [0, 0, true];
  const error = eachRow(inspection, ({ start }) => {
    isSorted &&= start >= latest;
    [count, latest] = [count + 1, start];
    if (count > MAX_SORTED && !isSorted)
      throw new Detailed(
        "limit",
        `${label}: expected at most ${MAX_SORTED} fields in a file with pointers, found more`,
        [],
      );
  });

  const fieldOf = ({ field, last }: Row): string => (last === undefined ? field : `${field} .. ${last}`);
  let width = 0;
  inOrderOfBytes(inspection, isSorted, (row) => {
    width = Math.min(MAX_FIELD_WIDTH, Math.max(width, fieldOf(row).length));
  });

  const printer = new Printer();
  const digits = Math.max(4, bytes.length.toString(16).length);
  const failing = failingByte(error, bytes.length);
  let [marked, isLast] = [false, false];

  function line(at: number, to: number, more: boolean, text: string): void {
    const cells = hex(bytes.subarray(at, to)) + (more ? " .." : "");
    printer.add(
      `${`  ${paint("dim", at.toString(16).padStart(digits, "0"))}  ${cells.padEnd(3 * PER_LINE + 2)}  ${text}`.trimEnd()}\n`,
    );
    const isHere = failing >= at && (failing < to || (failing === at && isLast));
    if (!error || marked || !isHere) return;
    marked = true;
    printer.add(`${" ".repeat(digits + 4 + 3 * (failing - at))}${paint("red", `^^ ${printable(error.reason)}`)}\n`);
  }

  function show(start: number, end: number, text: string, maxLines: number): void {
    const cut = Math.min(end, start + maxLines * PER_LINE);
    for (let at = start; at === start || at < cut; at += PER_LINE) {
      line(at, Math.min(end, at + PER_LINE), at + PER_LINE === cut && cut < end, at === start ? text : "");
    }
    const at = failing - ((failing - start) % PER_LINE);
    if (!marked && failing >= cut && failing < end) line(at, Math.min(end, at + PER_LINE), false, "");
  }

  let [section, covered] = ["", 0];
  inOrderOfBytes(inspection, isSorted, (row) => {
    if (row.start > covered) show(covered, row.start, paint("dim", "(not read)"), 2);
    if (row.section !== section) printer.add(`${paint("bold", row.section)}\n`);
    section = row.section;
    const value = row.dull ? paint("dim", row.count ? `${row.value} (${row.count})` : row.value) : row.value;
    show(row.start, row.end, `${paint("cyan", fieldOf(row).padEnd(width))}  ${value}`, row.dull ? 1 : MAX_LINES);
    covered = Math.max(covered, row.end);
  });
  if (covered < bytes.length) show(covered, bytes.length, paint("dim", "(not read)"), 4);
  isLast = true;
  if (error && !marked)
    show(
      failing,
      Math.min(failing + 1, bytes.length),
      paint("dim", failing === bytes.length ? "(end of file)" : ""),
      1,
    );
  printer.flush();
  return error;
}
