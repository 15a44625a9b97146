/** Gathers a trace's spans into the page's tree of fields. */

import type { Key } from "../../base/error.ts";
import type { Span } from "../../engine/api.ts";
import { printable } from "../../formats/text.ts";
import { NEXT_ITEM, type PageData } from "./page-data.ts";

export class Outline {
  readonly data: Omit<PageData, "title" | "size" | "pieces" | "unexplained" | "leftOut" | "aliases"> = {
    texts: [],
    depths: [],
    labels: [],
    values: [],
    roles: [],
    starts: [],
    sizes: [],
    targets: [],
    textFields: [],
  };
  private readonly indexes = new Map<string, number>();
  private readonly children = new Map<number, { fields: Map<Key, number>; next: number; items: number }>();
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

  /** The field at a path, wherever it is in the tree. Undefined if there is none. */
  earlier(path: readonly Key[]): number | undefined {
    const depth = this.open.findIndex(({ key }, i) => i > 0 && key !== path[i - 1]);
    const shared = depth < 0 ? Math.min(this.open.length - 1, path.length) : depth - 1;
    let field: number | undefined = this.open[shared].field;
    for (const key of path.slice(shared)) field = field === undefined ? field : this.childrenOf(field).get(key);
    return field;
  }

  /** A large field keeps its table, which is brought up to date as the field grows. */
  private childrenOf(parent: number): Map<Key, number> {
    const { depths, labels, texts } = this.data;
    const known = this.children.get(parent) ?? { fields: new Map(), next: parent + 1, items: 0 };
    const depth = (depths[parent] ?? -1) + 1;
    for (; depths[known.next] >= depth; known.next++) {
      const label = labels[known.next];
      if (depths[known.next] === depth)
        known.fields.set(label === NEXT_ITEM ? known.items++ : texts[label], known.next);
    }
    if (known.next - parent > 100) this.children.set(parent, known);
    return known.fields;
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
