/** WebAssembly modules. Linkers pad their varints so as to patch them in place, which `exact` keeps. */

import {
  array,
  bytes,
  constant,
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

const valueType = enumeration(u8, {
  i32: 0x7f,
  i64: 0x7e,
  f32: 0x7d,
  f64: 0x7c,
  v128: 0x7b,
  funcref: 0x70,
  externref: 0x6f,
});
const functionType = struct({ form: code(0x60), parameters: vector(valueType), results: vector(valueType) });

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

const section = union("section", {
  custom: struct({ id: code(0), content: sized(struct({ name, data: bytes({ rest: true }) })) }),
  type: struct({ id: code(1), types: sized(vector(functionType)) }),
  import: struct({ id: code(2), imports: sized(vector(imported)) }),
  function: struct({ id: code(3), typeIndexes: sized(vector(u32)) }),
  table: struct({ id: code(4), tables: sized(vector(struct(table))) }),
  memory: struct({ id: code(5), memories: sized(vector(struct(limits))) }),
  export: struct({ id: code(7), exports: sized(vector(exported)) }),
  start: struct({ id: code(8), index: sized(u32) }),
  code: struct({ id: code(10), bodies: sized(vector(sized(body))) }),
  // These hold instructions, whose ends only a decoder of instructions can find.
  other: struct({
    id: enumeration(u8, { global: 6, element: 9, data: 11, dataCount: 12, tag: 13 }),
    data: bytes({ prefix: u32 }),
  }),
});

export default exact(
  struct({ magic: constant("\0asm"), version: constant(u32le, 1), sections: array(section, { rest: true }) }),
);
