import { concat, copy, fromByteString, matches, toByteString } from "../base/binary.ts";
import { fixedSize } from "../engine/language/descriptors.ts";
import { declaredRange } from "../engine/language/integers.ts";
import { BYTE, type Length, terminatorBytes, type Unit } from "../engine/language/length.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import { type Encoding, unitOf } from "../engine/language/text.ts";
import type { NumberNode, Translated } from "./backend.ts";
import { inRange, number } from "./numbers.ts";
import { type Place, refuse, type Session } from "./session.ts";

/**
 * Puts a length round some content. `content` is given the way to ask for its count, in units of `scale`
 * bytes or in items. `counted` gives that count on encode, from the value and the bytes that it took.
 */
export function withLength<T>(
  length: Length,
  unit: Unit,
  session: Session<T>,
  place: Place,
  content: (count: () => number) => Translated<T>,
  counted: (value: never, size: number) => number,
): Translated<T> {
  const { backend } = session;
  const formula = "count" in length ? session.formula(length.count, place) : undefined;
  // The vocabulary admits no other prefix.
  const prefixNode = "prefix" in length ? (length.prefix as NumberNode) : undefined;
  const prefix = prefixNode && number(prefixNode, session, place);
  const terminator = "terminator" in length ? terminatorBytes(length.terminator, unit) : new Uint8Array(0);

  let count = 0;
  const measure = (): void => {
    if (formula) count = formula.evaluate();
    else if ("rest" in length) count = session.left;
    else {
      for (count = 0; !matches(session.at.ahead, count, terminator); count += unit.size) {
        if (count >= session.left) refuse("a terminator", undefined);
      }
    }
  };
  const keep = (raw: number | bigint): void => {
    count = Number(raw);
  };
  const head = prefix ? backend.map(prefix.type, keep) : session.probe(measure);
  const inner = content(() => count);
  return {
    type: session.only(1, [head, inner.type, backend.buffer(() => terminator.length)]),
    lower(value) {
      if (prefixNode) session.at.offset += fixedSize(prefixNode) as number;
      const start = session.at.offset;
      const lowered = inner.lower(value);
      const actual = counted(value, session.at.offset - start);
      formula?.solve(actual);
      session.at.offset += terminator.length;
      return [
        prefixNode?.kind === "integer" ? inRange(actual, declaredRange(prefixNode)) : undefined,
        lowered,
        terminator,
      ];
    },
  };
}

function toText(encoding: Encoding, bytes: Uint8Array): string {
  if (encoding === "bytes" || encoding === "ascii") return toByteString(bytes);
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
}

export function fromText(encoding: Encoding, text: string): Uint8Array {
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  const unit = unitOf(encoding);
  if (unit.size === 2) return concat(text.split("").map((each) => terminatorBytes(each.charCodeAt(0), unit)));
  return /[^\0-\xff]/.test(text) ? refuse("characters up to 0xFF", text) : fromByteString(text);
}

export function textOrBytes<T>(node: NodeOf<"text" | "bytes">, session: Session<T>, place: Place): Translated<T> {
  const { length } = node;
  const unit = node.kind === "text" ? unitOf(node.encoding) : BYTE;
  const scale = ("count" in length || "prefix" in length) && length.unit !== "bytes" ? unit.size : 1;
  const content = (count: () => number): Translated<T> => ({
    type: session.backend.map(
      session.backend.buffer(() => count() * scale),
      (bytes: Uint8Array) => (node.kind === "text" ? toText(node.encoding, bytes) : copy(bytes)),
    ),
    lower(value: string & Uint8Array) {
      const bytes = node.kind === "text" ? fromText(node.encoding, value) : value;
      session.at.offset += bytes.length;
      return bytes;
    },
  });
  return withLength(length, unit, session, place, content, (_value, size) => size / scale);
}
