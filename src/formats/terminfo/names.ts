import { type Capability, capabilities, KINDS, type Kind } from "../../../schema/terminfo/capabilities.ts";
import { DIALECTS, type Dialect, type DialectData } from "../../../schema/terminfo/dialects/index.ts";
import { CodecError, describe } from "../../base/error.ts";
import { absentIn, type Stored } from "./slots.ts";

export interface Slot {
  kind: Kind;
  index: number;
  name: string;
  long: string;
}

/** One dialect's standard capabilities. */
export interface Names extends Omit<DialectData, "order"> {
  dialect: Dialect;
  inOrder: Readonly<Record<Kind, readonly string[]>>;
  /** A section with every slot absent, which is quicker to copy than to make. */
  allAbsent: Readonly<Record<Kind, readonly Stored[]>>;
  byName: ReadonlyMap<string, Slot>;
  byLongName: ReadonlyMap<string, Slot>;
}

/** Checks an option that has a fixed set of values, as callers in plain JavaScript can pass anything. */
export function oneOf<K extends string>(option: string, value: K, choices: Readonly<Record<K, unknown>>): K {
  if (typeof value === "string" && Object.hasOwn(choices, value)) return value;
  const reason = `expected ${Object.keys(choices).join(", ")}, found ${describe(value)}`;
  throw new CodecError("bad-argument", reason, { path: option });
}

function expandOrder(standard: readonly Capability[], order: DialectData["order"][Kind]): readonly Capability[] {
  const indexOf = (name: string): number => standard.findIndex(([short]) => short === name);
  const run = (text: string): Capability[] => {
    const [first, last = first] = text.split("..");
    return standard.slice(indexOf(first), indexOf(last) + 1);
  };
  return order?.flatMap((item) => (typeof item === "string" ? item.split(" ").flatMap(run) : [item])) ?? standard;
}

function build(dialect: Dialect): Names {
  const { order, cancelled, only } = DIALECTS[dialect];
  const inOrder: Record<Kind, string[]> = { booleans: [], numbers: [], strings: [] };
  const byName = new Map<string, Slot>();
  const byLongName = new Map<string, Slot>();
  for (const kind of KINDS) {
    for (const row of expandOrder(capabilities[kind], order[kind])) {
      const slot = { kind, index: inOrder[kind].push(row[0]) - 1, name: row[0], long: row[1] };
      byName.set(slot.name, slot);
      byLongName.set(slot.long, slot);
    }
  }
  const absent = (kind: Kind): Stored[] => inOrder[kind].map(() => absentIn(kind));
  const allAbsent = { booleans: absent("booleans"), numbers: absent("numbers"), strings: absent("strings") };
  return { dialect, cancelled, only, inOrder, allAbsent, byName, byLongName };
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
