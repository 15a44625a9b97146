/** ELF programs, libraries and object files, of both classes and both byte orders. */

import {
  align,
  array,
  bits,
  bytes,
  computed,
  constant,
  derived,
  type Expression,
  eitherOrder,
  enumeration,
  exact,
  flags,
  pointer,
  struct,
  text,
  u8,
  u16le,
  u32le,
  u64le,
  union,
  when,
} from "termcodec/engine";

const is64: Expression = ["is", "class", "elf64"];
const word = when(is64, u64le, u32le);

const segmentType = enumeration(
  u32le,
  { null: 0, load: 1, dynamic: 2, interp: 3, note: 4, phdr: 6, tls: 7 },
  { open: true },
);
const access = flags(u32le, { execute: 1, write: 2, read: 4 }, { rest: "other" });
const extent = { offset: word, vaddr: word, paddr: word, filesz: word, memsz: word };
const segment = when(
  is64,
  struct({ type: segmentType, flags: access, ...extent, align: word }),
  struct({ type: segmentType, ...extent, flags: access, align: word }),
);

const sectionHeader = struct({
  name: u32le,
  type: enumeration(
    u32le,
    { null: 0, progbits: 1, symtab: 2, strtab: 3, rela: 4, dynamic: 6, note: 7, nobits: 8, dynsym: 11 },
    { open: true },
  ),
  flags: word,
  addr: word,
  offset: word,
  size: word,
  link: u32le,
  info: u32le,
  addralign: word,
  entsize: word,
});

/** A field of this section's header, or of another's. */
const header = (field: string, index: Expression = ["index"]) => ["at", `headers.${field}`, index] as const;
const string = text("bytes", { terminator: 0 });

const named = { nameOffset: u32le, name: pointer(string, "nameOffset", { base: "stringTable" }) };
const about = { info: bits({ bind: 4, type: 4 }), other: u8, shndx: u16le };
const symbol = when(
  is64,
  struct({ ...named, ...about, value: u64le, size: u64le }),
  struct({ ...named, value: u32le, size: u32le, ...about }),
);

/** With 65,280 sections or more, the first header holds their number and the index of their names. */
export const MANY_SECTIONS = 0xff00;
export const ELSEWHERE = 0xffff;
const namesIndex: Expression = ["if", ["==", "shstrndx", ELSEWHERE], header("link", 0), "shstrndx"];
const name = when("shstrndx", pointer(string, header("name"), { base: header("offset", namesIndex) }));
const section = union("holds", {
  nothing: when(["is", header("type"), "null", "nobits"], struct({ name })),
  // Its strings are read, and can be edited, as the names of sections and symbols.
  strings: when(["is", header("type"), "strtab"], struct({ name })),
  symbols: when(
    ["is", header("type"), "symtab", "dynsym"],
    struct({
      name,
      stringTable: computed(header("offset", header("link"))),
      symbols: pointer(array(symbol, ["/", header("size"), ["if", is64, 24, 16]]), header("offset")),
    }),
  ),
  bytes: struct({ name, data: pointer(bytes(header("size")), header("offset")) }),
});

const shown = (value: Expression) => computed(value, { readOnly: true });

/** Offsets and sizes are plain fields: code holds addresses that no schema knows of, so nothing may move by itself. */
const fileOf = (mayHaveMany: Expression) =>
  struct({
    type: enumeration(u16le, { relocatable: 1, executable: 2, shared: 3, core: 4 }, { open: true }),
    machine: u16le,
    version: u32le,
    entry: word,
    phoff: word,
    shoff: word,
    flags: u32le,
    ehsize: u16le,
    phentsize: u16le,
    phnum: derived(u16le),
    shentsize: u16le,
    shnum: u16le,
    shstrndx: u16le,
    segments: pointer(array(segment, "phnum"), "phoff"),
    firstHeader: when(["not", "shnum"], when(mayHaveMany, pointer(sectionHeader, "shoff"))),
    sectionCount: when("shnum", shown("shnum"), when(mayHaveMany, shown("firstHeader.size"), shown(0))),
    headers: pointer(array(sectionHeader, "sectionCount"), "shoff"),
    sections: array(section, "sectionCount"),
  });

export const elfOf = (mayHaveMany: Expression) =>
  exact(
    struct({
      magic: constant("\x7fELF"),
      class: enumeration(u8, { elf32: 1, elf64: 2 }),
      data: enumeration(u8, { lsb: 1, msb: 2 }),
      version: u8,
      osabi: u8,
      abiVersion: u8,
      pad: align(16),
      file: eitherOrder("endian", fileOf(mayHaveMany), { big: ["is", "data", "msb"] }),
    }),
  );

export const elf = elfOf("shoff");
