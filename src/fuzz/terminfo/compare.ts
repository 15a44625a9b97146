import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { describe, formatPath } from "../../base/error.ts";
import { getOwn, isFields } from "../../base/objects.ts";
import type { Entry } from "../../formats/terminfo/entry.ts";

/** Most readers cannot tell a cancelled capability from an absent one, and need not. */
function settled(value: unknown): unknown {
  return value === null || value === false ? undefined : value;
}

/** The first way in which a reader's JSON departs from the expected entry. */
export function difference(output: string, expected: Entry): string | undefined {
  let actual: unknown;
  try {
    actual = JSON.parse(output);
  } catch {
    // Reported below.
  }
  if (!isFields(actual)) return `expected an entry as JSON, found ${describe(output)}`;
  const [wantedNames, names] = [expected.names, actual.names].map((each) => JSON.stringify(each));
  if (names !== wantedNames) return `names: expected ${wantedNames}, found ${names}`;
  for (const kind of KINDS) {
    const values = isFields(actual[kind]) ? actual[kind] : {};
    for (const name of [...Object.keys(expected[kind]), ...Object.keys(values)]) {
      const [wanted, found] = [expected[kind], values].map((each) => settled(getOwn<unknown>(each, name)));
      if (wanted !== found)
        return `${formatPath([kind, name])}: expected ${describe(wanted)}, found ${describe(found)}`;
    }
  }
  return undefined;
}
