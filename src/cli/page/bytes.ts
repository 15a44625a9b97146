/** The pane of bytes. */

import { type Model, NONE } from "./model.ts";
import { element, Rows } from "./rows.ts";

export const PER_ROW = 16;
const COLOURS = 6;

export const inHex = (number: number, digits = 2): string => number.toString(16).padStart(digits, "0");

/** Neighbours differ, and bytes that say nothing of their own look alike wherever they are. */
export function colourOf(model: Model, field: number): string {
  const role = model.role(field);
  return ["value", "count", "offset"].includes(role) ? `colour-${field % COLOURS}` : `role-${role}`;
}

export function bytesPane(model: Model, pane: HTMLElement, decorate: (cell: HTMLElement) => void): Rows {
  const { bytes, owners, unexplained, data } = model;
  const digits = Math.max(4, inHex(bytes.length).length);
  // A file that is cut short fails at a byte that it does not have.
  const size = bytes.length + (data.error?.at === bytes.length ? 1 : 0);

  function cell(at: number, text: string, isNumber: boolean): HTMLElement {
    const look =
      at === data.error?.at
        ? "failing"
        : unexplained[at]
          ? "unexplained"
          : (owners[at] ?? NONE) === NONE
            ? ""
            : colourOf(model, owners[at]);
    const made = element("span", `cell ${look}`, text);
    made.dataset.at = String(at);
    if (isNumber) Object.assign(made, { id: `byte-${at}`, role: "gridcell" });
    decorate(made);
    return made;
  }

  const rows = new Rows(pane, (row) => {
    const [numbers, letters] = [element("span", "numbers"), element("span", "letters")];
    letters.ariaHidden = "true";
    for (let at = row * PER_ROW; at < Math.min(size, (row + 1) * PER_ROW); at++) {
      numbers.append(cell(at, at < bytes.length ? inHex(bytes[at]) : "--", true));
      letters.append(cell(at, bytes[at] >= 0x20 && bytes[at] < 0x7f ? String.fromCharCode(bytes[at]) : "·", false));
    }
    const line = Object.assign(element("div", "row"), { role: "row" });
    line.append(element("span", "offset", inHex(row * PER_ROW, digits)), numbers, letters);
    return line;
  });
  rows.resize(Math.ceil(size / PER_ROW));
  return rows;
}
