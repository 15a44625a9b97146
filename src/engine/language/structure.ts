import type { Infer, Schema, Self, StructValue, Tagged, Tied, Typed } from "./infer.ts";
import type {
  AlignSchema,
  AnnounceSchema,
  ChecksumSchema,
  ConstantSchema,
  CountSchema,
  DerivedSchema,
  EitherOrderSchema,
  Endian,
  Expression,
  Field,
  IntegerSchema,
  LimitSchema,
  OptionalSchema,
  PointerSchema,
  RecurseSchema,
  RecursiveSchema,
  StructSchema,
  UnionSchema,
  WhenSchema,
} from "./nodes.ts";
import { inOrder } from "./order.ts";

type Named = Readonly<Record<string, Schema>>;
type Pairs = readonly (readonly [string, Schema])[];

function fieldsOf(named: Named | Pairs): Field[] {
  const pairs: Pairs = Array.isArray(named) ? named : inOrder(named as Named);
  return pairs.map(([name, type]) => ({ name, type }));
}

export function struct<F extends Named>(fields: F): StructSchema & Typed<StructValue<F>>;
export function struct<const P extends Pairs>(
  fields: P,
): StructSchema & Typed<StructValue<{ [Pair in P[number] as Pair[0]]: Pair[1] }>>;
export function struct(fields: Named | Pairs): StructSchema {
  return { kind: "struct", fields: fieldsOf(fields) };
}

/** Bytes that must be there: a string with one character for each, or an integer. */
export function constant(bytes: string): ConstantSchema & Typed<undefined>;
export function constant(type: IntegerSchema, value: number): ConstantSchema & Typed<undefined>;
export function constant(first: string | IntegerSchema, value = 0): ConstantSchema {
  return typeof first === "string" ? { kind: "constant", value: first } : { kind: "constant", type: first, value };
}

/** A count, size or offset that a later node names. The encoder works it out, and values leave it out. */
export function derived(type: CountSchema): DerivedSchema & Typed<undefined> {
  return { kind: "derived", type };
}

/** The CRC-32 of other fields of the same struct. */
export function checksum(options: Omit<ChecksumSchema, "kind">): ChecksumSchema & Typed<undefined> {
  return { kind: "checksum", ...options };
}

/** Zero bytes up to the next multiple of `to`. */
export function align(to: number): AlignSchema & Typed<undefined> {
  return { kind: "align", to };
}

/** Says that so many bytes follow, so that a header which breaks a limit is refused before its data arrives. */
export function announce(bytes: Expression): AnnounceSchema & Typed<undefined> {
  return { kind: "announce", bytes };
}

/** One of several structs, known by the first constant in each. The value's `tag` names the case. */
export function union<Tag extends string, C extends Named>(
  tag: Tag,
  cases: C,
): UnionSchema & Typed<{ [Name in keyof C]: Tagged<Tag, Name, Infer<C[Name]>> }[keyof C]> {
  return { kind: "union", tag, cases: fieldsOf(cases) };
}

/** A struct in the byte order that its first constant shows. The value's `tag` says which. */
export function eitherOrder<Tag extends string, S extends Schema>(
  tag: Tag,
  type: S,
): EitherOrderSchema & Typed<Tagged<Tag, Endian, Infer<S>>> {
  return { kind: "eitherOrder", tag, type };
}

/** Present if `test` is not 0. */
export function when<S extends Schema, O extends Schema | undefined = undefined>(
  test: Expression,
  type: S,
  otherwise?: O,
): WhenSchema & Typed<Infer<S> | (O extends Schema ? Infer<O> : undefined)> {
  return { kind: "when", test, type, ...(otherwise ? { otherwise } : {}) };
}

/** Present if any input remains. */
export function optional<S extends Schema>(type: S): OptionalSchema & Typed<Infer<S> | undefined> {
  return { kind: "optional", type };
}

/** Refuses, in both directions, a value of more than so many bytes. */
export function limit<S extends Schema>(type: S, bytes: number): LimitSchema & Typed<Infer<S>> {
  return { kind: "limit", type, bytes };
}

/** A value that is stored elsewhere, at an offset from the start of the enclosing region. */
export function pointer<S extends Schema>(
  type: S,
  offset: PointerSchema["offset"],
): PointerSchema & Typed<Infer<S>> {
  return { kind: "pointer", type, offset };
}

/** Names a schema, so that `recurse` can stand for it inside itself. */
export function recursive<Name extends string, S extends Schema>(
  name: Name,
  type: S,
): RecursiveSchema & Typed<Tied<Infer<S>, Name>> {
  return { kind: "recursive", name, type };
}

export function recurse<Name extends string>(name: Name): RecurseSchema & Typed<Self<Name>> {
  return { kind: "recurse", name };
}
