/** What all the nodes share that start a new origin for alignment and pointers. */

import { plural } from "../../../base/error.ts";
import { tooLarge } from "../../io/limits.ts";
import { MORE } from "../../io/reader.ts";
import type { Node } from "../../language/nodes.ts";
import { runChecks } from "../encode/late-checks.ts";
import type { Gathering } from "../nodes/pointers/gather.ts";
import type { Context } from "./context.ts";
import type { Step } from "./step.ts";
import { around } from "./step.ts";
import { ANCHORED, JUMPS, JUMPS_OUT, LATE } from "./traits.ts";

/** Places the targets of the pointers in `inner`. A schema with no pointers may lack the extra that does so. */
export function withTargets(inner: Step, context: Context, options?: Gathering): Step {
  return inner.traits & (JUMPS | JUMPS_OUT) ? context.extra("gathered")(inner, context, options) : inner;
}

export function checkFits({ min }: Step, size: number, context: Context): void {
  if (min > size)
    context.fail(`the content takes at least ${plural(min, "byte")}, but there is room for only ${size}`);
}

/** Makes `inner` start a new origin, and take at most so many bytes. */
export function withOrigin(inner: Step, bytes = Number.POSITIVE_INFINITY): Step {
  return around(inner, {
    // Where the region ends still matters to it.
    traits: inner.traits & LATE ? inner.traits : inner.traits & ~ANCHORED,
    read(reader) {
      let { limit, limitSize, origin } = reader;
      if (reader.frames.length > 0) [limit, limitSize, origin] = reader.frames.pop() as number[];
      else {
        reader.origin = reader.offset;
        if (reader.offset + bytes < limit) reader.setLimit(reader.offset + bytes, bytes);
      }
      const value = inner.read(reader);
      if (value === MORE) reader.frames.push([limit, limitSize, origin]);
      else {
        reader.origin = origin;
        // Under `open`, the outer limit moves on with each part that is skipped.
        if (Number.isFinite(bytes)) reader.setLimit(limit, limitSize);
      }
      return value;
    },
    write(writer, value) {
      let { origin } = writer;
      const markCount = writer.frames.length > 0 ? 0 : writer.markCount;
      if (writer.frames.length > 0) origin = writer.frames.pop() as number;
      else writer.origin = writer.offset;
      const paused = inner.write(writer, value);
      const size = writer.offset - writer.origin;
      if (size > bytes) throw tooLarge(writer.origin + bytes, bytes, size);
      if (!paused && Number.isFinite(bytes)) writer.marks?.cut(markCount, writer.origin + bytes, true);
      if (paused) writer.frames.push(origin);
      else writer.origin = origin;
      return paused;
    },
  });
}

/** The whole value, or one record. */
export function outermost(node: Node, context: Context): Step {
  const inner = withTargets(context.child().build(node), context, { isOutermost: true });
  if (!(inner.traits & LATE)) return inner;
  return around(inner, {
    write(writer, value) {
      if (writer.frames.length === 0) writer.checks = writer.isRecord ? undefined : [];
      if (inner.write(writer, value)) return true;
      runChecks(writer, writer.checks ?? []);
      writer.checks = undefined;
      return false;
    },
  });
}
