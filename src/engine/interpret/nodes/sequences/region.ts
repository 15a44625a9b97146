/** Nodes that start a new origin for alignment and pointers: regions, limits and the record itself. */

import { copy } from "../../../../base/binary.ts";
import type { Fault } from "../../../../base/error.ts";
import { expected, plural } from "../../../../base/error.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import { tooLarge } from "../../../io/limits.ts";
import { MORE, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { fixedSize } from "../../../language/descriptors.ts";
import { BYTE } from "../../../language/length.ts";
import type { Node } from "../../../language/nodes.ts";
import type { LimitSchema, RegionSchema } from "../../../language/region.ts";
import { runChecks } from "../../encode/late-checks.ts";
import { retry } from "../../encode/retry.ts";
import type { Context } from "../../prepare/context.ts";
import { keeperOf, refitted } from "../../prepare/kept.ts";
import { buildWrapped, seal } from "../../prepare/names.ts";
import { around, type Step, step } from "../../prepare/step.ts";
import { ANCHORED, GREEDY, JUMPS, JUMPS_OUT, LATE, PASSING } from "../../prepare/traits.ts";
import type { Gathering } from "../pointers/gather.ts";
import { extentOf } from "./extent.ts";

/** Places the targets of the pointers in `inner`. A schema with no pointers may lack the extra that does so. */
function withTargets(inner: Step, context: Context, options?: Gathering): Step {
  return inner.traits & (JUMPS | JUMPS_OUT) ? context.extra("gathered")(inner, context, options) : inner;
}

function checkFits({ min }: Step, size: number, context: Context): void {
  if (min > size)
    context.fail(`the content takes at least ${plural(min, "byte")}, but there is room for only ${size}`);
}

/** The encoder's other choices add bytes, so they cannot mend this. */
const isTooLarge = ({ code }: Fault): boolean => code === "limit";

/** What a suspended region had outside it, and its value if only the padding is still to come. */
type Outside = [bound: number, origin: number, value: unknown];

/** Reads `inner` from exactly the bytes that the length gives. */
export function bounded(
  inner: Step,
  { length, padded }: Pick<RegionSchema, "length" | "padded">,
  context: Context,
): Step {
  const extent = extentOf(length, BYTE, context);
  const content = withTargets(inner, context, { mayTakeRest: !padded });
  if (extent.size !== undefined) checkFits(content, extent.size, context);
  if (padded && content.traits & GREEDY)
    context.fail("a padded region cannot hold a node that reads to the end, since that would read the padding too");
  if ("terminator" in length || ("prefix" in length && fixedSize(length.prefix) === undefined)) seal(context);
  const keeper = padded ? keeperOf("padding", isBytes, context) : undefined;
  const isLate = (content.traits & LATE) !== 0;

  const sizeFor = padded ? extent.padded() : undefined;
  if ("count" in length) context.job.hasConstraints = true;

  function pad(writer: Writer, mark: number, start: number): void {
    const kept = keeper?.find(writer);
    const used = writer.offset - start;
    const size = sizeFor?.(writer, mark, used + (kept?.length ?? 0)) ?? used;
    const room = Number.isInteger(size) ? size - used : (kept?.length ?? 0);
    if (room <= 0) return;
    writer.zeros(room);
    if (kept) writer.bytes.set(refitted(kept, room), writer.pos - room);
  }

  function write(writer: Writer, value: unknown): void {
    const { bound, origin, checks, lookaheadCount } = writer;
    const mark = extent.open(writer);
    const start = writer.offset;
    const end = start + extent.known(writer, mark);
    writer.origin = start;
    writer.bound = Number.isInteger(end) ? end : Number.NaN;
    if (isLate) writer.checks = [];
    writer.open++;
    content.write(writer, value);
    // The length's expression stands outside the region.
    writer.origin = origin;
    if (padded) pad(writer, mark, start);
    if (isLate) runChecks(writer, writer.checks ?? []);
    writer.open--;
    writer.checks = checks;
    writer.bound = bound;
    const { offset } = writer;
    extent.close(writer, mark);
    writer.lookaheads?.cut(lookaheadCount, offset);
    writer.lookaheads?.move(lookaheadCount, writer.offset - offset - extent.tail);
  }

  return step({
    min: extent.size ?? extent.min + content.min,
    size: extent.size,
    traits: extent.traits | (content.traits & PASSING),
    hidden: content.hidden,
    read(reader) {
      let { bound, origin } = reader;
      let value: unknown = MORE;
      if (reader.frames.length > 0) [bound, origin, value] = reader.frames.pop() as Outside;
      else {
        const size = extent.read(reader);
        if (size === WAIT) return MORE;
        reader.admit(size);
        reader.origin = reader.offset;
        reader.bound = reader.offset + size;
        reader.updateEnd();
      }
      if (value === MORE) value = content.read(reader);
      const left = reader.bound - reader.offset;
      if (value === MORE || !reader.has(left)) {
        reader.frames.push([bound, origin, value]);
        return MORE;
      }
      if (left > 0 && !padded)
        throw expected("trailing", reader.offset, "the end of the region", plural(left, "more byte"));
      if (left > 0 && keeper) {
        const padding = copy(reader.bytes, reader.pos, reader.pos + left);
        if (!extent.isGiven || padding.some(Boolean)) keeper.keep(reader, padding);
      }
      reader.tracer?.note("unused", reader.offset, reader.bound);
      reader.tracer?.note("terminator", reader.bound, reader.bound + extent.tail);
      reader.pos += left + extent.tail;
      reader.bound = bound;
      reader.origin = origin;
      reader.updateEnd();
      return value;
    },
    write(writer, value) {
      if (writer.search) retry(writer, writer.search, () => write(writer, value), isTooLarge);
      else write(writer, value);
      return false;
    },
  });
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
        reader.setLimit(limit, limitSize);
      }
      return value;
    },
    write(writer, value) {
      let { origin } = writer;
      const lookaheadCount = writer.frames.length > 0 ? 0 : writer.lookaheadCount;
      if (writer.frames.length > 0) origin = writer.frames.pop() as number;
      else writer.origin = writer.offset;
      const paused = inner.write(writer, value);
      const size = writer.offset - writer.origin;
      if (size > bytes) throw tooLarge(writer.origin + bytes, bytes, size);
      if (!paused && Number.isFinite(bytes)) writer.lookaheads?.cut(lookaheadCount, writer.origin + bytes, true);
      if (paused) writer.frames.push(origin);
      else writer.origin = origin;
      return paused;
    },
  });
}

export function regionStep(node: RegionSchema, context: Context): Step {
  return bounded(buildWrapped(node.type, context), node, context);
}

export function limitStep({ type, bytes }: LimitSchema, context: Context): Step {
  const inner = withTargets(buildWrapped(type, context), context);
  checkFits(inner, bytes, context);
  return withOrigin(inner, bytes);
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
