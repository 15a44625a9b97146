/**
 * What the encoder has written, for reading back to compare: a tree with a decision for each recorded node. A decision
 * is a run of numbers in one list, since an object for each would cost more than the decoding does.
 */

/** Stands for no decision, and for the size of a node that is not finished. */
export const UNDECIDED = -1;

const [PLACE, POSITION, SIZE, FIRST, NEXT, LAST] = [0, 1, 2, 3, 4, 5];
const WIDTH = 6;

/** Sizes and positions are kept, and compared, modulo 2 ** 31. */
export const wrapped = (number: number): number => number & 0x7fffffff;

export class DecisionLog {
  /** The outermost decision is 0. */
  private list = new Int32Array(2 * WIDTH).fill(UNDECIDED);
  private length = WIDTH;
  /** The values of conversions, and the like. */
  readonly values = new Map<number, unknown>();
  /** What later expressions have seen of a node's fields. */
  readonly named = new Map<number, unknown[]>();
  /** The count that each stored form was converted from. */
  readonly counts = new Map<string, number>();

  /** Adds a decision inside `outer`. `place` tells the node, and `position` is its distance from the origin. */
  add(outer: number, place: number, position: number): number {
    const own = this.length;
    this.length += WIDTH;
    if (this.length > this.list.length) {
      const larger = new Int32Array(own < 1 << 16 ? 16 * own : 2 * own);
      larger.set(this.list);
      this.list = larger;
    }
    const { list } = this;
    const last = list[outer + LAST];
    list[own + PLACE] = place;
    list[own + POSITION] = wrapped(position);
    list[own + SIZE] = list[own + FIRST] = list[own + NEXT] = list[own + LAST] = UNDECIDED;
    list[last === UNDECIDED ? outer + FIRST : last + NEXT] = list[outer + LAST] = own;
    return own;
  }

  finish(decision: number, size: number): void {
    this.list[decision + SIZE] = wrapped(size);
  }

  place(decision: number): number | undefined {
    return decision === UNDECIDED ? undefined : this.list[decision + PLACE];
  }

  position(decision: number): number {
    return this.list[decision + POSITION];
  }

  size(decision: number): number {
    return this.list[decision + SIZE];
  }

  /** The decision inside `outer` that follows `previous`, or the first. */
  after(outer: number, previous: number): number {
    return this.list[previous === UNDECIDED ? outer + FIRST : previous + NEXT];
  }

  /** Returns a function that forgets the decisions which are added from now on, inside `outer`. */
  checkpoint(outer: number): () => void {
    const [{ length }, last] = [this, this.list[outer + LAST]];
    return () => {
      const { list } = this;
      this.length = length;
      list[outer + LAST] = last;
      list[last === UNDECIDED ? outer + FIRST : last + NEXT] = UNDECIDED;
    };
  }
}
