import type { Kind } from "../../../schema/terminfo/capabilities.ts";

/** A slot's value as the schemas read it. */
export type Stored = string | number | false | null;

export function absentIn(kind: Kind): Stored {
  return kind === "booleans" ? "absent" : false;
}

/** One kind's slots in the standard or the extended section, decoded or viewed. */
export function slotsOf<B, N, S>(
  section: { booleans: B; numbers: N; strings: { values: S } },
  kind: Kind,
): B | N | S {
  return kind === "strings" ? section.strings.values : kind === "numbers" ? section.numbers : section.booleans;
}
