/** What to say of each span, in the dump and on the page. */

import { type CodecError, formatPath, plural, quote } from "../../base/error.ts";
import { toJson } from "../../base/json.ts";
import { isBytes, type TypedArray, typedArrayName } from "../../base/typed-arrays.ts";
import type { Listener, Span } from "../../engine/api.ts";
import { walker } from "../../engine/checked.ts";
import { printable } from "../../formats/text.ts";
import type { Input } from "../input.ts";
import type { OtherFormat } from "../schema-file.ts";

/** Neighbours that are `dull` in the same way share one row of the dump. */
export interface Note {
  section: string;
  field: string;
  value: string;
  dull?: boolean;
}

/** A file, and the way to go through it as often as is needed. */
export interface Inspection {
  input: Input;
  walk(listener: Listener): CodecError | undefined;
  noteOf(span: Span): Note;
}

/** The bytes are shown anyway, so a long text is not shown whole. */
const LONGEST = 400;

function shown({ role, value, node, start, end }: Span): string {
  if (value === undefined) return "";
  if (ArrayBuffer.isView(value))
    return isBytes(value)
      ? plural(value.length, "byte")
      : `${typedArrayName(value)} of ${(value as TypedArray).length}`;
  if (role === "magic" && node)
    return `0x${BigInt.asUintN(8 * (end - start), BigInt(value as number))
      .toString(16)
      .padStart(2 * (end - start), "0")}`;
  if (typeof value === "string")
    return (
      printable(quote(value.slice(0, LONGEST))) + (value.length > LONGEST ? `... (${value.length} characters)` : "")
    );
  return typeof value === "object" ? printable(JSON.stringify(toJson(value))) : String(value);
}

export function schemaInspection(input: Input, { schema, options }: OtherFormat): Inspection {
  const walk = walker(schema, options);
  return {
    input,
    walk: (listener) => walk(input.bytes, listener),
    noteOf: (span) => ({
      section: "",
      field: printable(formatPath(span.path)),
      value: span.role === "value" ? shown(span) : `${shown(span)} (${span.role})`.trim(),
    }),
  };
}

/** A field that is cut short starts well, so the failing byte is the first one missing. */
export function failingByte(error: CodecError | undefined, size: number): number {
  return error?.reason.endsWith("the end of the input") ? size : Math.min(error?.offset ?? -1, size);
}
