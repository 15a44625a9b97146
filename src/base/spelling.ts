/** Whether one letter added, dropped or changed, or two swapped, turns `a` into `b`. */
export function isOneTypo(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const sameAfter = (skipA: number, skipB: number): boolean => a.slice(i + skipA) === b.slice(i + skipB);
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i];
  return sameAfter(1, 1) || sameAfter(1, 0) || sameAfter(0, 1) || (swapped && sameAfter(2, 2));
}

/** The name that `typed` may be a misspelling of, whatever its case and its punctuation. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");
  const others = names.filter((name) => name !== typed);
  const near = others.filter((name) => isOneTypo(plain(name), plain(typed)));
  return (
    near.find((name) => plain(name) === plain(typed)) ?? near.find((name) => isOneTypo(name, typed)) ?? near[0]
  );
}
