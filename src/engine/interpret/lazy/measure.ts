/** Finds where a lazy part ends, as far as that can be told without reading its content. */

import type { Reader } from "../../io/reader.ts";
import { MORE, NONE, WAIT } from "../../io/reader.ts";
import { isInBytes, mayEndEarly } from "../../language/length.ts";
import type { Node } from "../../language/nodes.ts";
import { unitOf } from "../../language/text.ts";
import { countOf } from "../nodes/sequences/extent.ts";
import type { Context } from "../prepare/context.ts";
import type { Step } from "../prepare/step.ts";

export interface Measure {
  /** Where the content starts, after any prefix. */
  readonly start: number;
  readonly end: number | undefined;
  /** The number of items in an array. */
  readonly count: number | undefined;
}

/** Leaves the reader where it was. */
export type Measurer = (reader: Reader) => Measure | typeof MORE;

/** The bytes that are left in the region or the input, if that is known without waiting for them. */
function knownRest(reader: Reader): number | undefined {
  const { bound, looseBound, opening } = reader;
  return opening?.size !== undefined || (bound !== NONE && bound !== looseBound) ? reader.remaining() : undefined;
}

/** `item` is the step of an array's item. */
export function measurerOf(step: Step, node: Node, context: Context, item?: Step): Measurer {
  const length = "length" in node && node.kind !== "digits" && !mayEndEarly(node.length) ? node.length : undefined;
  const countIn = (size: number | undefined): number | undefined =>
    size !== undefined && item?.size && size % item.size === 0 ? size / item.size : undefined;
  const sized = (start: number, size: number | undefined, count = countIn(size)): Measure => ({
    start,
    end: size === undefined ? undefined : start + size,
    count,
  });
  if (!length || "until" in length || "terminator" in length) return ({ offset }) => sized(offset, step.size);
  if ("rest" in length) return (reader) => sized(reader.offset, knownRest(reader));

  const count = countOf(length, context);
  const counted = item && !isInBytes(length) ? item : undefined;
  const unit = counted ? counted.size : node.kind === "text" && !isInBytes(length) ? unitOf(node.encoding).size : 1;
  return (reader) => {
    const { pos } = reader;
    const number = count.read(reader);
    const start = reader.offset;
    if (number !== WAIT) reader.admit(number * (unit ?? counted?.min ?? 0), true);
    reader.pos = pos;
    return number === WAIT ? MORE : sized(start, unit === undefined ? undefined : number * unit, counted && number);
  };
}
