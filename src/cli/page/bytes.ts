/** The pane of bytes. */

import { PER_ROW } from "../inspect/page-data.ts";
import { type Model, NONE } from "./model.ts";
import { element, Rows } from "./rows.ts";

const COLOURS = 6;

export const inHex = (number: number, digits = 2): string => number.toString(16).padStart(digits, "0");

/** Neighbours differ, and bytes that say nothing of their own look alike wherever they are. */
export function colourOf(model: Model, field: number): string {
  const role = model.role(field);
  return ["value", "count", "offset"].includes(role) ? `colour-${field % COLOURS}` : `role-${role}`;
}

export function bytesPane(model: Model, pane: HTMLElement, decorate: (cell: HTMLElement) => void): Rows {
  const { content, data } = model;
  const digits = Math.max(4, inHex(data.size).length);
  // A file that is cut short fails at a byte that it does not have.
  const size = data.size + (data.error?.at === data.size ? 1 : 0);

  function cell(at: number, text: string, isNumber: boolean): HTMLElement {
    const owner = model.ownerOf(at);
    const look =
      at === data.error?.at
        ? "failing"
        : model.isUnexplained(at)
          ? "unexplained"
          : owner === NONE
            ? ""
            : colourOf(model, owner);
    const made = element("span", `cell ${look}`, text);
    made.dataset.at = String(at);
    if (isNumber) Object.assign(made, { id: `byte-${at}`, role: "gridcell" });
    decorate(made);
    return made;
  }

  const rows = new Rows(pane, (row) => {
    const [line, start] = [Object.assign(element("div", "row"), { role: "row" }), content.starts[row]];
    line.append(element("span", "offset", inHex(start, digits)));
    if (content.gaps.has(row)) {
      line.append(
        element("span", "offset", `${(content.starts[row + 1] ?? data.size) - start} bytes are left out`),
      );
      return line;
    }
    const [numbers, letters] = [element("span", "numbers"), element("span", "letters")];
    letters.ariaHidden = "true";
    for (let at = start; at < Math.min(size, start + PER_ROW); at++) {
      const character = content.text[row * PER_ROW + at - start];
      numbers.append(cell(at, character ? inHex(character.charCodeAt(0)) : "--", true));
      letters.append(cell(at, character >= " " && character <= "~" ? character : "·", false));
    }
    line.append(numbers, letters);
    return line;
  });
  rows.resize(content.starts.length);
  return rows;
}
