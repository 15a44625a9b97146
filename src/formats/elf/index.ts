/** The rules of ELF files. */

import { codec, type Infer, reconcile } from "termcodec/engine";
import { ELSEWHERE, elf, elfOf, MANY_SECTIONS } from "../../../schema/elf.ts";

import { disagree, enforce, excuse, note, noteOn, refuse } from "../notes.ts";

const maxBytes = 2 ** 30;

type Elf = Infer<typeof elf>;
type File = Elf["file"];

/** Refuses a name that runs past the end of its string table. */
function namesInTables({ file: { headers, sections, shstrndx } }: Elf): void {
  const check = (path: string, value: string | undefined, offset: number, table: number): void => {
    const room = Number(headers[table]?.size) - offset - 1;
    if (value && value.length > room)
      refuse(
        path,
        `expected at most ${room} characters, which is what the string table headers[${table}] has left, found ${value.length}`,
      );
  };
  for (const [i, own] of sections.entries()) {
    check(
      `file.sections[${i}].name`,
      own.name,
      headers[i]?.name,
      shstrndx === ELSEWHERE ? headers[0].link : shstrndx,
    );
    for (const [j, each] of own.holds === "symbols" ? own.symbols.entries() : [])
      check(`file.sections[${i}].symbols[${j}].name`, each.name, each.nameOffset, headers[i].link);
  }
}

/** Hash tables and version tables are keyed by the names of the dynamic symbols. */
function dynamicNames({ headers, sections }: File): [index: number, names: string[]] | undefined {
  const index = headers.findIndex(({ type }) => type === "dynsym");
  const own = sections[index];
  return own?.holds === "symbols" ? [index, own.symbols.map((each) => each.name)] : undefined;
}

const rules = {
  decode(value: Elf): void {
    const [index, names] = dynamicNames(value.file) ?? [];
    if (index !== undefined) note(value.file.sections[index], "names", names);
    excuse(value, namesInTables);
  },
  encode(value: Elf): Elf {
    const { headers, shnum, shoff, firstHeader } = value.file;
    // JSON from before `shnum` was shown has such a file's sections as kept bytes.
    if (shnum === undefined && headers.length === 0 && Number(shoff) !== 0)
      return codec(elf, { maxBytes }).decode(
        codec(elfOf(0), { maxBytes }).encode({ ...value, file: { ...value.file, shnum: 0 } }),
      );
    if (shnum !== undefined) enforce(value, "", namesInTables);
    const [index = -1, names = []] = dynamicNames(value.file) ?? [];
    const was = (index >= 0 && noteOn<string[]>(value.file.sections[index], "names")) || names;
    const renamed = names.findIndex((each, i) => each !== was[i]);
    if (renamed >= 0)
      disagree(
        `file.sections[${index}].symbols[${renamed}].name`,
        was[renamed],
        names[renamed],
        "since the hash table of dynamic symbols depends on it",
      );
    const hasMany = firstHeader !== undefined || headers.length >= MANY_SECTIONS;
    return {
      ...value,
      file: {
        ...value.file,
        shnum: hasMany ? 0 : headers.length,
        firstHeader: hasMany ? (headers[0] ?? firstHeader) : undefined,
      },
    };
  },
};

export const options = { maxBytes, functions: { rules } };

export default reconcile(elf, "rules");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
