/** WebAssembly modules. Linkers pad their varints so as to patch them in place, which `exact` keeps. */

import {
  array,
  bytes,
  constant,
  convert,
  enumeration,
  exact,
  flags,
  region,
  type Schema,
  struct,
  text,
  u8,
  u32le,
  union,
  varint,
  when,
} from "termcodec/engine";

const u32 = varint();
const name = text("utf-8", { prefix: u32 });
const vector = <S extends Schema>(item: S) => array(item, { prefix: u32 });
const sized = <S extends Schema>(content: S) => region(content, { prefix: u32 });
const code = (byte: number) => constant(u8, byte);

export const SIMPLE_TYPES = {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
  i8: 0x78,
  i16: 0x77,
  nullexnref: 0x74,
  nullfuncref: 0x73,
  nullexternref: 0x72,
  nullref: 0x71,
  funcref: 0x70,
  externref: 0x6f,
  anyref: 0x6e,
  eqref: 0x6d,
  i31ref: 0x6c,
  structref: 0x6b,
  arrayref: 0x6a,
  exnref: 0x69,
};

/** A heap type is a type's index, or a negative number for one that is built in. */
export const storedType = union("kind", {
  ref: struct({ code: code(0x64), heapType: varint({ signed: true }) }),
  nullableRef: struct({ code: code(0x63), heapType: varint({ signed: true }) }),
  simple: struct({ name: enumeration(u8, SIMPLE_TYPES) }),
});
const valueType = convert(storedType, "typeName");

const fieldType = struct({ type: valueType, mutable: u8 });
const compositeTypes = {
  function: struct({ form: code(0x60), parameters: vector(valueType), results: vector(valueType) }),
  struct: struct({ form: code(0x5f), fields: vector(fieldType) }),
  array: struct({ form: code(0x5e), element: fieldType }),
};
const subtypeOf = (form: number) =>
  struct({ form: code(form), supertypes: vector(u32), type: union("kind", compositeTypes) });
const subtypes = { ...compositeTypes, subtype: subtypeOf(0x50), finalSubtype: subtypeOf(0x4f) };

/** With `firstFit`, a function type needs no `kind`. */
const definedType = union(
  "kind",
  { ...subtypes, group: struct({ form: code(0x4e), types: vector(union("kind", subtypes)) }) },
  { firstFit: true },
);

const limits = { flags: flags(u8, { hasMax: 1, shared: 2, is64: 4 }), min: u32, max: when("flags.hasMax", u32) };
const table = { element: valueType, ...limits };

const imported = struct({
  module: name,
  name,
  description: union("kind", {
    function: struct({ code: code(0), type: u32 }),
    table: struct({ code: code(1), ...table }),
    memory: struct({ code: code(2), ...limits }),
    global: struct({ code: code(3), type: valueType, mutable: u8 }),
    tag: struct({ code: code(4), attribute: u8, type: u32 }),
  }),
});

const exported = struct({
  name,
  kind: enumeration(u8, { function: 0, table: 1, memory: 2, global: 3, tag: 4 }),
  index: u32,
});

const body = struct({
  locals: vector(struct({ count: u32, type: valueType })),
  instructions: bytes({ rest: true }),
});

const section = union(
  "section",
  {
    custom: struct({ id: code(0), content: sized(struct({ name, data: bytes({ rest: true }) })) }),
    type: struct({ id: code(1), types: sized(vector(definedType)) }),
    import: struct({ id: code(2), imports: sized(vector(imported)) }),
    function: struct({ id: code(3), typeIndexes: sized(vector(u32)) }),
    table: struct({ id: code(4), tables: sized(vector(struct(table))) }),
    memory: struct({ id: code(5), memories: sized(vector(struct(limits))) }),
    export: struct({ id: code(7), exports: sized(vector(exported)) }),
    start: struct({ id: code(8), index: sized(u32) }),
    code: struct({ id: code(10), bodies: sized(vector(sized(body))) }),
    // These hold instructions, whose ends only a decoder of instructions can find. So may a table of references.
    other: struct({
      id: enumeration(u8, { table: 4, global: 6, element: 9, data: 11, dataCount: 12, tag: 13 }),
      data: bytes({ prefix: u32 }),
    }),
  },
  { fallback: true },
);

export const wasm = exact(
  struct({ magic: constant("\0asm"), version: constant(u32le, 1), sections: array(section, { rest: true }) }),
);
