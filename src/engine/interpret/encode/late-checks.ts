import { within } from "../../../base/error.ts";
import type { Check, Writer } from "../../io/writer.ts";

/** Runs the checks that waited for the end of a region. `depth` is the length of the path at its start. */
export function runChecks(writer: Writer, checks: readonly Check[], depth = writer.path.length): void {
  for (const { path, verify } of checks) {
    try {
      const fault = verify(writer.offset);
      if (fault) throw fault;
    } catch (error) {
      throw within(error, ...path.slice(depth));
    }
  }
}
