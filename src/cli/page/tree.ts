/** The pane of fields. */

import { colourOf, inHex } from "./bytes.ts";
import { lastWhere } from "./content.ts";
import { type Model, NONE } from "./model.ts";
import { element, Rows } from "./rows.ts";

/** A group with more fields than this starts closed, unless it is the only one at its level. */
const SMALL_GROUP = 24;

/** No row is wider. The whole of a selected value is shown below the panes. */
const LONGEST = 400;

export class Tree {
  readonly rows: Rows;
  /** The fields that are not inside a closed one. */
  shown: number[] = [];
  private readonly model: Model;
  private readonly closed: Uint8Array;

  constructor(model: Model, pane: HTMLElement, decorate: (row: HTMLElement) => void) {
    const { count, lasts, parents } = model;
    this.model = model;
    this.closed = new Uint8Array(count);
    for (let field = 0; field < count; field++) {
      const around = parents[field] === NONE ? count : lasts[parents[field]] - parents[field];
      const inside = lasts[field] - field;
      const depth = model.data.depths[field];
      const isMost = inside > 0.9 * around && depth < 2;
      const isOneOfMany = depth > 0 ? around > 40 * SMALL_GROUP : model.label(field).startsWith("[");
      this.closed[field] = Number(
        inside > 0 && !isMost && (inside > SMALL_GROUP || model.value(field) !== "" || isOneOfMany),
      );
    }
    this.rows = new Rows(pane, (row) => {
      const made = this.make(this.shown[row]);
      decorate(made);
      return made;
    });
    this.list();
  }

  private make(field: number): HTMLElement {
    const { model } = this;
    const depth = model.data.depths[field];
    const row = Object.assign(element("div", "row"), {
      id: `field-${field}`,
      role: "treeitem",
      ariaLevel: String(depth + 1),
    });
    row.dataset.field = String(field);
    row.style.paddingLeft = `${2 * depth}ch`;
    if (model.isGroup(field)) row.ariaExpanded = String(!this.closed[field]);
    const mark = model.isGroup(field)
      ? element("span", "toggle", this.closed[field] ? "▸" : "▾")
      : element("span", `swatch ${colourOf(model, field)}`);
    row.append(mark, element("span", "label", model.label(field)));
    const target = model.targets.get(field);
    if (target !== undefined) row.append(element("span", "link", `→ 0x${inHex(target)}`));
    const texts = new Set([model.value(field), this.closed[field] ? model.firstText(field) : ""]);
    row.append(element("span", "value", [...texts].filter(Boolean).join(" ").slice(0, LONGEST)));
    return row;
  }

  private list(): void {
    const { count, lasts } = this.model;
    this.shown = [];
    for (let field = 0; field < count; field = this.closed[field] ? lasts[field] + 1 : field + 1)
      this.shown.push(field);
    this.rows.resize(this.shown.length);
  }

  isClosed(field: number): boolean {
    return this.closed[field] === 1;
  }

  setClosed(field: number, closed: boolean): void {
    if (!this.model.isGroup(field)) return;
    this.closed[field] = Number(closed);
    this.list();
  }

  /** The row of a field, or of the closed one that holds it. */
  rowOf(field: number): number {
    return lastWhere(this.shown.length, (row) => this.shown[row] <= field);
  }

  /** Opens what holds a field, and scrolls to it. */
  reveal(field: number): void {
    const { parents } = this.model;
    if (this.shown[this.rowOf(field)] !== field) {
      for (let outer = parents[field]; outer !== NONE; outer = parents[outer]) this.closed[outer] = 0;
      this.list();
    }
    this.rows.reveal(this.rowOf(field));
  }
}
