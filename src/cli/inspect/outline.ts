/** Gathers a trace's spans into the page's tree of fields. */

import { type CodecError, formatPath, type Key, plural } from "../../base/error.ts";
import type { Span } from "../../engine/api.ts";
import { printable } from "../../formats/text.ts";
import { failingByte, type Inspection } from "./notes.ts";
import { NEXT_ITEM, type PageData } from "./page-data.ts";

/** Past these, the page says what it left out. */
const MAX_FIELDS = 1_200_000;
const MAX_BYTES = 4 << 20;

class Outline {
  readonly data: Omit<PageData, "title" | "size" | "bytes" | "unexplained" | "leftOut"> = {
    texts: [],
    depths: [],
    labels: [],
    values: [],
    roles: [],
    starts: [],
    sizes: [],
    targets: [],
  };
  private readonly indexes = new Map<string, number>();
  /** The fields that lead to the latest one, and how many items each has had. */
  private readonly open: { key: Key; field: number; items: number }[] = [{ key: "", field: -1, items: 0 }];

  private text(text: string): number {
    if (!this.indexes.has(text)) this.indexes.set(text, this.data.texts.push(text) - 1);
    return this.indexes.get(text) as number;
  }

  private push(depth: number, label: number): number {
    const { depths, labels, values, roles, starts, sizes } = this.data;
    labels.push(label);
    values.push(this.text(""));
    roles.push(this.text("group"));
    starts.push(0);
    sizes.push(-1);
    return depths.push(depth) - 1;
  }

  /** A field that has more than one span shows each as a part of it. */
  private makeGroup(field: number): void {
    const { depths, values, roles, starts, sizes } = this.data;
    if (field < 0 || sizes[field] < 0) return;
    const part = this.push(depths[field] + 1, roles[field]);
    for (const column of [values, roles, starts, sizes]) column[part] = column[field];
    if (this.data.texts[roles[field]] !== "value") values[field] = this.text("");
    [roles[field], sizes[field]] = [this.text("group"), -1];
  }

  /** The field at a path, which is added if it is not the latest one or one that holds that. */
  fieldAt(path: readonly Key[]): number {
    const { open } = this;
    const keys = path.length > 0 ? path : ["(value)"];
    let depth = 0;
    while (depth < keys.length && open[depth + 1]?.key === keys[depth]) depth++;
    for (open.length = depth + 1; depth < keys.length; depth++) {
      const [parent, key] = [open[depth], keys[depth]];
      this.makeGroup(parent.field);
      const isNext = key === parent.items;
      if (isNext) parent.items++;
      open.push({
        key,
        field: this.push(
          depth,
          isNext ? NEXT_ITEM : this.text(typeof key === "number" ? `[${key}]` : printable(key)),
        ),
        items: 0,
      });
    }
    return open[depth].field;
  }

  describe(field: number, value: string): void {
    this.data.values[field] = this.text(value);
  }

  add(path: readonly Key[], { role, start, end }: Span, value: string): number {
    const { depths, values, roles, starts, sizes } = this.data;
    const field = this.fieldAt(path);
    const isAlone = field === depths.length - 1 && sizes[field] < 0;
    this.makeGroup(field);
    const own = isAlone ? field : this.push(depths[field] + 1, this.text(role));
    [values[own], roles[own], starts[own], sizes[own]] = [this.text(value), this.text(role), start, end - start];
    if (role === "value") this.describe(field, value);
    return own;
  }
}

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

export function pageData({
  input: { bytes, label },
  walk,
  noteOf,
}: Inspection): [PageData, CodecError | undefined] {
  const outline = new Outline();
  const { data } = outline;
  const explained = new Uint8Array(Math.min(bytes.length, MAX_BYTES));
  /** A string table's offsets, which come before its strings. */
  const offsets = new Map<string, number>();
  let skipped = 0;
  const error = walk({
    span(span) {
      const { role, path, start, end, extent } = span;
      if (role !== "unused") explained.fill(1, start, end);
      if (data.depths.length >= MAX_FIELDS) return void skipped++;
      const { section, field, value } = noteOf(span);
      const own = outline.add(
        section ? [section, field] : role === "unused" ? [...path, "(unused)"] : path,
        span,
        value,
      );
      if (extent !== undefined) offsets.set(formatPath(path), own);
      const offset = role === "value" && offsets.size > 0 ? offsets.get(formatPath(path)) : undefined;
      if (offset !== undefined) data.targets.push([offset, start]);
    },
    turn({ path, target, case: name }) {
      if (data.depths.length >= MAX_FIELDS) return;
      if (target !== undefined) data.targets.push([outline.fieldAt(path), target]);
      if (name !== undefined) outline.describe(outline.fieldAt(path), printable(name));
    },
  });
  for (let i = data.starts.length - 1; i > 0; i--) data.starts[i] -= data.starts[i - 1];
  const leftOut = [
    ...(skipped > 0 ? [`the last ${plural(skipped, "field")}`] : []),
    ...(bytes.length > MAX_BYTES ? [`the last ${plural(bytes.length - MAX_BYTES, "byte")}`] : []),
  ];
  const page = {
    ...data,
    title: printable(label),
    size: bytes.length,
    bytes: Buffer.from(bytes.subarray(0, MAX_BYTES)).toString("base64"),
    unexplained: rangesOf(explained, 0),
    error: error && { message: printable(error.message), at: failingByte(error, bytes.length) },
    leftOut:
      leftOut.length > 0
        ? `Left out: ${leftOut.join(" and ")}. A page holds ${MAX_FIELDS} fields and ${MAX_BYTES} bytes.`
        : "",
  };
  return [page, error];
}
