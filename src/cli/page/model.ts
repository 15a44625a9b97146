/** The file and its fields, as the page needs them. A field is known by its index, and NONE is none. */

import { NEXT_ITEM, type PageData, PER_ROW } from "../inspect/page-data.ts";
import { Content, lastWhere } from "./content.ts";

export const NONE = -1;

type Range = [start: number, end: number];

const isIn = (ranges: readonly Range[], at: number): boolean =>
  at < ranges[lastWhere(ranges.length, (i) => ranges[i][0] <= at)]?.[1];

export class Model {
  readonly data: PageData;
  readonly content: Content;
  readonly count: number;
  readonly parents: Int32Array;
  /** The last field inside each, or itself. */
  readonly lasts: Int32Array;
  readonly targets: Map<number, number>;
  private readonly items: Int32Array;
  private readonly starts: Float64Array;
  /** For each place, the last field that has it. */
  private readonly owners: Int32Array;
  private readonly ranges = new Map<number, Range[]>();

  constructor(data: PageData) {
    const count = data.depths.length;
    const column = (): Int32Array => new Int32Array(count);
    this.data = data;
    this.count = count;
    this.content = new Content(data);
    [this.parents, this.lasts, this.items, this.starts] = [column(), column(), column(), new Float64Array(count)];
    this.owners = new Int32Array(this.content.text.length).fill(NONE);
    // Of the pointers that name one field, the first counts.
    this.targets = new Map([...data.targets].reverse());
    this.link();
  }

  private link(): void {
    const { data, parents, lasts, owners, content } = this;
    const [open, items] = [[NONE], [0]];
    for (let field = 0, start = 0; field < this.count; field++) {
      const [depth, size] = [data.depths[field], data.sizes[field]];
      start += data.starts[field];
      parents[field] = open[depth];
      [open[depth + 1], items[depth + 1]] = [field, 0];
      if (data.labels[field] === NEXT_ITEM) this.items[field] = items[depth]++;
      lasts[field] = field;
      this.starts[field] = start;
      if (size > 0) owners.fill(field, content.placeOf(start), content.placeOf(start + size - 1) + 1);
    }
    for (let field = this.count - 1; field >= 0; field--)
      if (parents[field] !== NONE) lasts[parents[field]] = Math.max(lasts[parents[field]], lasts[field]);
  }

  /** The bytes that a field has, in order. Those of a group need not lie together, and its fields may overlap. */
  rangesOf(field: number): Range[] {
    const known = this.ranges.get(field);
    if (known || field === NONE) return known ?? [];
    const [all, joined]: Range[][] = [[], []];
    for (let each = field; each <= this.lasts[field]; each++)
      if (this.data.sizes[each] > 0) all.push([this.starts[each], this.starts[each] + this.data.sizes[each]]);
    for (const range of all.sort((a, b) => a[0] - b[0])) {
      const last = joined.at(-1);
      if (last && range[0] <= last[1]) last[1] = Math.max(last[1], range[1]);
      else joined.push(range);
    }
    this.ranges.set(field, joined);
    return joined;
  }

  ownerOf(at: number): number {
    const place = this.content.placeOf(at);
    return this.content.gaps.has(Math.floor(place / PER_ROW)) ? NONE : (this.owners[place] ?? NONE);
  }

  isUnexplained(at: number): boolean {
    return isIn(this.data.unexplained, at);
  }

  /** The first text inside a group, which is mostly its name. */
  firstText(field: number): string {
    const { textFields } = this.data;
    const first = textFields[lastWhere(textFields.length, (i) => textFields[i] < field) + 1];
    return first <= this.lasts[field] ? this.value(first) : "";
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

  covers(field: number, at: number): boolean {
    return isIn(this.rangesOf(field), at);
  }

  aliasOf(query: string): string | undefined {
    const { aliases } = this.data;
    return Object.hasOwn(aliases, query.toLowerCase()) ? aliases[query.toLowerCase()] : undefined;
  }

  /** The fields whose name or value has the text, or whose path ends with it. */
  find(query: string): number[] {
    const wanted = query.toLowerCase();
    const [last] = /\[\d+]$|[^.\]]*$/.exec(wanted) as RegExpExecArray;
    const { texts, labels, values } = this.data;
    const has = texts.map((text) => text.toLowerCase().includes(wanted));
    const starts = texts.map((text) => last !== wanted && text.toLowerCase().startsWith(last));
    const item = /^\[\d+]$/.test(last) ? Number(last.slice(1, -1)) : NONE;
    const alias = this.aliasOf(wanted);
    const found: number[] = [];
    for (let field = 0; field < this.count; field++) {
      const mayEnd = labels[field] === NEXT_ITEM ? this.items[field] === item : starts[labels[field]];
      if (
        (alias && texts[labels[field]] === alias) ||
        has[labels[field]] ||
        has[values[field]] ||
        (mayEnd && this.path(field).toLowerCase().includes(wanted))
      )
        found.push(field);
    }
    return found;
  }
}
