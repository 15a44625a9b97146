import type { Kind } from "../../../../schema/terminfo/capabilities.ts";
import type { Names } from "../names.ts";

/** Whether one letter added, dropped or changed, or two swapped, turns `a` into `b`. */
function isOneSlip(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const sameAfter = (skipA: number, skipB: number): boolean => a.slice(i + skipA) === b.slice(i + skipB);
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i];
  return sameAfter(1, 1) || sameAfter(1, 0) || sameAfter(0, 1) || (swapped && sameAfter(2, 2));
}

/** The standard name of this kind that `name` may be a slip for. */
export function suggest(name: string, kind: Kind | undefined, names: Names): string | undefined {
  const letters = (text: string): string => [...text].sort().join("");
  const near: string[] = [];
  for (const slot of names.byName.values()) {
    if (kind !== undefined && slot.kind !== kind) continue;
    if (isOneSlip(name, slot.name)) near.push(slot.name);
    else if (isOneSlip(name, slot.long)) near.push(slot.long);
  }
  return near.find((other) => letters(other) === letters(name)) ?? near[0];
}
