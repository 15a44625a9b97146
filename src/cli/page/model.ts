/** The file and its fields, as the page needs them. A field is known by its index, and NONE is none. */

import { NEXT_ITEM, type PageData } from "../inspect/page-data.ts";

export const NONE = -1;

export class Model {
  readonly data: PageData;
  readonly bytes: Uint8Array;
  readonly count: number;
  readonly parents: Int32Array;
  /** The last field inside each, or itself. */
  readonly lasts: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** For each byte, its field, and whether nothing explains it. */
  readonly owners: Int32Array;
  readonly unexplained: Uint8Array;
  readonly targets: Map<number, number>;
  private readonly items: Int32Array;

  constructor(data: PageData) {
    const count = data.depths.length;
    const column = (): Int32Array => new Int32Array(count);
    const text = atob(data.bytes);
    this.data = data;
    this.count = count;
    this.bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) this.bytes[at] = text.charCodeAt(at);
    [this.parents, this.lasts, this.starts, this.ends, this.items] = [
      column(),
      column(),
      column(),
      column(),
      column(),
    ];
    this.owners = new Int32Array(text.length).fill(NONE);
    this.unexplained = new Uint8Array(text.length);
    this.targets = new Map(data.targets);
    for (const [start, end] of data.unexplained) this.unexplained.fill(1, start, end);
    this.link();
  }

  private link(): void {
    const { data, parents, lasts, starts, ends, owners } = this;
    const [open, items] = [[NONE], [0]];
    for (let field = 0, start = 0; field < this.count; field++) {
      const [depth, size] = [data.depths[field], data.sizes[field]];
      start += data.starts[field];
      parents[field] = open[depth];
      [open[depth + 1], items[depth + 1]] = [field, 0];
      if (data.labels[field] === NEXT_ITEM) this.items[field] = items[depth]++;
      lasts[field] = field;
      starts[field] = size < 0 ? data.size : start;
      ends[field] = size < 0 ? 0 : start + size;
      if (size === 1) owners[start] = field;
      else if (size > 1) owners.fill(field, start, start + size);
    }
    for (let field = this.count - 1; field >= 0; field--) {
      const parent = parents[field];
      if (parent === NONE) continue;
      lasts[parent] = Math.max(lasts[parent], lasts[field]);
      starts[parent] = Math.min(starts[parent], starts[field]);
      ends[parent] = Math.max(ends[parent], ends[field]);
    }
  }

  label(field: number): string {
    return this.data.texts[this.data.labels[field]] ?? `[${this.items[field]}]`;
  }

  value(field: number): string {
    return this.data.texts[this.data.values[field]];
  }

  role(field: number): string {
    return this.data.texts[this.data.roles[field]];
  }

  path(field: number): string {
    const [parent, label] = [this.parents[field], this.label(field)];
    return parent === NONE ? label : this.path(parent) + (label.startsWith("[") ? "" : ".") + label;
  }

  isGroup(field: number): boolean {
    return this.lasts[field] > field;
  }

  /** Whether a byte is part of a field. Those of a group need not lie together, and fields may overlap. */
  covers(field: number, at: number): boolean {
    if (field === NONE) return false;
    if (!this.isGroup(field)) return at >= this.starts[field] && at < this.ends[field];
    return this.owners[at] >= field && this.owners[at] <= this.lasts[field];
  }

  /** The fields whose name or value has the text, or whose path ends with it. */
  find(query: string): number[] {
    const wanted = query.toLowerCase();
    const [last] = /\[\d+]$|[^.]*$/.exec(wanted) as RegExpExecArray;
    const { texts, labels, values } = this.data;
    const has = texts.map((text) => text.toLowerCase().includes(wanted));
    const starts = texts.map((text) => last !== wanted && text.toLowerCase().startsWith(last));
    const item = /^\[\d+]$/.test(last) ? Number(last.slice(1, -1)) : NONE;
    const found: number[] = [];
    for (let field = 0; field < this.count; field++) {
      const mayEnd = labels[field] === NEXT_ITEM ? this.items[field] === item : starts[labels[field]];
      if (has[labels[field]] || has[values[field]] || (mayEnd && this.path(field).toLowerCase().includes(wanted)))
        found.push(field);
    }
    return found;
  }
}
