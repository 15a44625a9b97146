/** Long names such as `max_colors`. They are apart from `names.ts`, because decoding does without them. */

import { type Capability, capabilities, KINDS } from "../../../schema/terminfo/capabilities.ts";
import { DIALECTS } from "../../../schema/terminfo/dialects/index.ts";
import type { Names, Slot } from "./names.ts";

interface LongNames {
  byLongName: ReadonlyMap<string, Slot>;
  /** The long name for each short one. */
  longName: ReadonlyMap<string, string>;
}

function build({ dialect, byName }: Names): LongNames {
  const { order } = DIALECTS[dialect];
  const vendors = KINDS.flatMap((kind) => order[kind] ?? []).filter((item) => typeof item !== "string");
  const rows = [...KINDS.flatMap((kind): readonly Capability[] => capabilities[kind]), ...vendors];
  const longName = new Map(rows.filter(([name]) => byName.has(name)).map(([name, long]) => [name, long]));
  const byLongName = new Map(Array.from(byName, ([name, slot]) => [longName.get(name) as string, slot]));
  return { byLongName, longName };
}

const built = new Map<Names, LongNames>();

export function longNamesOf(names: Names): LongNames {
  let found = built.get(names);
  if (!found) {
    found = build(names);
    built.set(names, found);
  }
  return found;
}
