/** Confines a node to the bytes that a length gives. */

import { copy } from "../../../../base/binary.ts";
import type { Fault } from "../../../../base/error.ts";
import { expected, plural } from "../../../../base/error.ts";
import { isBytes } from "../../../../base/typed-arrays.ts";
import { MORE, WAIT } from "../../../io/reader.ts";
import type { Writer } from "../../../io/writer.ts";
import { fixedSize } from "../../../language/descriptors.ts";
import { BYTE, mayEndEarly } from "../../../language/length.ts";
import type { RegionSchema } from "../../../language/region.ts";
import { runChecks } from "../../encode/late-checks.ts";
import type { Context } from "../../prepare/context.ts";
import { keeperOf, refitted } from "../../prepare/kept.ts";
import { buildWrapped, seal } from "../../prepare/names.ts";
import { checkFits, withTargets } from "../../prepare/origin.ts";
import { type Step, step } from "../../prepare/step.ts";
import { DEFERS, GREEDY, LATE, PASSING } from "../../prepare/traits.ts";
import { extentOf } from "./extent.ts";

/** The encoder's other choices add bytes, so they cannot mend this. */
const isTooLarge = ({ code }: Fault): boolean => code === "limit";

/** What a suspended region had outside it, and if only the padding is still to come, its value and where that ends. */
type Outside = [bound: number, origin: number, value: unknown, end: number];

/** Reads `inner` from exactly the bytes that the length gives. */
export function bounded(
  inner: Step,
  { length, padded }: Pick<RegionSchema, "length" | "padded">,
  context: Context,
  extent = extentOf(length, BYTE, context),
): Step {
  const content = withTargets(inner, context, { mayTakeRest: !padded });
  if (extent.size !== undefined) checkFits(content, extent.size, context);
  if (padded && content.traits & GREEDY)
    context.fail("a padded region cannot hold a node that reads to the end, since that would read the padding too");
  if ("terminator" in length || ("prefix" in length && fixedSize(length.prefix) === undefined)) seal(context);
  const keeper = padded ? keeperOf("padding", isBytes, context) : undefined;
  const defers = (content.traits & DEFERS) !== 0;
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
    const { bound, origin, checks, markCount } = writer;
    const mark = extent.open(writer);
    const { base } = writer;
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
    // Bytes that `encodeStream` sends later have moved the base, and `mark` counts from the old one.
    const skipped = writer.base - base;
    writer.base = base;
    extent.close(writer, mark, offset - start);
    writer.base += skipped;
    writer.marks?.cut(markCount, offset);
    writer.marks?.move(markCount, writer.offset - offset - extent.tail);
  }

  return step({
    min: extent.size ?? extent.min + content.min,
    size: extent.size,
    traits: extent.traits | (content.traits & PASSING),
    hidden: content.hidden,
    read(reader) {
      let { bound, origin } = reader;
      let value: unknown = MORE;
      let end = 0;
      if (reader.frames.length > 0) [bound, origin, value, end] = reader.frames.pop() as Outside;
      else {
        const size = extent.read(reader);
        if (size === WAIT) return MORE;
        reader.admit(size, defers && !reader.opening?.isHolding);
        reader.origin = reader.offset;
        reader.bound = reader.offset + size;
        reader.updateEnd();
      }
      if (value === MORE) {
        value = content.read(reader);
        end = reader.offset;
      }
      const left = reader.bound - end;
      if (value === MORE || (left > 0 && !(keeper ? reader.has(left) : reader.skipTo(reader.bound, end)))) {
        reader.frames.push([bound, origin, value, end]);
        return MORE;
      }
      if (left > 0 && !padded) throw expected("trailing", end, "the end of the region", plural(left, "more byte"));
      if (left > 0 && keeper) {
        const padding = copy(reader.bytes, reader.pos, reader.pos + left);
        if (!extent.isGiven || padding.some(Boolean)) keeper.keep(reader, padding);
      }
      if (defers) reader.opening?.passed(left);
      reader.tracer?.note("unused", end, reader.bound);
      reader.tracer?.note("terminator", reader.bound, reader.bound + extent.tail);
      reader.pos = reader.bound - reader.base + extent.tail;
      reader.bound = bound;
      reader.origin = origin;
      reader.updateEnd();
      return value;
    },
    write(writer, value) {
      if (writer.search) writer.search.retry(writer, () => write(writer, value), isTooLarge);
      else write(writer, value);
      return false;
    },
  });
}

export function regionStep(node: RegionSchema, context: Context): Step {
  const inner = buildWrapped(node.type, context);
  return (mayEndEarly(node.length) ? context.extra("looselyBounded") : bounded)(inner, node, context);
}
