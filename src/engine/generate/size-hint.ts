/**
 * A guess at the size of a value's bytes, so that large ones can be copied once, straight into the result.
 * It checks nothing: a wrong guess costs only a second copy.
 */

import { isInBytes, type Length } from "../language/length.ts";
import { fixedSize } from "../language/outline.ts";
import { unitOf } from "../language/text.ts";
import type { Plan } from "./plan.ts";
import { compiled, utf8Size, varintSize } from "./runtime.ts";
import { literal } from "./source.ts";

function prefixSize(length: Length, count: string): string {
  if ("terminator" in length) return String([length.terminator].flat().length);
  if (!("prefix" in length)) return "0";
  return length.prefix.kind === "varint"
    ? `varintSize(${count}, ${length.prefix.signed})`
    : String(fixedSize(length.prefix));
}

export function sizeHint(root: Plan): ((value: unknown) => number) | undefined {
  const texts: string[] = [];
  const names = new Map<Plan, string>();

  function body({ node, children }: Plan): string {
    const measured = (length: Length, size: string): string =>
      `const size = ${size}; return size + ${prefixSize(length, "size")};`;
    switch (node.kind) {
      case "bytes":
        return measured(node.length, "v.length");
      case "text":
        return measured(
          node.length,
          node.encoding === "utf-8" ? "utf8Size(v)" : `v.length * ${unitOf(node.encoding).size}`,
        );
      case "region":
        return measured(node.length, sizeOf(children[0], "v"));
      case "varint":
        return `return varintSize(Number(v), ${node.signed});`;
      case "array": {
        if (node.typed)
          return `return v.length * ${fixedSize(node.item)} + ${prefixSize(node.length, "v.length")};`;
        const loop = `for (let i = 0; i < v.length; i++) size += ${sizeOf(children[0], "v[i]")};`;
        return `let size = 0; ${loop} return size + ${prefixSize(node.length, isInBytes(node.length) ? "size" : "v.length")};`;
      }
      case "struct":
        return `return ${["0", ...children.map((field, i) => sizeOf(field, `v[${literal(node.fields[i].name)}]`))].join(" + ")};`;
      case "union":
      case "eitherOrder":
        return `switch (v[${literal(node.tag)}]) { ${children.map((each) => `case ${literal(each.context.tag?.name ?? "")}: return ${sizeOf(each, "v")};`).join(" ")} }`;
      default:
        return `return ${children.length === 1 ? `v === undefined ? 0 : ${sizeOf(children[0], "v")}` : "NaN"};`;
    }
  }

  function sizeOf(plan: Plan, value: string): string {
    if (plan.step.size !== undefined) return String(plan.step.size);
    if (!names.has(plan)) {
      names.set(plan, `f${names.size}`);
      const text = body(plan);
      texts.push(`function ${names.get(plan)}(v) { ${text} }`);
    }
    return `${names.get(plan)}(${value})`;
  }

  const isBulk = ({ node, step }: Plan): boolean =>
    (node.kind === "bytes" || (node.kind === "array" && node.typed === true)) && (step.size ?? 256) >= 256;
  const defies = ({ node, step }: Plan): boolean =>
    step.size === undefined &&
    ["recurse", "align", "derived", "convert", "digits", "stringTable", "exact"].includes(node.kind);
  if (!root.all().some(isBulk) || root.all().some(defies) || root.context.job.hasPointers) return undefined;
  const text = `(v) => { try { return ${sizeOf(root, "v")} | 0; } catch { return 0; } }`;
  return compiled(`${texts.join("\n")}\nreturn ${text};`, { varintSize, utf8Size });
}
