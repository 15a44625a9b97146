/** Java class files. An index into the constant pool counts from 1, so it is `constants[index - 1]`. */

import {
  array,
  bytes,
  constant,
  convert,
  derived,
  exact,
  f32be,
  f64be,
  flags,
  i32be,
  i64be,
  type Schema,
  struct,
  text,
  u8,
  u16be,
  u32be,
  union,
} from "termcodec/engine";

const entry = <F extends Record<string, Schema>>(tag: number, fields: F) =>
  struct({ code: constant(u8, tag), ...fields });
const reference = { classIndex: u16be, nameAndTypeIndex: u16be };
const dynamic = { bootstrapMethodIndex: u16be, nameAndTypeIndex: u16be };

const poolEntry = union("tag", {
  utf8: entry(1, { text: convert(text("bytes", { prefix: u16be }), "modifiedUtf8") }),
  integer: entry(3, { value: i32be }),
  float: entry(4, { value: f32be }),
  long: entry(5, { value: i64be }),
  double: entry(6, { value: f64be }),
  class: entry(7, { nameIndex: u16be }),
  string: entry(8, { stringIndex: u16be }),
  fieldRef: entry(9, reference),
  methodRef: entry(10, reference),
  interfaceMethodRef: entry(11, reference),
  nameAndType: entry(12, { nameIndex: u16be, descriptorIndex: u16be }),
  methodHandle: entry(15, { referenceKind: u8, referenceIndex: u16be }),
  methodType: entry(16, { descriptorIndex: u16be }),
  dynamic: entry(17, dynamic),
  invokeDynamic: entry(18, dynamic),
  module: entry(19, { nameIndex: u16be }),
  package: entry(20, { nameIndex: u16be }),
});

const table = <S extends Schema>(item: S) => array(item, { prefix: u16be });
const accessFlags = flags(
  u16be,
  { public: 1, private: 2, protected: 4, static: 8, final: 0x10, interface: 0x200, abstract: 0x400 },
  { rest: "other" },
);
const attributes = table(struct({ nameIndex: u16be, info: bytes({ prefix: u32be }) }));
const member = struct({ accessFlags, nameIndex: u16be, descriptorIndex: u16be, attributes });

export const classFile = exact(
  struct({
    magic: constant(u32be, 0xcafebabe),
    minorVersion: u16be,
    majorVersion: u16be,
    constantPoolCount: derived(u16be),
    constants: array(poolEntry, ["-", "constantPoolCount", 1], {
      takes: ["if", ["is", "item.tag", "long", "double"], 2, 1],
    }),
    accessFlags,
    thisClass: u16be,
    superClass: u16be,
    interfaces: table(u16be),
    fields: table(member),
    methods: table(member),
    attributes,
  }),
);
