/**
 * The only place in the formats that knows how `exact` names what it keeps. A key of `$kept` is a field's path, a colon
 * and an aspect. Digits after the aspect count the regions and the like around the node.
 */

type Keeping = { $kept?: Record<string, unknown> };

const keyOf = (field: string, aspect: string): string => (field === "" ? aspect : `${field}:${aspect}`);

function isKey(key: string, field: string, aspect: string): boolean {
  const start = keyOf(field, aspect);
  return key.startsWith(start) && /^\d*$/.test(key.slice(start.length));
}

function kept(object: Keeping, field: string, aspect: string): unknown {
  return Object.entries(object.$kept ?? {}).find(([key]) => isKey(key, field, aspect))?.[1];
}

/** A run of bytes that no pointer leads to, and its offset. A number stands for as many zeros. */
export type Gap = [at: number, content: Uint8Array | number];

/** The gaps between the targets of a whole value's pointers. */
export const keptGaps = (whole: object): Gap[] => (kept(whole, "", "gaps") ?? []) as Gap[];

/** What `$kept` would be without the gaps of one field. */
export function withoutGaps({ $kept = {} }: Keeping, field: string): Record<string, unknown> {
  return Object.fromEntries(Object.entries($kept).filter(([key]) => !isKey(key, field, "gaps")));
}

/** The number that a derived field had, if nothing else gives it. */
export const keptNumber = (object: object, field: string): unknown => kept(object, field, "value");

/** A `$kept` that gives derived fields these numbers. */
export function keepingNumbers(numbers: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(numbers).map(([field, number]) => [keyOf(field, "value"), number]));
}

/** Whether a field came from bytes through a conversion. */
export const wasConverted = (object: object, field: string): boolean => kept(object, field, "stored") !== undefined;
