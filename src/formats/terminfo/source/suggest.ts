import { KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import { IN_USE, KEY_NAME, TYPED } from "../../../../schema/terminfo/other-names.ts";
import { once } from "../../../base/objects.ts";
import { isOneTypo } from "../../../base/spelling.ts";
import { longNamesOf } from "../long-names.ts";
import type { Names } from "../names.ts";
import { fromTermcapName } from "./termcap.ts";

/** The extended names in common use. */
export const extendedNames = once(() => {
  const known = new Map<string, { kinds: Kind[]; isTyped: boolean }>();
  for (const table of [TYPED, IN_USE]) {
    for (const kind of KINDS) {
      for (const name of table[kind].match(/\S+/g) ?? [])
        known.set(name, { kinds: [...(known.get(name)?.kinds ?? []), kind], isTyped: table === TYPED });
    }
  }
  return known;
});

export const isInUse = (name: string): boolean => extendedNames().has(name) || KEY_NAME.test(name);

/** The standard name that an extended one was probably meant to be: its long name, its termcap name, or a mistake. */
export function meantBy(name: string, kind: Kind | undefined, names: Names): string | undefined {
  if (isInUse(name)) return undefined;
  const other = longNamesOf(names).byLongName.get(name) ?? names.byName.get(fromTermcapName(name, kind) ?? "");
  if (other && (other.kind === (kind ?? other.kind) || name.length > 2)) return other.name;
  // Any name of two letters is one typo from some other.
  return name.length > 2 ? suggest(name, kind, names) : undefined;
}

/** The standard name of this kind that `name` may be a misspelling of. */
export function suggest(name: string, kind: Kind | undefined, names: Names): string | undefined {
  const letters = (text: string): string => [...text].sort().join("");
  const near: string[] = [];
  for (const [long, slot] of longNamesOf(names).byLongName) {
    if (kind !== undefined && slot.kind !== kind) continue;
    if (isOneTypo(name, slot.name)) near.push(slot.name);
    else if (isOneTypo(name, long)) near.push(long);
  }
  return near.find((other) => letters(other) === letters(name)) ?? near[0];
}
