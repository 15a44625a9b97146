/** The table of descriptors, and the questions that it answers about any node. */

import { arrayDescriptor } from "./array.ts";
import { bitsDescriptor, flagsDescriptor } from "./bits.ts";
import { bitFieldDescriptor, bitwiseDescriptor, expGolombDescriptor } from "./bitwise.ts";
import { checksumDescriptor } from "./checksum.ts";
import { computedDescriptor } from "./computed.ts";
import { optionalDescriptor, whenDescriptor } from "./conditional.ts";
import { convertDescriptor } from "./convert.ts";
import { customDescriptor } from "./custom.ts";
import { derivedDescriptor } from "./derived.ts";
import type { Descriptor, Domain, IntegerFormat, Magic, Queries } from "./descriptor.ts";
import { digitsDescriptor } from "./digits.ts";
import { eitherOrderDescriptor } from "./either-order.ts";
import { exactDescriptor } from "./exact.ts";
import { floatDescriptor } from "./float.ts";
import { alignDescriptor, announceDescriptor, constantDescriptor } from "./markers.ts";
import { enumerationDescriptor, sentinelsDescriptor } from "./named.ts";
import type { Node, NodeOf } from "./nodes.ts";
import type { StoredCount } from "./numbers.ts";
import { bigIntegerDescriptor, integerDescriptor } from "./numbers.ts";
import { pointerDescriptor, slottedDescriptor } from "./pointer.ts";
import { reconcileDescriptor } from "./reconcile.ts";
import { recurseDescriptor, recursiveDescriptor } from "./recursive.ts";
import { limitDescriptor, regionDescriptor } from "./region.ts";
import { stringTableDescriptor } from "./string-table.ts";
import { structDescriptor } from "./struct.ts";
import { bytesDescriptor, textDescriptor } from "./text.ts";
import { unionDescriptor } from "./union.ts";
import { varintDescriptor } from "./varint.ts";

export const DESCRIPTORS: { readonly [K in Node["kind"]]: Descriptor<NodeOf<K>> } = {
  integer: integerDescriptor,
  bigInteger: bigIntegerDescriptor,
  float: floatDescriptor,
  varint: varintDescriptor,
  digits: digitsDescriptor,
  enumeration: enumerationDescriptor,
  sentinels: sentinelsDescriptor,
  flags: flagsDescriptor,
  bits: bitsDescriptor,
  constant: constantDescriptor,
  align: alignDescriptor,
  announce: announceDescriptor,
  derived: derivedDescriptor,
  checksum: checksumDescriptor,
  bytes: bytesDescriptor,
  text: textDescriptor,
  array: arrayDescriptor,
  struct: structDescriptor,
  union: unionDescriptor,
  eitherOrder: eitherOrderDescriptor,
  when: whenDescriptor,
  optional: optionalDescriptor,
  region: regionDescriptor,
  limit: limitDescriptor,
  pointer: pointerDescriptor,
  slotted: slottedDescriptor,
  stringTable: stringTableDescriptor,
  recursive: recursiveDescriptor,
  recurse: recurseDescriptor,
  computed: computedDescriptor,
  convert: convertDescriptor,
  reconcile: reconcileDescriptor,
  exact: exactDescriptor,
  bitwise: bitwiseDescriptor,
  bitField: bitFieldDescriptor,
  expGolomb: expGolombDescriptor,
  custom: customDescriptor,
};

const QUERIES: Queries = { fixedSize, firstConstant, domainOf, integerFormatOf };

export const descriptorOf = (node: Node): Descriptor<Node> => DESCRIPTORS[node.kind] as Descriptor<Node>;

export const childrenOf = (node: Node): readonly Node[] => descriptorOf(node).children(node);

/** A node and all those inside it. */
export function nodesIn(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

/** The nodes that may give a node its value. */
export function sourcesOf(node: Node): Node[] {
  return [node, ...(descriptorOf(node).wraps ? childrenOf(node).flatMap(sourcesOf) : [])];
}

/** Whether a node's value may be undefined, because it comes from a choice or from a recursion. */
export function mayLackValue(node: Node): boolean {
  return sourcesOf(node).some((source) => descriptorOf(source).wraps === "choice" || source.kind === "recurse");
}

/** Whether the encoder can be sure of a node without reading its bytes back. */
export const isCertain = (node: Node): boolean => descriptorOf(node).isCertain?.(node, QUERIES) ?? false;

/** The size of a node, where that plainly never varies. */
export function fixedSize(node: Node): number | undefined {
  return descriptorOf(node).fixedSize(node, QUERIES);
}

/** A node's first constant, if that is at a fixed distance from its start. */
export function firstConstant(node: Node): Magic | undefined {
  return descriptorOf(node).firstConstant?.(node, QUERIES);
}

/** How a node stores an integer. Every node that can be a count has an answer. */
export function integerFormatOf(node: StoredCount): IntegerFormat;
export function integerFormatOf(node: Node): IntegerFormat | undefined;
export function integerFormatOf(node: Node): IntegerFormat | undefined {
  return descriptorOf(node).integer?.(node, QUERIES);
}

/** The values of a count that a double can hold. */
export const countRange = (node: StoredCount): [number, number] => integerFormatOf(node).range;

/** The values that a node can have; undefined where that cannot be told. */
export function domainOf(node: Node): Domain | undefined {
  const { domain } = descriptorOf(node);
  if (domain) return domain(node, QUERIES);
  const integer = integerFormatOf(node);
  return integer && { named: [], range: integer.bigRange ?? integer.range };
}

/** The most objects and strings that one read of a node makes, apart from items and pointers' targets. */
export function weightOf(node: Node): number {
  const { allocates, wraps, fields } = descriptorOf(node);
  if (allocates) return 1;
  const weights = wraps === "jump" ? [] : childrenOf(node).map(weightOf);
  return fields === "own" ? weights.reduce((a, b) => a + b, 1) : Math.max(0, ...weights);
}
