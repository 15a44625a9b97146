/** JSON in ASCII, so that no byte can act on a terminal or be changed by an editor. */

import { hex } from "../base/binary.ts";
import { jsonKey, toJson } from "../base/json.ts";
import { isPlainFields } from "../base/objects.ts";
import { isBytes, type TypedArray, typedArrayName } from "../base/typed-arrays.ts";
import type { Printer } from "./output.ts";

export function inAscii(json: string): string {
  return json.replace(
    /[\x7f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function asJson(value: unknown): string {
  return `${inAscii(JSON.stringify(value, null, 2))}\n`;
}

const PIECE = 1 << 15;

/** Prints what `asJson(toJson(value))` would give, without ever holding that. Returns how many JSON values that is. */
export function printValue(whole: unknown, { add }: Printer, margin: string): number {
  let values = 0;

  function list(
    open: string,
    close: string,
    indent: string,
    count: number,
    item: (i: number, indent: string) => void,
  ): void {
    values += 1 + count;
    for (let i = 0; i < count; i++) {
      add(`${i === 0 ? open : ","}\n${indent}  `);
      item(i, `${indent}  `);
    }
    add(count === 0 ? open + close : `\n${indent}${close}`);
  }

  function inPieces(size: number, piece: (start: number, end: number) => string): void {
    add('"');
    for (let at = 0; at < size; at += PIECE) add(piece(at, at + PIECE));
    add('"');
  }

  function visit(value: unknown, indent: string): void {
    const typed = typedArrayName(value);
    const wrapped = (key: string, content: (inner: string) => void): void =>
      list("{", "}", indent, 1, (_, inner) => {
        add(`"${key}": `);
        content(inner);
      });
    const items = (all: ArrayLike<unknown>, outer: string): void =>
      list("[", "]", outer, all.length, (i, inner) => visit(all[i], inner));

    if (typeof value === "string")
      inPieces(value.length, (start, end) => inAscii(JSON.stringify(value.slice(start, end)).slice(1, -1)));
    else if (isBytes(value))
      wrapped("$bytes", () => inPieces(value.length, (start, end) => hex(value.subarray(start, end), "")));
    else if (typed) wrapped(`$${typed}`, (inner) => items(value as TypedArray, inner));
    else if (Array.isArray(value)) items(value, indent);
    else if (isPlainFields(value)) {
      const keys = Object.keys(value);
      list("{", "}", indent, keys.length, (i, inner) => {
        add(`${inAscii(JSON.stringify(jsonKey(keys[i])))}: `);
        visit(value[keys[i]], inner);
      });
    } else add(asJson(toJson(value)).trimEnd().replaceAll("\n", `\n${indent}`));
  }

  visit(whole, margin);
  return values;
}
