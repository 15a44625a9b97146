/** Facts read off a schema. */

import { getOwn, isFields, sameValue } from "../base/objects.ts";
import { isBytes } from "../base/typed-arrays.ts";
import { codec } from "../engine/codec.ts";
import { checkShape } from "../engine/language/check.ts";
import { computed } from "../engine/language/computed.ts";
import type { Functions } from "../engine/language/convert.ts";
import { firstConstant, fixedSize } from "../engine/language/descriptors.ts";
import { bothOrders } from "../engine/language/either-order.ts";
import { type Expression, type Literal, type Term, termName } from "../engine/language/expression.ts";
import { constantBytes } from "../engine/language/markers.ts";
import { namedValues } from "../engine/language/named.ts";
import { isReferenced } from "../engine/language/names.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import { struct } from "../engine/language/struct.ts";
import { bytes } from "../engine/language/text.ts";
import { caseOf } from "../engine/language/union.ts";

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

interface Choice {
  name: string;
  body: Node;
  test?: Expression;
  /** Whether its first constant is another than the first case's. */
  hasOwnMagic: boolean;
  recurses: boolean;
}

/** What the builder asks of a schema again and again. */
export class Survey {
  readonly root: Node;
  readonly functions: Functions;
  private readonly references: readonly string[];
  private readonly tests: [string, Term, ...Literal[]][];
  private readonly unions = new Map<Node, Choice[]>();

  constructor(root: Node, functions: Functions = {}) {
    this.root = root;
    this.functions = functions;
    this.references = checkShape(root);
    this.tests = [...partsOf(root)].filter(
      (part): part is [string, Term] => Array.isArray(part) && part[0] === "is",
    );
  }

  isNamed(name: string): boolean {
    return isReferenced(name, this.references);
  }

  /** The texts and names that "is" tests compare a field with. */
  literalsFor(name: string, node: Node): string[] {
    const isNamed = node.kind === "enumeration" || node.kind === "sentinels";
    const holds = (literal: string): boolean =>
      isNamed ? namedValues(node).some(([, meaning]) => meaning === literal) : node.kind === "text";
    const literals = this.tests.flatMap(([, term, ...values]) =>
      isReferenced(name, [termName(term)]) ? values : [],
    );
    return literals.filter((literal) => typeof literal === "string").filter(holds);
  }

  casesOf(node: NodeOf<"union" | "eitherOrder">): Choice[] {
    const cases =
      this.unions.get(node) ??
      (node.kind === "union" ? node : bothOrders(node)).cases.map(({ name, type }, i, all) => ({
        hasOwnMagic: i > 0 && !sameValue(firstConstant(type), firstConstant(all[0].type)),
        name,
        ...caseOf(type),
        recurses: nodesOf(type, "recurse").length > 0,
      }));
    this.unions.set(node, cases);
    return cases;
  }

  call(name: string, value: unknown): unknown {
    const own = getOwn(this.functions, name);
    if (typeof own === "function") return own(value as never);
    // One that is built in is reached as any user would reach it.
    const schema = struct({ data: bytes({ rest: true }), sum: computed(["call", name, "data"]) });
    return isBytes(value) ? codec(schema).decode(value).sum : undefined;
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

/** The schema without its `reconcile` nodes. */
export function withoutRules(schema: Node): Node {
  return JSON.parse(JSON.stringify(schema), (_key, value: unknown) =>
    isFields(value) && value.kind === "reconcile" ? value.type : value,
  );
}
