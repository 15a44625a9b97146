import { checkedOptions } from "../../base/options.ts";
import type { Descriptor, Magic, Queries } from "./descriptor.ts";
import { sizeVaries } from "./descriptor.ts";
import type { Expression } from "./expression.ts";
import type { Infer, Tagged, Typed } from "./infer.ts";
import type { Opens, Outline } from "./lazy.ts";
import type { Node } from "./nodes.ts";
import { FIELD } from "./shape.ts";
import { type Field, fieldsOf, type Named } from "./struct.ts";

/** The plain data that `union` returns. */
export interface UnionSchema {
  /** Tells this node from the others. */
  readonly kind: "union";
  /** The key under which the value has its case's name. */
  readonly tag: string;
  /** The cases, in the order in which they are tried. */
  readonly cases: readonly Field[];
  /** Encodes a value that does not fit the case that it names as the first case that it fits. */
  readonly firstFit?: boolean;
  /** Makes the decoder go on to the next case if one is refused, so that the cases need no constants. */
  readonly fallback?: boolean;
}

/** Describes the `union` node. */
export const unionDescriptor: Descriptor<UnionSchema> = {
  grammar: { tag: "string", cases: { list: FIELD, least: 1 }, "firstFit?": "boolean", "fallback?": "boolean" },
  children: ({ cases }) => cases.map(({ type }) => type),
  fixedSize: sizeVaries,
  use: "any",
  isCertain({ cases, fallback }, { firstConstant }) {
    const magics = magicsAmong(cases, firstConstant);
    return !fallback && cases.every((_, i) => rivalsOf(magics, i).length === 0);
  },
  fields: "cases",
};

/**
 * One of several structs. Each case is known by its first constant, or by a `when` around it. The value has the
 * case's name under `tag`. It does not throw: `codec` checks the finished schema.
 * @example
 * const shape = union("kind", { dot: struct({ c: constant("d") }), line: struct({ c: constant("l"), n: u8 }) });
 * codec(shape).decode(Uint8Array.of(0x6c, 3)); // => { kind: "line", n: 3 }
 */
export function union<Tag extends string, C extends Named>(
  tag: Tag,
  cases: C,
  options?: Pick<UnionSchema, "firstFit" | "fallback">,
): UnionSchema &
  Typed<{ [Name in keyof C]: Tagged<Tag, Name, Exclude<Infer<C[Name]>, undefined>> }[keyof C]> &
  Opens<{ [Name in keyof C]: Tagged<Tag, Name, Exclude<Outline<C[Name]>, undefined>> }[keyof C]> {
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

/** The constant that each case is known by. One with a test has none, and nor has the default after such. */
export function magicsAmong(
  cases: readonly Field[],
  firstConstant: Queries["firstConstant"],
): (Magic | undefined)[] {
  const all = cases.map(({ type }) => caseOf(type));
  const isTested = all.some(({ test }) => test !== undefined);
  return all.map(({ body, test }, i) =>
    test !== undefined || (isTested && i === all.length - 1) ? undefined : firstConstant(body),
  );
}

/** The magics of earlier cases that the bytes of a case could be taken for. */
export function rivalsOf(magics: readonly (Magic | undefined)[], index: number): Magic[] {
  const own = magics[index];
  const mayStand = ({ at, bytes }: Magic): boolean =>
    !own || bytes.every((byte, i) => (own.bytes[at + i - own.at] ?? byte) === byte);
  return magics.slice(0, index).filter((magic): magic is Magic => magic !== undefined && mayStand(magic));
}
