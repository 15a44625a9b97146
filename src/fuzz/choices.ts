import { edgy, halvings, type Random } from "./random.ts";

/**
 * The decisions behind one value, each a number for which 0 is the simplest. A value is shrunk by making
 * them smaller and building it again, so it stays valid however its fields depend on one another.
 */
export class Choices {
  readonly made: number[] = [];
  /** For each array item: the choice that gave the count, and the item's own choices. */
  readonly items: [count: number, from: number, to: number][] = [];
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
    this.made.length = from;
    while ((this.items.at(-1)?.[2] ?? 0) > from) this.items.pop();
  }

  *simpler(): Generator<number[]> {
    const { made } = this;
    for (const [count, from, to] of this.items) {
      if (made[count] > 0) yield made.with(count, made[count] - 1).toSpliced(from, to - from);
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
