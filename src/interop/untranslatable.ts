import { quote } from "../base/error.ts";
import type { Node } from "../engine/language/nodes.ts";
import { unknownPart } from "../engine/language/vocabulary.ts";
import { TRANSLATED } from "./vocabulary.ts";

/** Plainer words for the commonest things that neither library can do. */
function inPlainWords(node: Node): string | undefined {
  if ("length" in node && "until" in node.length) return "an array that repeats until a test holds";
  if ("length" in node && "prefix" in node.length && node.length.inclusive) return "a length that includes itself";
  switch (node.kind) {
    case "text":
      return node.pad && "padded text";
    case "array":
      return node.typed ? "a typed array" : node.takes === undefined ? undefined : "an item that counts as several";
    case "flags":
      return node.rest === undefined ? undefined : "flags that keep their other bits";
    case "bits":
      return node.fields.some(({ derived, values }) => derived || values)
        ? "a derived or named member of bits"
        : undefined;
    case "union":
      return node.cases.some(({ type }) => type.kind === "when") ? "a case that is chosen by a test" : undefined;
    case "eitherOrder":
      return node.big === undefined ? undefined : "a byte order that is chosen by a test";
    case "convert":
      return `the conversion ${quote(node.name)}`;
    case "checksum":
      return `the checksum ${quote(node.algorithm)}`;
    default:
      return undefined;
  }
}

/** What a node asks for that neither library can do. */
export function untranslatable(node: Node): string | undefined {
  return inPlainWords(node) ?? unknownPart(node, TRANSLATED);
}
