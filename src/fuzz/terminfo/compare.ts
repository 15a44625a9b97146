import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { describe, formatPath } from "../../base/error.ts";
import { getOwn, isFields } from "../../base/objects.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";
import { longNamesOf } from "../../formats/terminfo/long-names.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import type { Difference } from "../failure.ts";
import type { Scoping } from "../schema-subject.ts";

/** Most readers cannot tell a cancelled capability from an absent one, and need not. */
function settled(value: unknown): unknown {
  return value === null || value === false ? undefined : value;
}

const SECTIONS = ["standard", "extended"];
const PARTS: readonly string[] = ["names", ...KINDS];

/** `setupterm` supplies a screen's size where the entry has none. */
const SUPPLIED = ["cols", "lines"];

/** Says whether a capability, or with no name the terminal's names, is to be compared. */
function selector({ only = [], ignore = [] }: Scoping): (part: string, name?: string) => boolean {
  const { byName } = namesOf();
  const { byLongName } = longNamesOf(namesOf());
  const [wanted, unwanted] = [only, ignore].map((words) => words.map((word) => byLongName.get(word)?.name ?? word));
  const sections = wanted.filter((word) => SECTIONS.includes(word));
  const others = wanted.filter((word) => !SECTIONS.includes(word));
  return (part, name) => {
    const section = name === undefined || byName.has(name) ? "standard" : "extended";
    const words = name === undefined ? [part] : [part, name, section];
    if (words.some((word) => unwanted.includes(word))) return false;
    if (name !== undefined && !PARTS.includes(name) && others.includes(name)) return true;
    return (sections.length === 0 || sections.includes(section)) && (others.length === 0 || others.includes(part));
  };
}

/** Finds the first way in which a reader's JSON, with short names or long, departs from the expected entry. */
export function comparer(scope: Scoping): (actual: unknown, expected: Entry) => Difference | undefined {
  const isCompared = selector(scope);
  const { byLongName } = longNamesOf(namesOf());
  return (actual, expected) => {
    if (!isFields(actual)) return { detail: `expected an entry as JSON, found ${describe(actual)}` };
    const [wantedNames, names] = [expected.names, actual.names].map((each) => JSON.stringify(each));
    if (isCompared("names") && names !== wantedNames)
      return { detail: `names: expected ${wantedNames}, found ${names}` };
    for (const kind of KINDS) {
      const printed = Object.entries(isFields(actual[kind]) ? actual[kind] : {});
      const values = new Map(printed.map(([name, value]) => [byLongName.get(name)?.name ?? name, value]));
      for (const name of [...Object.keys(expected[kind]), ...values.keys()]) {
        const [wanted, found] = [getOwn<unknown>(expected[kind], name), values.get(name)].map(settled);
        if (wanted === found || !isCompared(kind, name) || (!wanted && SUPPLIED.includes(name))) continue;
        return {
          field: name,
          detail: `${formatPath([kind, name])}: expected ${describe(wanted)}, found ${describe(found)}`,
        };
      }
    }
    return undefined;
  };
}
