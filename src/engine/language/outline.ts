/** What can be told of a node without its surroundings. */

import { constantBytes } from "./markers.ts";
import type { Node } from "./nodes.ts";

/** The size of a node, where that plainly never varies. */
export function fixedSize(node: Node): number | undefined {
  switch (node.kind) {
    case "integer":
    case "float":
      return node.bits / 8;
    case "bigInteger":
      return 8;
    case "checksum":
      return 4;
    case "announce":
      return 0;
    case "bits":
      return node.fields.reduce((sum, field) => sum + field.width, 0) / 8;
    case "constant":
      return constantBytes(node)?.length;
    case "enumeration":
    case "sentinels":
    case "flags":
    case "derived":
    case "limit":
      return fixedSize(node.type);
    case "pointer":
      return typeof node.offset === "object" && "kind" in node.offset ? fixedSize(node.offset) : 0;
    case "struct": {
      const size = node.fields.reduce((sum, field) => sum + (fixedSize(field.type) ?? Number.NaN), 0);
      return Number.isNaN(size) ? undefined : size;
    }
    case "bytes":
    case "text":
    case "array":
    case "region": {
      const { length } = node;
      if (!("count" in length) || typeof length.count !== "number") return undefined;
      if (length.unit === "bytes") return length.count;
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
  if (node.kind === "limit" || (node.kind === "region" && !("prefix" in node.length)))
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
