import { KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../../../schema/terminfo/dialects/index.ts";
import { checkedOptions } from "../../../base/options.ts";
import { octal, readable } from "../../text.ts";
import { type Entry, type TypedEntry, type Value, valuesOf } from "../entry.ts";
import { checkEntry, completed } from "../from-entry.ts";
import { longNamesOf } from "../long-names.ts";
import { type Names, namesOf } from "../names.ts";
import { spell } from "./escapes.ts";
import { endOfNames, NAME_CHARACTER } from "./header.ts";

/** The options of `decompile`. */
export interface DecompileOptions {
  /** One capability on each line. */
  onePerLine?: boolean;
  /** Long names, such as `cursor_address`. */
  long?: boolean;
  /** Which names are standard. Default: "ncurses". */
  dialect?: Dialect;
}

/** Leaves room for a tab in 80 columns. */
const WIDTH = 70;

function header(names: readonly string[], known: Names): string {
  const spelled = names.map((name, i) =>
    i > 0 && i === names.length - 1
      ? readable(name.replaceAll("\\", "\\\\")).replace(/[ ,]$/, octal)
      : name.replace(/[\s\S]/g, (character) => (NAME_CHARACTER.test(character) ? character : octal(character))),
  );
  const line = `${spelled.join("|")},`;
  return endOfNames(line, known) === line.length - 1 ? line : `${line.slice(0, -1).replaceAll(",", "\\,")},`;
}

/** An extended name that would read as something else is spelled with `\ooo`. */
export function spellName(name: string, known: Names, long = false): string {
  if (known.byName.has(name)) return (long && longNamesOf(known).longName.get(name)) || name;
  if (name === "use" || longNamesOf(known).byLongName.has(name)) return octal(name[0]) + name.slice(1);
  return name.replace(/^[^\w@%&*!]|(?!^)\W/g, octal);
}

export function spellValue(value: Value): string {
  if (value === null || value === true) return value ? "" : "@";
  return typeof value === "number" ? `#${value}` : `=${spell(value)}`;
}

/** Standard names first, each group sorted. */
export function sortedNames(names: Iterable<string>, known: Names): string[] {
  const isExtended = (name: string): number => Number(!known.byName.has(name));
  return [...names].sort((a, b) => isExtended(a) - isExtended(b) || (a < b ? -1 : 1));
}

function fieldsOf(entry: Entry, kind: Kind, known: Names, long?: boolean): string[] {
  const values = valuesOf(entry, kind);
  const present = Object.keys(values).filter((name) => values[name] !== undefined);
  return sortedNames(present, known).flatMap((name) => {
    const spelled = spellName(name, known, long);
    const field = `${spelled}${spellValue(values[name])},`;
    if (values[name] !== null || known.byName.has(name)) return field;
    // "@" shows no type, so a commented-out field, which tic passes over, shows it to `literal`.
    const typed = { booleans: ",", numbers: "#0,", strings: "=," }[kind];
    const isPlain =
      kind === "strings" && !Object.hasOwn(entry.booleans, name) && !Object.hasOwn(entry.numbers, name);
    return isPlain ? field : [`.${spelled}${typed}`, field];
  });
}

/**
 * Gives the source text of an entry. The text has no control characters but tabs and newlines.
 * @throws CodecError if the argument is not an entry.
 * @example
 * decompile({ names: ["t"], booleans: { am: true }, numbers: {}, strings: {} }); // => "t,\n\tam,\n"
 */
export function decompile(entry: TypedEntry, options?: DecompileOptions): string {
  const { onePerLine, long, dialect } = checkedOptions(options, ["onePerLine", "long", "dialect"]);
  const whole = completed(entry);
  const known = namesOf(dialect);
  checkEntry(whole, known);
  const lines = [header(whole.names, known)];
  for (const kind of KINDS) {
    let room = 0;
    for (const field of fieldsOf(whole, kind, known, long)) {
      if (onePerLine || field.length >= room) {
        lines.push(`\t${field}`);
        room = WIDTH - field.length;
      } else {
        lines[lines.length - 1] += ` ${field}`;
        room -= field.length + 1;
      }
    }
  }
  return `${lines.join("\n")}\n`;
}
