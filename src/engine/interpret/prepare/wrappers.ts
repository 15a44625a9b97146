/** Steps that do a little bookkeeping round another step. */

import type { Key } from "../../../base/error.ts";
import type { Step } from "./step.ts";
import { around } from "./step.ts";
import { LOCATED } from "./traits.ts";

/** Keeps `key` on the run's path while `inner` runs. With no key, it is the index of the current item. */
export function located(inner: Step, key?: Key): Step {
  if (!(inner.traits & LOCATED)) return inner;
  return around(inner, {
    read(reader) {
      reader.path.push(key ?? reader.index);
      const value = inner.read(reader);
      reader.path.pop();
      return value;
    },
    write(writer, value) {
      writer.path.push(key ?? writer.index);
      const paused = inner.write(writer, value);
      writer.path.pop();
      return paused;
    },
  });
}

/** Runs `begin` on the registers before `inner` starts, but not when it resumes. */
export function withSetUp(inner: Step, begin: (registers: unknown[]) => void): Step {
  return around(inner, {
    read(reader) {
      if (reader.frames.length === 0) begin(reader.registers);
      return inner.read(reader);
    },
    write(writer, value) {
      if (writer.frames.length === 0) begin(writer.registers);
      return inner.write(writer, value);
    },
  });
}

export function traced(inner: Step, key: Key): Step {
  return around(inner, { read: (reader) => reader.tracer?.inside(reader, key, inner.read) });
}
