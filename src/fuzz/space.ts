/** Keeps count of the bytes that the value being built will take, and of the room that it has. */

import type { Choices } from "./choices.ts";
import type { Unknowns } from "./unknowns.ts";
import { DEAD_END } from "./variables.ts";

/** Past these, every choice is the simplest, which is how recursion ends. */
const FUEL = 3000;
export const DEPTH = 4;
/** A count that another field forces can be huge. */
export const MAX_COUNT = 1 << 20;
/** How often one value may start a region again. */
const RETRIES = 20;

/** A pointer's target whose offset is a plain field, which is still to be chosen. */
interface Target {
  position: Unknowns;
  size: number;
  hasBase: boolean;
}

export class Space {
  pos = 0;
  /** Where the enclosing region or limit ends. `exact` if it must be filled. */
  end = Number.POSITIVE_INFINITY;
  exact = false;
  /** Whether a slotted page has taken up the slack in the region. */
  filled = false;
  depth = 0;
  /** The product of the counts that fields give to the enclosing arrays. */
  repeats = 1;
  targets: Target[] = [];
  private retries = 0;
  private readonly choices: Choices;

  constructor(choices: Choices) {
    this.choices = choices;
  }

  get isSpent(): boolean {
    return this.depth >= DEPTH || this.choices.made.length > FUEL;
  }

  /** How many items of `size` bytes may follow. */
  room(size: number): number {
    return this.isSpent ? 0 : Math.floor((this.end - this.pos) / Math.max(1, size));
  }

  /** Puts the targets after all else. A base may be another target's offset, so those with one come last. */
  private placeTargets(): void {
    for (const { position, size } of this.targets.sort((a, b) => Number(a.hasBase) - Number(b.hasBase))) {
      if (!position.isOpen) continue;
      position.solve(this.pos);
      this.pos += size;
    }
  }

  /** Builds content with a new origin, in at most `size` bytes. It tries again if that fails. */
  within(size: number, exact: boolean, content: () => unknown): unknown {
    const { pos, end, exact: wasExact, filled, depth, targets, choices } = this;
    const [made, lengthCap] = [choices.made.length, choices.lengthCap];
    for (;;) {
      Object.assign(this, { pos: 0, end: size, exact, filled: false, depth, targets: [] });
      const value = content();
      this.placeTargets();
      if (exact && !this.filled ? this.pos === size : this.pos <= size) {
        Object.assign(this, { pos: pos + this.pos, end, exact: wasExact, filled, targets });
        choices.lengthCap = lengthCap;
        return value;
      }
      if (choices.isReplay || ++this.retries > RETRIES) throw DEAD_END;
      choices.rewind(made);
    }
  }
}
