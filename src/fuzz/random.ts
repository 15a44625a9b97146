/** The part of fast-check's `Random` that the generators use. Both ends are included. */
export interface Random {
  nextInt(min: number, max: number): number;
}

/** Our own sequence, so that a seed gives the same corpus whichever fast-check is installed. */
export function seeded(seed: number): Random {
  let state = seed >>> 0;
  const next = (): number => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  };
  const fraction = (): number => (next() * 2 ** 21 + (next() >>> 11)) / 2 ** 53;
  return { nextInt: (min, max) => min + Math.floor(fraction() * (max - min + 1)) };
}

export function pick<T>(random: Random, choices: readonly T[]): T {
  return choices[random.nextInt(0, choices.length - 1)];
}

export function oneIn(random: Random, n: number): boolean {
  return random.nextInt(1, n) === 1;
}

export function shuffled<T>(random: Random, items: readonly T[]): T[] {
  const result = [...items];
  for (let i = result.length - 1; i > 0; i--) {
    const j = random.nextInt(0, i);
    [result[i], result[j]] = [result[j], result[i]];
  }
  return result;
}

/** From 0 to `max`, leaning to both ends and to powers of two. */
export function edgy(random: Random, max: number): number {
  const style = random.nextInt(0, 5);
  if (style === 0) return Math.max(0, max - random.nextInt(0, 1));
  if (style === 1) return Math.min(max, random.nextInt(0, 2));
  const power = 2 ** random.nextInt(0, Math.ceil(Math.log2(max + 1)));
  if (style === 2) return Math.min(max, power - random.nextInt(0, 1));
  return random.nextInt(0, style === 3 ? max : Math.min(max, power));
}

/** `size`, half of it, and so on down to 1: the steps in which a shrinker tries to take away. */
export function* halvings(size: number): Generator<number> {
  for (let step = size; step >= 1; step = Math.floor(step / 2)) yield step;
}
