import { checkedOptions } from "../../base/options.ts";
import type { Descriptor } from "./descriptor.ts";
import { sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Tagged, Typed } from "./infer.ts";
import type { Node } from "./nodes.ts";
import { FIELD } from "./shape.ts";
import { type Field, fieldsOf, type Named } from "./struct.ts";

export interface UnionSchema {
  readonly kind: "union";
  readonly tag: string;
  readonly cases: readonly Field[];
  readonly firstFit?: boolean;
  readonly fallback?: boolean;
}

/** Describes the `union` node. */
export const unionDescriptor: Descriptor<UnionSchema> = {
  grammar: { tag: "string", cases: { list: FIELD, least: 1 }, "firstFit?": "boolean", "fallback?": "boolean" },
  children: ({ cases }) => cases.map(({ type }) => type),
  fixedSize: sizeVaries,
  use: "any",
  fields: "cases",
};

/**
 * One of several structs, each known by its first constant or by a `when` round it. The value's `tag` names it.
 * With `firstFit`, a value that does not fit the case that it names is encoded as the first case that it fits.
 * With `fallback`, the decoder goes on to the next case if one is refused, so the cases need no constants.
 */
export function union<Tag extends string, C extends Named>(
  tag: Tag,
  cases: C,
  options?: { firstFit?: boolean; fallback?: boolean },
): UnionSchema & Typed<{ [Name in keyof C]: Tagged<Tag, Name, Exclude<Infer<C[Name]>, undefined>> }[keyof C]> {
  const { firstFit, fallback } = checkedOptions(options, ["firstFit", "fallback"]);
  return {
    kind: "union",
    tag,
    cases: fieldsOf(cases),
    ...(firstFit && { firstFit }),
    ...(fallback && { fallback }),
  };
}

/** A case's struct, and the test that chooses it if it has one. */
export function caseOf(type: Node): { body: Node; test?: Expression } {
  return type.kind === "when" && !type.otherwise ? { body: type.type, test: type.test } : { body: type };
}
