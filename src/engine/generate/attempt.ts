/**
 * Puts generated code in front of a step. It never reports: when it gives up, the step goes over the same ground
 * with no generated code at all, so the cost is at most twice the interpreter's however deep the schema.
 */

import { Fault, isExhaustion } from "../../base/error.ts";
import { once } from "../../base/objects.ts";
import { around, type Many, type Step } from "../interpret/prepare/step.ts";
import { GREEDY } from "../interpret/prepare/traits.ts";
import type { Limits } from "../io/limits.ts";
import type { Reader } from "../io/reader.ts";
import type { Run } from "../io/run.ts";
import type { Writer } from "../io/writer.ts";
import { callsSteps, mayLead, standsAlone } from "./coverage.ts";
import type { Plan } from "./plan.ts";
import { Generated, type QuickRead, type QuickWrite } from "./program.ts";
import { GIVE_UP } from "./runtime.ts";

/** Whatever went wrong, the interpreter meets it again. Only what the caller's own function threw is final. */
function isFinal(error: unknown): boolean {
  return error !== GIVE_UP && !(error instanceof Fault) && !isExhaustion(error);
}

function slowly<T>(run: Run, work: () => T): T {
  if (run.pace === "quick") throw GIVE_UP;
  run.pace = "slow";
  const result = work();
  run.pace = "free";
  return result;
}

/** While a chunked encoder may pause, generated code gets this many bytes beyond a chunk before it must give up. */
const LEEWAY = 4096;

export function attempting(plan: Plan, limits: Limits): Step {
  const { step: inner } = plan;
  const isReadable = once(() => mayLead(plan, "read") && !(plan.context.exact && plan.sharesDerived));
  const isWritable = once(() => mayLead(plan, "write") && !plan.sharesDerived);
  const [readsAlone, writesAlone] = (["read", "write"] as const).map((way) => once(() => standsAlone(plan, way)));
  const mayStray = once(() => callsSteps(plan));
  const reading = once(() => new Generated(plan, "read", limits).one<QuickRead>());
  const writing = once(() => new Generated(plan, "write", limits).one<QuickWrite>());
  const looping = once(() => new Generated(plan, "read", limits).many());

  function read(reader: Reader): unknown {
    const { pace, pos, items, buffers, objects, last } = reader;
    if (pace === "slow" || reader.frames.length > 0 || !isReadable()) return inner.read(reader);
    const { isSoft } = reader;
    if (isSoft && inner.traits & GREEDY) return inner.read(reader);
    const quick = reading();
    const saved = mayStray() ? reader.save() : undefined;
    reader.pace = "quick";
    try {
      const value = quick(
        reader,
        reader.bytes,
        reader.view,
        pos,
        reader.end,
        isSoft,
        reader.origin - reader.base,
        reader.depth,
      );
      reader.pace = pace;
      if (value !== undefined && pace === "free") reader.conversions = undefined;
      if (value !== undefined) return value;
    } catch (error) {
      if (isFinal(error)) throw error;
    }
    const { conversions } = reader;
    if (saved) reader.restore(saved);
    Object.assign(reader, {
      pace,
      pos,
      items,
      buffers,
      objects,
      last,
      conversions: pace === "free" ? conversions?.reverse() : conversions,
    });
    const value = slowly(reader, () => inner.read(reader));
    reader.conversions = undefined;
    return value;
  }

  function write(writer: Writer, value: unknown): boolean {
    const { pace, pos, items, open, ceiling } = writer;
    if (pace === "slow" || writer.frames.length > 0 || !isWritable()) return inner.write(writer, value);
    const [quick, restore] = [writing(), writesAlone() ? undefined : writer.checkpoint()];
    const mayPause = writer.pauseAt > 0 && open === 0;
    if (mayPause) writer.setCeiling(Math.min(ceiling, writer.base + writer.pauseAt + LEEWAY));
    writer.pace = "quick";
    writer.open++;
    let end: number | undefined;
    try {
      end = quick(writer, value, pos, writer.origin - writer.base, writer.depth);
    } catch (error) {
      if (isFinal(error)) throw error;
    }
    if (end === undefined) restore?.();
    if (end === undefined || mayPause) writer.setCeiling(ceiling);
    writer.pace = pace;
    writer.open = open;
    writer.pos = end ?? pos;
    if (end !== undefined) return false;
    writer.items = items;
    return slowly(writer, () => inner.write(writer, value));
  }

  const many: Many = (reader, values, most, as) => {
    if (reader.pace !== "slow" && readsAlone()) looping()(reader, values, most, as);
  };
  return around(inner, { read, write, many });
}
