/** Facts read off a schema. */

import { isFields } from "../base/objects.ts";
import { checkShape } from "../engine/language/check.ts";
import { constantBytes } from "../engine/language/markers.ts";
import { isReferenced } from "../engine/language/names.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import { fixedSize } from "../engine/language/outline.ts";
import type { Field } from "../engine/language/struct.ts";
import { bothOrders } from "../engine/language/union.ts";

/** Every object and list in a schema. */
function* partsOf(data: unknown): Generator<object> {
  if (typeof data !== "object" || data === null) return;
  yield data;
  const isEither = isFields(data) && data.kind === "eitherOrder";
  for (const part of Object.values(isEither ? bothOrders(data as unknown as NodeOf<"eitherOrder">) : data))
    yield* partsOf(part);
}

export function nodesOf<K extends Node["kind"]>(schema: Node, kind: K): NodeOf<K>[] {
  return [...partsOf(schema)].filter((part): part is NodeOf<K> => "kind" in part && part.kind === kind);
}

export function constantsOf(schema: Node): Uint8Array[] {
  return nodesOf(schema, "constant").flatMap((node) => constantBytes(node) ?? []);
}

/** What the builder asks of a schema again and again. */
export class Survey {
  readonly root: Node;
  readonly references: readonly string[];
  private readonly tests: string[][];
  private readonly unions = new Map<Node, { cases: Field[]; flat: number }>();

  constructor(root: Node) {
    this.root = root;
    this.references = checkShape(root);
    this.tests = [...partsOf(root)].filter((part): part is string[] => Array.isArray(part) && part[0] === "is");
  }

  /** The values that "is" tests compare a field with. */
  literalsFor(name: string): unknown[] {
    return this.tests.flatMap(([, field, ...literals]) => (isReferenced(name, [field]) ? literals : []));
  }

  /** A union's cases. The first `flat` of them do not recurse. */
  casesOf(node: NodeOf<"union" | "eitherOrder">): { cases: Field[]; flat: number } {
    let known = this.unions.get(node);
    if (!known) {
      const all = (node.kind === "union" ? node : bothOrders(node)).cases;
      const flat = all.filter(({ type }) => nodesOf(type, "recurse").length === 0);
      known = { cases: [...flat, ...all.filter((each) => !flat.includes(each))], flat: flat.length };
      this.unions.set(node, known);
    }
    return known;
  }
}

/** The bytes that a node takes: exact if that never varies, and else a guess. */
export function staticSize(node: Node): number {
  return fixedSize(node) ?? 1;
}

/** The schema without its declared limits. */
export function unlimited(schema: Node): Node {
  return JSON.parse(JSON.stringify(schema), (_key, value: unknown) => {
    if (!isFields(value)) return value;
    if (value.kind === "limit") return { ...value, bytes: 2 ** 30 };
    return value.kind === "integer" ? { ...value, max: undefined } : value;
  });
}
