/** Gives each field of a source entry its name and its type. */

import { KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import { ALIASES, DOCUMENTED } from "../../../../schema/terminfo/other-names.ts";
import { NOUNS, type Value } from "../entry.ts";
import type { Names, Slot } from "../names.ts";
import { unescapeName } from "./escapes.ts";
import { readHeader } from "./header.ts";
import type { Line, Place, Report } from "./report.ts";
import { Scanner, type SourceField } from "./scan.ts";
import { suggest } from "./suggest.ts";

/** An extended name with no value maps to undefined. */
export type Values = Record<Kind, Map<string, Value | undefined>>;

export interface SourceEntry extends Place {
  names: string[];
  values: Values;
  uses: (Place & { name: string })[];
}

/** Each costs a pass over the standard names, so a source of nothing but new names must not get one for each. */
const MAX_SUGGESTIONS = 1000;

/** What follows the name of each kind. */
const MARKS: Readonly<Record<Kind, string>> = { booleans: ",", numbers: "#", strings: "=" };

function kindOf(value: Value): Kind | undefined {
  if (value === null) return undefined;
  return value === true ? "booleans" : typeof value === "number" ? "numbers" : "strings";
}

export class Parser {
  private readonly names: Names;
  private readonly literal: boolean;
  private readonly report: Report;
  private readonly documented = new Map<string, Kind[]>();
  private readonly met = new Set<string>();

  constructor(names: Names, literal: boolean, report: Report) {
    this.names = names;
    this.literal = literal;
    this.report = report;
    for (const kind of KINDS) {
      for (const name of DOCUMENTED[kind].split(/\s+/))
        this.documented.set(name, [...(this.documented.get(name) ?? []), kind]);
    }
  }

  entry(lines: readonly Line[]): SourceEntry | undefined {
    const header = readHeader(lines[0], this.names, this.report);
    const values: Values = { booleans: new Map(), numbers: new Map(), strings: new Map() };
    const entry: SourceEntry = { names: header?.[0] ?? [], values, uses: [], line: lines[0], column: 0 };
    // The fields of an entry with bad names are still checked.
    const scanner = new Scanner(lines, header?.[1] ?? lines[0].text.length, this.report);
    for (let field = scanner.next(); field; field = scanner.next()) {
      this.report.spend(1, field);
      if (field.name !== "use") this.add(values, field);
      else if (typeof field.value === "string") entry.uses.push({ ...field, name: field.value });
      else this.report.error(field, "expected use=NAME");
    }
    return header && entry;
  }

  private standard(name: string): Slot | undefined {
    const { byName, byLongName } = this.names;
    return (
      byName.get(name) ?? byLongName.get(name) ?? (this.literal ? undefined : byName.get(ALIASES.get(name) ?? ""))
    );
  }

  private add(values: Values, field: SourceField): void {
    const typed = kindOf(field.value);
    const name = unescapeName(field.name);
    const slot = name === field.name ? this.standard(name) : this.names.byName.get(name);
    if (!slot) this.addExtended(values, name, typed, field);
    else if (typed === undefined || typed === slot.kind) values[slot.kind].set(slot.name, field.value);
    else this.report.error(field, `${name} is a ${NOUNS[slot.kind]}, but is written as a ${NOUNS[typed]}`);
  }

  private addExtended(values: Values, name: string, typed: Kind | undefined, field: SourceField): void {
    const documented = this.documented.get(name);
    if (typed && documented?.includes(typed) === false) {
      this.report.warn(
        field,
        `${name} is documented as a ${NOUNS[documented[0]]}, but is written as a ${NOUNS[typed]}`,
      );
    }
    if (!documented && this.met.size < MAX_SUGGESTIONS && !this.met.has(name)) {
      this.met.add(name);
      const meant = suggest(name, typed, this.names);
      if (meant)
        this.report.warn(field, `${field.name} is stored as an extended capability; did you mean ${meant}?`);
    }
    // "@" shows no type. It takes that of an earlier field, or else counts as a string until `use=` tells.
    const hinted = this.literal ? KINDS.find((each) => MARKS[each] === field.hint) : undefined;
    const kind = typed ?? hinted ?? KINDS.findLast((each) => values[each].has(name)) ?? "strings";
    values[kind].set(name, field.value);
  }
}

export function isSet(value: Value | undefined): boolean {
  return value !== undefined && value !== null;
}
