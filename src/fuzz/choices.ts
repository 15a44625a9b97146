import { edgy, halvings, type Random } from "./random.ts";

/**
 * The decisions behind one value, each a number for which 0 is the simplest. A value is shrunk by making
 * them smaller and building it again, so it stays valid however its fields depend on one another.
 */
export class Choices {
  readonly made: number[] = [];
  /** Where each array item's choices are, and which choice gave the array its count. */
  readonly items: { count: number; index: number; from: number; to: number }[] = [];
  /** The choice behind the latest count; -1 if it was no choice. */
  latestCount = -1;
  /** The most that a fresh length is to be. It falls each time that a value turns out too large. */
  lengthCap = Number.POSITIVE_INFINITY;
  private readonly source: Random | readonly number[];

  constructor(source: Random | readonly number[]) {
    this.source = source;
  }

  get isReplay(): boolean {
    return Array.isArray(this.source);
  }

  /** A number from 0 to `max`. `fresh` gives its distribution. */
  draw(max: number, fresh: (random: Random) => number = (random) => edgy(random, max)): number {
    const { source, made } = this;
    const choice = Math.min(max, "nextInt" in source ? fresh(source) : (source[made.length] ?? 0));
    made.push(choice);
    return choice;
  }

  /** An index below `count`, each as likely. */
  index(count: number): number {
    return this.draw(count - 1, (random) => random.nextInt(0, count - 1));
  }

  /** An integer in a range, simplest nearest 0. */
  integer(min: number, max: number): number {
    if (min >= 0) return min + this.draw(max - min);
    if (max < 0) return max - this.draw(max - min);
    return this.index(2) === 0 ? this.draw(max) : -1 - this.draw(-1 - min);
  }

  /** Forgets the choices from `from` on, which led nowhere. */
  rewind(from: number): void {
    this.lengthCap = Math.floor(Math.min(this.lengthCap, 8) / 2);
    this.made.length = from;
    while ((this.items.at(-1)?.to ?? 0) > from) this.items.pop();
  }

  *simpler(): Generator<number[]> {
    const { made } = this;
    const counts = [...new Set(this.items.map(({ count }) => count))].filter((count) => made[count] > 0);
    // Long runs of items go first, so that a long array does not use up the shrinker's runs.
    for (const count of counts.sort((a, b) => made[b] - made[a])) {
      const items = this.items.filter((item) => item.count === count);
      const length = items.reduce((most, { index }) => Math.max(most, index + 1), 0);
      for (const size of halvings(made[count])) {
        for (let first = 0; first + size <= length; first += size) {
          const fewer: (number | undefined)[] = made.with(count, made[count] - size);
          // Arrays that share a count must each lose these items.
          for (const { index, from, to } of items)
            if (index >= first && index < first + size) fewer.fill(undefined, from, to);
          yield fewer.filter((choice) => choice !== undefined);
        }
      }
    }
    for (const [i, choice] of made.entries())
      for (const step of halvings(choice)) yield made.with(i, choice - step);
  }

  isSimplerThan({ made: other }: Choices): boolean {
    if (this.made.length !== other.length) return this.made.length < other.length;
    const first = this.made.findIndex((choice, i) => choice !== other[i]);
    return first >= 0 && this.made[first] < other[first];
  }
}
