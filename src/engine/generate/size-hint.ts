/**
 * A guess at the size of a value's bytes, so that large ones can be copied once, straight into the result.
 * It checks nothing: a wrong guess costs only a second copy.
 */

import { fixedSize } from "../language/descriptors.ts";
import { isInBytes, type Length } from "../language/length.ts";
import type { Node, NodeOf } from "../language/nodes.ts";
import { unitOf } from "../language/text.ts";
import { literal } from "./code.ts";
import type { Plan } from "./plan.ts";
import { compiled, utf8Size, varintSize } from "./runtime.ts";

function prefixSize(length: Length, count: string): string {
  if ("terminator" in length) return String([length.terminator].flat().length);
  if (!("prefix" in length)) return "0";
  return length.prefix.kind === "varint"
    ? `varintSize(${count}, ${length.prefix.signed})`
    : String(fixedSize(length.prefix));
}

/** Gives the code for the size of a child's value. */
type SizeOf = (plan: Plan, value: string) => string;

/** Gives the body of a function that returns the size of the value `v`. */
type Sizer<N> = (node: N, children: readonly Plan[], sizeOf: SizeOf) => string;

const measured = (length: Length, size: string): string =>
  `const size = ${size}; return size + ${prefixSize(length, "size")};`;

const ofChild: Sizer<Node> = (_node, children, sizeOf) =>
  `return ${children.length === 1 ? `v === undefined ? 0 : ${sizeOf(children[0], "v")}` : "NaN"};`;

const ofCase: Sizer<{ tag: string }> = ({ tag }, children, sizeOf) =>
  `switch (v[${literal(tag)}]) { ${children.map((each) => `case ${literal(each.context.tag?.name ?? "")}: return ${sizeOf(each, "v")};`).join(" ")} }`;

/** A schema gets no hint if a node of varying size is missing here. */
const SIZERS: { [K in Node["kind"]]?: Sizer<NodeOf<K>> } = {
  bytes: ({ length }) => measured(length, "v.length"),
  text: ({ length, encoding }) =>
    measured(length, encoding === "utf-8" ? "utf8Size(v)" : `v.length * ${unitOf(encoding).size}`),
  region: ({ length }, [content], sizeOf) => measured(length, sizeOf(content, "v")),
  varint: ({ signed }) => `return varintSize(Number(v), ${signed});`,
  array({ item, length, typed }, children, sizeOf) {
    if (typed) return `return v.length * ${fixedSize(item)} + ${prefixSize(length, "v.length")};`;
    const loop = `for (let i = 0; i < v.length; i++) size += ${sizeOf(children[0], "v[i]")};`;
    return `let size = 0; ${loop} return size + ${prefixSize(length, isInBytes(length) ? "size" : "v.length")};`;
  },
  struct: ({ fields }, children, sizeOf) =>
    `return ${["0", ...children.map((field, i) => sizeOf(field, `v[${literal(fields[i].name)}]`))].join(" + ")};`,
  union: ofCase,
  eitherOrder: ofCase,
  when: ofChild,
  optional: ofChild,
  limit: ofChild,
  recursive: ofChild,
};

const isBulk = ({ node, step }: Plan): boolean =>
  (node.kind === "bytes" || (node.kind === "array" && node.typed === true)) && (step.size ?? 256) >= 256;

const isMeasurable = ({ node, step }: Plan): boolean => step.size !== undefined || node.kind in SIZERS;

export function sizeHint(root: Plan): ((value: unknown) => number) | undefined {
  if (!root.all().some(isBulk) || !root.all().every(isMeasurable) || root.context.job.hasPointers) return undefined;
  const texts: string[] = [];
  const names = new Map<Plan, string>();

  const sizeOf: SizeOf = (plan, value) => {
    const { node, children, step } = plan;
    if (step.size !== undefined) return String(step.size);
    if (!names.has(plan)) {
      names.set(plan, `f${names.size}`);
      const text = (SIZERS[node.kind] as Sizer<Node>)(node, children, sizeOf);
      texts.push(`function ${names.get(plan)}(v) { ${text} }`);
    }
    return `${names.get(plan)}(${value})`;
  };

  const text = `(v) => { try { return ${sizeOf(root, "v")} | 0; } catch { return 0; } }`;
  return compiled(`${texts.join("\n")}\nreturn ${text};`, { varintSize, utf8Size });
}
