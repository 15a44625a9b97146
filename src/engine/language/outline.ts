/** What can be told of a node without its surroundings. */

import { bitsSize } from "./bits.ts";
import { checksumType } from "./checksum.ts";
import { constantBytes } from "./markers.ts";
import type { Node } from "./nodes.ts";
import { isStored } from "./pointer.ts";

/** The size of a node, where that plainly never varies. */
export function fixedSize(node: Node): number | undefined {
  switch (node.kind) {
    case "integer":
    case "float":
      return node.bits / 8;
    case "bigInteger":
      return 8;
    case "checksum":
      return fixedSize(checksumType(node));
    case "computed":
    case "announce":
      return 0;
    case "bits":
      return bitsSize(node);
    case "constant":
      return constantBytes(node)?.length;
    case "enumeration":
    case "sentinels":
    case "flags":
    case "derived":
    case "convert":
    case "limit":
      return fixedSize(node.type);
    case "pointer":
      return isStored(node.offset) ? fixedSize(node.offset) : 0;
    case "struct": {
      const size = node.fields.reduce((sum, field) => sum + (fixedSize(field.type) ?? Number.NaN), 0);
      return Number.isNaN(size) ? undefined : size;
    }
    case "digits":
    case "bytes":
    case "text":
    case "array":
    case "region": {
      const { length } = node;
      if (!("count" in length) || typeof length.count !== "number") return undefined;
      if (length.unit === "bytes") return length.count;
      if (node.kind === "array" && node.takes !== undefined) return undefined;
      const each =
        node.kind === "array"
          ? fixedSize(node.item)
          : node.kind === "text" && node.encoding.startsWith("utf-16")
            ? 2
            : 1;
      return each === undefined ? undefined : each * length.count;
    }
    default:
      return undefined;
  }
}

export interface Magic {
  at: number;
  bytes: Uint8Array;
}

/** A node's first constant, if that is at a fixed distance from its start. */
export function firstConstant(node: Node): Magic | undefined {
  if (node.kind === "constant") {
    const bytes = constantBytes(node);
    return bytes && { at: 0, bytes };
  }
  if (node.kind === "limit" || node.kind === "exact" || (node.kind === "region" && !("prefix" in node.length)))
    return firstConstant(node.type);
  let at = 0;
  for (const { type } of node.kind === "struct" ? node.fields : []) {
    const magic = firstConstant(type);
    if (magic) return { at: at + magic.at, bytes: magic.bytes };
    const size = fixedSize(type);
    if (size === undefined) break;
    at += size;
  }
  return undefined;
}

/** The nodes directly inside a node, leaving out those that only say how a number is stored. */
export function childrenOf(node: Node): Node[] {
  if (node.kind === "struct") return node.fields.map((field) => field.type);
  if (node.kind === "union") return node.cases.map((each) => each.type);
  if (node.kind === "when" && node.otherwise) return [node.type, node.otherwise];
  if ("item" in node) return [node.item];
  return "type" in node && node.type && !isLeaf(node) ? [node.type] : [];
}

function isLeaf({ kind }: Node): boolean {
  return ["enumeration", "sentinels", "flags", "constant", "derived", "checksum"].includes(kind);
}

export function nodesIn(node: Node): Node[] {
  return [node, ...childrenOf(node).flatMap(nodesIn)];
}

const OBJECTS: readonly Node["kind"][] = [
  "bits",
  "flags",
  "bytes",
  "text",
  "array",
  "slotted",
  "stringTable",
  "convert",
];

/** The most objects and strings that one read of a node makes, apart from items and pointers' targets. */
export function weightOf(node: Node): number {
  if (OBJECTS.includes(node.kind)) return 1;
  const weights = node.kind === "pointer" ? [] : childrenOf(node).map(weightOf);
  return node.kind === "struct" ? weights.reduce((a, b) => a + b, 1) : Math.max(0, ...weights);
}

/** The nodes that may give a node its value. */
export function sourcesOf(node: Node): Node[] {
  const passesOn = ["when", "optional", "region", "limit", "pointer", "recursive", "exact"].includes(node.kind);
  return [node, ...(passesOn ? childrenOf(node).flatMap(sourcesOf) : [])];
}
