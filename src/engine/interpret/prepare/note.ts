import { Box } from "../../language/evaluate.ts";

/**
 * Stands in the register of a derived field while decoding exactly. The field's value is kept, until it is plain
 * that the encoder will work it out.
 */
export class Note extends Box {
  private readonly keep: ((on: boolean) => void) | undefined;
  private pinned = false;
  private isReleased = false;

  constructor(value: unknown, keep: Note["keep"]) {
    super();
    this.value = value;
    this.keep = keep;
  }

  /** `undoing` takes a function that keeps the value after all. */
  release(undoing?: (() => void)[]): void {
    if (this.pinned || this.isReleased) return;
    this.isReleased = true;
    this.keep?.(false);
    undoing?.push(() => {
      this.isReleased = false;
      this.keep?.(true);
    });
  }

  /** The encoder may need the value before it can work it out. */
  pin(): void {
    this.pinned = true;
    this.keep?.(true);
  }
}
