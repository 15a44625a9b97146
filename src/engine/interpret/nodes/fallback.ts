/** A `fallback` union, whose case is the first that decodes. */

import { Fault } from "../../../base/error.ts";
import { mostBuffers } from "../../io/limits.ts";
import type { ReaderState } from "../../io/reader.ts";
import { MORE, NONE, type Reader } from "../../io/reader.ts";
import { Tracer } from "../../io/trace.ts";
import { Misread } from "../encode/decisions.ts";
import type { Step } from "../prepare/step.ts";
import type { Case } from "./cases.ts";

/** The objects that a refused case has made still count. */
function goBack(reader: Reader, { start, released }: Trial): void {
  for (const undo of reader.released?.splice(released ?? 0) ?? []) undo();
  const { objects, last } = reader;
  reader.restore(start);
  Object.assign(reader, { objects, last });
}

/** A size that is too large is a mistake in the case. Having made too much from the input is not. */
function hasSpentLimits({ limits, items, depth, buffers, converted, jumped }: Reader): boolean {
  return (
    items > limits.maxItems ||
    depth > limits.maxDepth ||
    buffers > mostBuffers(limits) ||
    Math.max(converted, jumped) > limits.maxBytes
  );
}

interface Trial {
  readonly start: ReaderState;
  readonly hold: number;
  /** The length of the reader's list of that name at the start. Undefined in the outermost trial. */
  readonly released: number | undefined;
  index: number;
  /** The refused case that got furthest, whose error is the one to report. */
  best?: { index: number; progress: number; fault: Fault };
}

/** Returns the value, `MORE`, or undefined if no case is left. */
function tryCases(reader: Reader, cases: readonly Case[], trial: Trial): unknown {
  for (; trial.index < cases.length; trial.index++) {
    const { test, selects, read } = cases[trial.index];
    try {
      if (reader.frames.length === 0) {
        const holds = test ? test.value(reader) : 1;
        if (holds === undefined) return MORE;
        if (!holds) continue;
        for (const [field] of selects) field.read(reader, true);
      }
      return read(reader);
    } catch (fault) {
      if (!(fault instanceof Fault) || fault instanceof Misread || hasSpentLimits(reader)) throw fault;
      const progress = reader.items + reader.jumped + fault.keys.length;
      if (!trial.best || progress > trial.best.progress) trial.best = { index: trial.index, progress, fault };
      goBack(reader, trial);
      // Trials inside trials could otherwise go on for ever.
      reader.countObjects(1);
    }
  }
  return undefined;
}

export function fallbackReader(cases: readonly Case[], noCase: (reader: Reader) => unknown): Step["read"] {
  return (reader) => {
    const { frames, tracer, hold } = reader;
    if (frames.length === 0 && hold === NONE) reader.hold = reader.offset;
    const trial =
      frames.length > 0
        ? (frames.pop() as Trial)
        : { start: reader.save(), hold, released: reader.released?.length, index: 0 };
    if (reader.holder) reader.released ??= [];
    // A trace shows only the case that counts, which is read again once it is known.
    if (tracer) reader.tracer = new Tracer({ span() {}, turn() {} });
    let value = tryCases(reader, cases, trial);
    if (value === MORE) {
      frames.push(trial);
      return MORE;
    }
    const shown = value === undefined ? trial.best?.index : trial.index;
    reader.tracer = tracer;
    if (tracer && shown !== undefined) {
      goBack(reader, trial);
      tracer.mark({ at: reader.offset, case: cases[shown].name });
      value = cases[shown].read(reader);
    }
    reader.hold = trial.hold;
    if (trial.released === undefined) reader.released = undefined;
    if (value === undefined) throw trial.best?.fault ?? noCase(reader);
    return value;
  };
}
