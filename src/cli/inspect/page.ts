/** Makes the data of a file's page. */

import { type CodecError, formatPath, type Key, plural } from "../../base/error.ts";
import { printable } from "../../formats/text.ts";
import { Budget, MAX_BYTES } from "./budget.ts";
import { failingByte, type Inspection } from "./notes.ts";
import { Outline } from "./outline.ts";
import { type PageData, PER_ROW } from "./page-data.ts";

/** Past this, the page says what it left out. */
const MAX_FIELDS = 1_200_000;
/** Long texts are given whole until they come to this many characters. */
const MAX_TEXT = 8 << 20;

function rangesOf(marks: Uint8Array, mark: number): [number, number][] {
  const ranges: [number, number][] = [];
  for (let start = marks.indexOf(mark); start >= 0; ) {
    let end = start;
    while (marks[end] === mark) end++;
    ranges.push([start, end]);
    start = marks.indexOf(mark, end);
  }
  return ranges;
}

const keysIn = (path: string): Key[] =>
  Array.from(path.matchAll(/\[(\d+|"(?:[^"\\]|\\.)*")]|[\w$]+/g), ([word, inside]) =>
    inside ? JSON.parse(inside) : word,
  );

/** Puts the field that failed into the tree, unless it has been read and is there already. */
function failedField(outline: Outline, error: CodecError, at: number): number {
  const path = keysIn(error.path);
  const known = path.length > 0 && error.code === "bad-offset" ? outline.earlier(path) : undefined;
  const span = { path, role: "value", start: at, end: at } as const;
  return known ?? outline.add(path.length > 0 ? path : ["(error)"], span, `failed: ${printable(error.reason)}`);
}

function withHexOffset({ message, offset }: CodecError): string {
  return printable(message).replace(`at byte ${offset}`, `$& (0x${offset.toString(16).padStart(2, "0")})`);
}

export function pageData({
  input: { bytes, label },
  walk,
  noteOf,
  aliases = {},
}: Inspection): [PageData, CodecError | undefined] {
  const [outline, budget] = [new Outline(), new Budget(bytes.length)];
  const { data } = outline;
  const explained = new Uint8Array(bytes.length);
  /** A string table's offsets, which come before its strings. */
  const offsets = new Map<string, number>();
  let [skipped, textRoom] = [0, MAX_TEXT];
  const error = walk({
    span(span) {
      const { role, path, start, end, extent } = span;
      if (role !== "unused") explained.fill(1, start, end);
      if (data.depths.length >= MAX_FIELDS) return void skipped++;
      budget.addField(start, end);
      const isText = role === "value" && typeof span.value === "string" && !span.node && span.value !== "";
      const { section, field, value } = noteOf(span, isText && end - start < textRoom ? end - start : undefined);
      if (isText) textRoom -= value.length;
      const own = outline.add(
        section ? [section, field] : role === "unused" ? [...path, "(unused)"] : path,
        span,
        value,
      );
      if (isText) data.textFields.push(own);
      if (extent !== undefined) offsets.set(formatPath(path), own);
      const offset = role === "value" && offsets.size > 0 ? offsets.get(formatPath(path)) : undefined;
      if (offset !== undefined) data.targets.push([offset, start]);
    },
    turn({ path, target, sources = [], case: name, value }) {
      if (data.depths.length >= MAX_FIELDS) return;
      if (target !== undefined && target <= bytes.length) {
        const fields = [outline.fieldAt(path), ...sources.flatMap((source) => outline.earlier(source) ?? [])];
        for (const field of fields) data.targets.push([field, target]);
      }
      if (name !== undefined) outline.describe(outline.fieldAt(path), printable(name));
      if (value !== undefined && typeof value !== "object")
        outline.describe(outline.fieldAt(path), noteOf({ path, role: "value", start: 0, end: 0, value }).value);
    },
  });
  const at = failingByte(error, bytes.length);
  const failure = error && { message: withHexOffset(error), at, field: failedField(outline, error, at) };
  for (let i = data.starts.length - 1; i > 0; i--) data.starts[i] -= data.starts[i - 1];

  const kept = rangesOf(budget.keptRows(at), 1).map(
    ([from, to]) => [from * PER_ROW, bytes.subarray(from * PER_ROW, to * PER_ROW)] as const,
  );
  const missing = kept.reduce((size, [, piece]) => size - piece.length, bytes.length);
  const leftOut = [
    ...(skipped > 0 ? [`the last ${plural(skipped, "field")}`] : []),
    ...(missing > 0 ? [`${plural(missing, "byte")}, mostly from the middle of long fields`] : []),
  ];
  const page: PageData = {
    ...data,
    title: printable(label),
    size: bytes.length,
    pieces: kept.map(([start, piece]) => [start, Buffer.from(piece).toString("base64")]),
    aliases,
    unexplained: rangesOf(explained, 0),
    error: failure,
    leftOut:
      leftOut.length > 0
        ? `Left out: ${leftOut.join(" and ")}. A page holds ${MAX_FIELDS} fields and ${MAX_BYTES} bytes.`
        : "",
  };
  return [page, error];
}
