/** Restates the nodes inside `bitwise` for an input that has one byte for each bit. */

import { toByteString } from "../../../../base/binary.ts";
import type { Key } from "../../../../base/error.ts";
import { describe, quote } from "../../../../base/error.ts";
import { isFields } from "../../../../base/objects.ts";
import type { BitNumber } from "../../../language/bitwise.ts";
import { bitField } from "../../../language/bitwise.ts";
import { countRange, fixedSize } from "../../../language/descriptors.ts";
import { isInBytes } from "../../../language/length.ts";
import type { ConstantSchema } from "../../../language/markers.ts";
import { constantBytes } from "../../../language/markers.ts";
import type { Node } from "../../../language/nodes.ts";
import { badSchema } from "../../../language/shape.ts";

/** What a number's step needs beyond its node. */
export type Ordered = BitNumber & {
  isLowFirst?: boolean;
  /** For an integer whose bytes are in the other order than its bits. */
  isSwapped?: boolean;
  min?: number | undefined;
  max?: number | undefined;
};

/** Whether a node means something over bits. The others count or hold whole bytes. */
const WORKS_IN_BITS: Record<Node["kind"], boolean> = {
  bitField: true,
  expGolomb: true,
  integer: true,
  enumeration: true,
  sentinels: true,
  constant: true,
  derived: true,
  computed: true,
  align: true,
  struct: true,
  array: true,
  union: true,
  when: true,
  convert: true,
  recursive: true,
  recurse: true,
  announce: false,
  bigInteger: false,
  bits: false,
  bitwise: false,
  bytes: false,
  checksum: false,
  custom: false,
  digits: false,
  eitherOrder: false,
  exact: false,
  flags: false,
  float: false,
  limit: false,
  optional: false,
  pointer: false,
  reconcile: false,
  region: false,
  slotted: false,
  stringTable: false,
  text: false,
  varint: false,
};

/** The bits of a number that is in range, in the order in which they are stored. */
export function bitsOf(node: Ordered, value: number, width: number): Uint8Array {
  const isCode = node.kind === "expGolomb";
  const number = !isCode ? value : !node.signed ? value + 1 : value > 0 ? 2 * value : 1 - 2 * value;
  const bits = new Uint8Array(isCode ? 2 * number.toString(2).length - 1 : width);
  for (let place = 0, rest = number; place < bits.length; place++, rest = Math.floor(rest / 2))
    bits[indexOf(node, place, bits.length)] = rest & 1;
  return bits;
}

/** Where the bit that is worth 2 to the power of `place` stands. */
export function indexOf({ isLowFirst, isSwapped }: Ordered, place: number, width: number): number {
  const index = isLowFirst ? place : width - 1 - place;
  return isSwapped ? width - 8 - (index & ~7) + (index & 7) : index;
}

export const rangeOf = (node: Ordered, width?: number): [number, number] => {
  const [min, max] = countRange(node.kind === "bitField" && width !== undefined ? { ...node, width } : node);
  return width === 0 ? [0, 0] : [node.min ?? min, node.max ?? max];
};

function constantBits(
  { type, value }: ConstantSchema,
  isLowFirst: boolean,
  fail: (reason: string) => never,
): string {
  const number = type as Ordered | undefined;
  if (!number) {
    const bytes =
      constantBytes({ kind: "constant", value }) ?? fail(`expected a string of bytes, found ${describe(value)}`);
    return Array.from(bytes, (byte) => toByteString(bitsOf({ ...bitField(8), isLowFirst }, byte, 8))).join("");
  }
  const [min, max] = rangeOf(number);
  const width =
    number.kind === "bitField" ? fixedSize(number) || fail("a constant needs a fixed width of 1 or more") : 0;
  if (typeof value !== "number" || value < min || value > max)
    fail(`expected an integer that its type can hold, found ${describe(value)}`);
  return toByteString(bitsOf(number, value, width));
}

/** The same schema, in which every integer is a bit field that knows its order, and every constant is its bits. */
export function inBits(whole: Node, isLowFirst: boolean, start: readonly Key[]): Node {
  function restated(node: Node, keys: readonly Key[], defined: readonly string[]): Node {
    const fail = (reason: string): never => {
      throw badSchema(keys, reason);
    };
    if (!WORKS_IN_BITS[node.kind])
      fail(`${quote(node.kind)} works on whole bytes, so it cannot be inside bitwise()`);
    if (node.kind === "recurse" && !defined.includes(node.name)) fail("a recursion cannot lead out of bitwise()");
    if (node.kind === "array" && (node.typed || "terminator" in node.length || isInBytes(node.length)))
      fail(
        'an array inside bitwise() cannot be typed, end at a terminator or be counted in bytes; use "until" or a count',
      );
    if (node.kind === "bitField") return { ...node, isLowFirst } as Ordered;
    if (node.kind === "integer") {
      const { kind: _kind, bits, endian, ...rest } = node;
      return {
        ...rest,
        kind: "bitField",
        width: bits,
        isLowFirst,
        isSwapped: isLowFirst !== (endian === "little"),
      } as Ordered;
    }
    const names = node.kind === "recursive" ? [...defined, node.name] : defined;
    const copy = mapParts(node, (part, key) => restated(part, key === undefined ? keys : [...keys, key], names));
    return copy.kind === "constant" ? { kind: "constant", value: constantBits(copy, isLowFirst, fail) } : copy;
  }
  return restated(whole, start, []);
}

const isNode = (data: unknown): data is Node => isFields(data) && typeof data.kind === "string";

/** A node with each node directly inside it replaced, also those that only say how a number is stored. */
function mapParts(node: Node, change: (part: Node, key?: Key) => Node): Node {
  const mapped = (data: unknown, key?: Key): unknown => {
    if (isNode(data)) return change(data, key);
    if (Array.isArray(data)) return data.map((item) => mapped(item));
    if (!isFields(data)) return data;
    return Object.fromEntries(
      Object.entries(data).map(([name, part]) => [name, mapped(part, data.name as Key | undefined)]),
    );
  };
  return Object.fromEntries(
    Object.entries(node).map(([key, part]) => [key, mapped(part, key === "item" ? key : undefined)]),
  ) as unknown as Node;
}
