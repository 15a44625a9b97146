import { KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { DIALECTS, type Dialect, type DialectData } from "../../../schema/terminfo/dialects/index.ts";
import { SHORT_NAMES } from "../../../schema/terminfo/short-names.ts";
import { CodecError, describe } from "../../base/error.ts";
import { absentIn, type Stored } from "./slots.ts";

export interface Slot {
  kind: Kind;
  index: number;
  name: string;
}

/** One dialect's standard capabilities. */
export interface Names extends Omit<DialectData, "order"> {
  dialect: Dialect;
  inOrder: Readonly<Record<Kind, readonly string[]>>;
  /** A section with every slot absent, which is quicker to copy than to make. */
  allAbsent: Readonly<Record<Kind, readonly Stored[]>>;
  byName: ReadonlyMap<string, Slot>;
}

/** Checks an option that has a fixed set of values, as callers in plain JavaScript can pass anything. */
export function oneOf<K extends string>(option: string, value: K, choices: Readonly<Record<K, unknown>>): K {
  if (typeof value === "string" && Object.hasOwn(choices, value)) return value;
  const reason = `expected ${Object.keys(choices).join(", ")}, found ${describe(value)}`;
  throw new CodecError("bad-argument", reason, { path: option });
}

function expandOrder(standard: string[], order: DialectData["order"][Kind]): string[] {
  const run = (text: string): string[] => {
    const [first, last = first] = text.split("..");
    return standard.slice(standard.indexOf(first), standard.indexOf(last) + 1);
  };
  return order?.flatMap((item) => (typeof item === "string" ? item.split(" ").flatMap(run) : item[0])) ?? standard;
}

function build(dialect: Dialect): Names {
  const { order, cancelled, only } = DIALECTS[dialect];
  const inOrder: Record<Kind, string[]> = { booleans: [], numbers: [], strings: [] };
  const byName = new Map<string, Slot>();
  for (const kind of KINDS) {
    inOrder[kind] = expandOrder(SHORT_NAMES[kind].split(/\s+/), order[kind]);
    inOrder[kind].forEach((name, index) => {
      byName.set(name, { kind, index, name });
    });
  }
  const absent = (kind: Kind): Stored[] => Array.from<Stored>(inOrder[kind]).fill(absentIn(kind));
  const allAbsent = { booleans: absent("booleans"), numbers: absent("numbers"), strings: absent("strings") };
  return { dialect, cancelled, only, inOrder, allAbsent, byName };
}

const built = new Map<Dialect, Names>();

export function namesOf(dialect: Dialect = "ncurses"): Names {
  let names = built.get(dialect);
  if (!names) {
    names = build(oneOf("dialect", dialect, DIALECTS));
    built.set(dialect, names);
  }
  return names;
}

/** Lookups go to the standard slots first, so an extended slot with such a name is never reached. */
export function isExtendedName(name: string, names: Names): boolean {
  return name !== "" && !names.byName.has(name);
}
