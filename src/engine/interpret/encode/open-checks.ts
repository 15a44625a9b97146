import { Fault } from "../../../base/error.ts";
import type { OutputCheck } from "../prepare/prepare.ts";

/** Each one holds the bytes that it has been shown, so their number needs a bound. */
const MOST_OPEN = 1024;

/** The checks of output that has been written already, which have yet to see the bytes that follow it. */
export class OpenChecks {
  private list: OutputCheck[] = [];

  add(check: OutputCheck, offset: number): void {
    if (this.list.push(check) <= MOST_OPEN) return;
    throw new Fault(
      "limit",
      offset,
      `how ${MOST_OPEN} earlier values decode still depends on the bytes that follow them`,
    );
  }

  see(bytes: Uint8Array, isLast = false): void {
    if (this.list.length > 0) this.list = this.list.filter((check) => !check.see(bytes, isLast));
  }
}
