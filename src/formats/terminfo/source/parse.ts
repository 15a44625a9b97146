/** Gives each field of a source entry its name and its type. */

import { KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import { ALIASES } from "../../../../schema/terminfo/other-names.ts";
import { readable } from "../../text.ts";
import { NOUNS, type Value } from "../entry.ts";
import { longNamesOf } from "../long-names.ts";
import type { Names, Slot } from "../names.ts";
import { Cursor } from "./cursor.ts";
import { unescapeName } from "./escapes.ts";
import { readHeader } from "./header.ts";
import type { Line, Place, Report } from "./report.ts";
import { Scanner, type SourceField } from "./scan.ts";
import { extendedNames, isInUse, meantBy } from "./suggest.ts";
import { fromTermcapName, fromTermcapString, usualTermcapName } from "./termcap.ts";

/** An extended name with no value maps to undefined. */
export type Values = Record<Kind, Map<string, Value | undefined>>;

export interface SourceEntry extends Place {
  names: string[];
  values: Values;
  uses: (Place & { name: string })[];
  isTermcap: boolean;
  /** Those of its names that no database can find it by. */
  unusable?: string[] | undefined;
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
  private readonly met = new Set<string>();

  constructor(names: Names, literal: boolean, report: Report) {
    this.names = names;
    this.literal = literal;
    this.report = report;
  }

  entry(lines: readonly Line[], amidTermcap: boolean): SourceEntry | undefined {
    const { literal, report } = this;
    const { names, unusable, column, isTermcap } = readHeader(lines[0], this.names, report, amidTermcap);
    const values: Values = { booleans: new Map(), numbers: new Map(), strings: new Map() };
    const entry: SourceEntry = {
      names: names ?? [],
      unusable,
      values,
      uses: [],
      isTermcap,
      line: lines[0],
      column: 0,
    };
    const isKnown = (name: string): boolean => name === "use" || this.standard(name) !== undefined || isInUse(name);
    // The fields of an entry with bad names are still checked.
    const scanner = new Scanner(new Cursor(lines, column), { isTermcap, literal, isKnown }, report);
    for (let field = scanner.next(); field; field = scanner.next()) {
      report.hold(1, field);
      if (field.name === "use" || field.name === "tc") this.addUse(entry, field);
      else if (isTermcap) this.addTermcap(values, field);
      else this.addTerminfo(values, field);
    }
    return names && entry;
  }

  private addUse({ uses, isTermcap }: SourceEntry, field: SourceField): void {
    const { name, value } = field;
    if (typeof value !== "string" || value === "")
      this.report.tolerate(field, `expected ${name}=NAME; as in tic, this is dropped`);
    else {
      if (name === "tc" && !isTermcap) this.report.tolerate(field, "tc= is termcap's name for use=");
      uses.push({ ...field, name: value });
    }
  }

  private standard(name: string): Slot | undefined {
    const { byName } = this.names;
    return (
      byName.get(name) ??
      longNamesOf(this.names).byLongName.get(name) ??
      (this.literal ? undefined : byName.get(ALIASES.get(name) ?? ""))
    );
  }

  private addTerminfo(values: Values, field: SourceField): void {
    const name = unescapeName(field.name);
    const slot = name === field.name ? this.standard(name) : this.names.byName.get(name);
    if (slot) this.addStandard(values, slot, field);
    else {
      this.warnOfSlip(name, field);
      this.addExtended(values, name, field);
    }
  }

  private addTermcap(values: Values, typed: SourceField): void {
    const kind = kindOf(typed.value);
    const usual = fromTermcapName(typed.name, kind) ? typed.name : usualTermcapName(typed.name);
    const name = fromTermcapName(usual ?? "", kind) ?? typed.name;
    const slot = this.names.byName.get(name);
    if (usual === "" || (slot && usual === undefined)) {
      this.report.tolerate(
        typed,
        `${typed.name} is ${slot ? "terminfo's name, not termcap's" : "a vendor's extension"}, and is dropped`,
      );
      return;
    }
    const unknown = (code: string): void =>
      this.report.tolerate(typed, `${readable(code)} is not a termcap code; as in tic, it is kept`);
    const field =
      typeof typed.value === "string" ? { ...typed, value: fromTermcapString(name, typed.value, unknown) } : typed;
    if (!slot && typed.name.length > 2)
      this.report.warn(
        typed,
        `${typed.name} is stored as an extended capability, where tic may take it for ${typed.name.slice(0, 2)}`,
      );
    if (slot) this.addStandard(values, slot, field);
    else this.addExtended(values, name, field);
  }

  private addStandard(values: Values, { kind, name }: Slot, field: SourceField): void {
    const typed = kindOf(field.value) ?? kind;
    const isEmpty = kind === "strings" && typed === "booleans";
    if (typed === kind || isEmpty) values[kind].set(name, isEmpty ? "" : field.value);
    if (typed === kind) return;
    this.report.tolerate(
      field,
      `${field.name} is a ${NOUNS[kind]}, but is written as a ${NOUNS[typed]}; as in tic, it is ${isEmpty ? "empty" : "dropped"}`,
    );
  }

  private warnOfSlip(name: string, field: SourceField): void {
    if (this.met.size >= MAX_SUGGESTIONS || this.met.has(name)) return;
    this.met.add(name);
    const meant = meantBy(name, kindOf(field.value), this.names);
    if (meant) this.report.warn(field, `${field.name} is stored as an extended capability; did you mean ${meant}?`);
  }

  private addExtended(values: Values, name: string, field: SourceField): void {
    const typed = kindOf(field.value);
    const { kinds = [], isTyped = false } = extendedNames().get(name) ?? {};
    if (typed && kinds.length > 0 && !kinds.includes(typed)) {
      const message = `${name} is known as a ${NOUNS[kinds[0]]}, but is written as a ${NOUNS[typed]}`;
      if (isTyped && !this.literal) {
        this.report.tolerate(field, `${message}; as in tic, it is dropped`);
        return;
      }
      this.report.warn(field, message);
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
