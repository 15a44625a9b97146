/** What to say of each span, in the dump and on the page. */

import { CodecError, formatPath, type Key, plural, quote } from "../../base/error.ts";
import { toJson } from "../../base/json.ts";
import { isBytes, type TypedArray, typedArrayName } from "../../base/typed-arrays.ts";
import type { Listener, Span, Turn } from "../../engine/api.ts";
import { walker } from "../../engine/checked.ts";
import { nodesIn, sourcesOf } from "../../engine/language/descriptors.ts";
import type { Expression } from "../../engine/language/expression.ts";
import { namesIn } from "../../engine/language/expression.ts";
import type { Node } from "../../engine/language/nodes.ts";
import { isFromEnd, isStored } from "../../engine/language/pointer.ts";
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
  /** A text is cut after `longest` characters. */
  noteOf(span: Span, longest?: number): Note;
  /** For each other name that a search should take, the field's label. */
  aliases?: Record<string, string>;
}

/** The bytes are shown anyway, so a long text is not shown whole. */
const LONGEST = 400;

function shown({ role, value, node, start, end }: Span, longest = LONGEST): string {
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
      printable(quote(value.slice(0, longest))) + (value.length > longest ? `... (${value.length} characters)` : "")
    );
  return typeof value === "object" ? printable(JSON.stringify(toJson(value))) : String(value);
}

/** A trace calls every derived field a count. This says which of them are something else, by their names. */
function otherRoles(schema: Node): Map<Key, string> {
  const nodes = nodesIn(schema);
  const namesOf = (expressions: Expression[]): string[] =>
    expressions.flatMap(namesIn).map((name) => name.replace(/.*\./, ""));
  const offsets = namesOf(
    nodes.flatMap((node) =>
      node.kind === "pointer" && !isStored(node.offset) && !isFromEnd(node.offset) ? [node.offset] : [],
    ),
  );
  const counts = namesOf(
    nodes.flatMap((node): Expression[] => {
      if (node.kind === "stringTable") return [node.size, node.tally ?? 0, ...node.lists.map(({ count }) => count)];
      const sized = "length" in node ? node.length : node;
      return "count" in sized ? [sized.count] : [];
    }),
  );
  const fields = nodes.flatMap((node) => (node.kind === "struct" ? node.fields : []));
  const others = fields.filter(
    ({ name, type }) => sourcesOf(type).some(({ kind }) => kind === "derived") && !counts.includes(name),
  );
  return new Map(others.map(({ name }) => [name, offsets.includes(name) ? "offset" : "derived"]));
}

/** An offset that leads out of the input is noticed at its pointer, which may be far from the field that holds it. */
function blamed(
  error: CodecError,
  { path, sources = [] }: Turn,
  walk: (listener: Listener) => unknown,
): CodecError {
  if (error.code !== "bad-offset" || error.path !== formatPath(path) || sources.length === 0) return error;
  const [source] = sources.map(formatPath);
  let offset: number | undefined;
  walk({
    span(span) {
      if (span.end > span.start && span.path.length === sources[0].length && formatPath(span.path) === source)
        offset = span.start;
    },
    turn() {},
  });
  const reason = `${error.reason}, as the offset of ${error.path}`;
  return offset === undefined ? error : new CodecError(error.code, reason, { path: source, offset });
}

export function schemaInspection(input: Input, { schema, options }: OtherFormat): Inspection {
  const [walk, roles] = [walker(schema, options), otherRoles(schema)];
  return {
    input,
    walk(listener) {
      let jump: Turn | undefined;
      const turn = (each: Turn): void => {
        if (each.target !== undefined) jump = each;
        listener.turn(each);
      };
      const error = walk(input.bytes, { ...listener, turn });
      return error && jump ? blamed(error, jump, (other) => walk(input.bytes, other)) : error;
    },
    noteOf(span, longest) {
      const role = (span.role === "count" && roles.get(span.path.at(-1) ?? "")) || span.role;
      const value = shown(span, longest);
      return {
        section: "",
        field: printable(formatPath(span.path)),
        value: role === "value" ? value : `${value} (${role})`.trim(),
      };
    },
  };
}

/** A field that is cut short starts well, so the failing byte is the first one missing. */
export function failingByte(error: CodecError | undefined, size: number): number {
  return error?.reason.endsWith("the end of the input") ? size : Math.min(error?.offset ?? -1, size);
}
