import { expected, Fault } from "../../../base/error.ts";
import { toJson } from "../../../base/json.ts";
import { MORE, NONE, type Reader } from "../../io/reader.ts";
import { nodesIn, sourcesOf, weightOf } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import { isFromEnd, type PointerSchema } from "../../language/pointer.ts";
import type { Context } from "../context.ts";
import { isSize, keeperOf } from "../kept.ts";
import { adopt, pick, withClearedSlots } from "../names.ts";
import { type Step, step } from "../step.ts";
import { ANCHORED, FROM_END, GREEDY, JUMPS, KEEPS, LATE, SEES_END } from "../traits.ts";
import { offsetAddress, trailerAddress } from "./address.ts";
import { lcm } from "./arrange.ts";
import type { Layout } from "./layout.ts";

/** Checks that `offset` lies in the region. Returns false until the input has reached it. */
function reaches(reader: Reader, offset: number, field: number): boolean {
  const target = reader.origin + offset;
  const filled = reader.base + reader.filled;
  const outside = (size: number): Fault => expected("bad-offset", field, `an offset of at most ${size}`, offset);
  if (reader.bound !== NONE && target > reader.bound) throw outside(reader.bound - reader.origin);
  if (target > reader.limit) throw reader.overLimit(`an offset of ${offset}`);
  if (target > filled && reader.final) throw outside(filled - reader.origin);
  reader.wanted = target;
  return target <= filled;
}

/** Notes a target that has been read. Many pointers to one could make a small input decode to a huge value. */
export function countJump(reader: Reader, start: number, end: number, weight: number): void {
  reader.visited?.push([start, end]);
  reader.reach = Math.max(reader.reach, end);
  reader.countObjects(weight, end - reader.offset);
  reader.jumped += end - start;
  if (reader.jumped <= reader.limits.maxBytes) return;
  throw new Fault("limit", reader.offset, `pointers lead to more than ${reader.limits.maxBytes} bytes (maxBytes)`);
}

function prepareTarget(node: PointerSchema, context: Context): Step {
  const inside = context.wrapped();
  inside.tag = undefined;
  const target = inside.buildValue(node.type);
  if (target.traits & GREEDY) context.fail("a pointer's target cannot read to the end");
  if (node.align === 0) context.fail("expected an alignment of 1 or more, found 0");
  const givesNull = (each: Node): boolean =>
    each.kind === "sentinels" ? each.values.some(([, meaning]) => meaning === null) : "null" in each;
  if (node.null !== undefined && sourcesOf(node.type).some(givesNull))
    context.fail("a target that is null could not be told from no target");
  adopt(inside, context);
  for (const [part, binding] of context.offers) {
    const refusal = "it is derived in a pointer's target, which the encoder writes later";
    if (binding.derivations.length > 0) context.offers.set(part, { ...binding, refusal });
  }
  return target;
}

/** What a target's size depends on: its position, modulo this. */
function grainOf(target: Step, { job }: Context): number {
  const alignments = nodesIn(job.root).map((node) => (node.kind === "align" ? node.to || 1 : 1));
  return target.traits & ANCHORED ? alignments.reduce(lcm) : 1;
}

export function pointerStep(node: PointerSchema, context: Context): Step {
  const { offset, align = 1 } = node;
  const plain = isFromEnd(offset) ? undefined : offsetAddress(node, offset, context);
  const target = prepareTarget(node, context);
  const address = plain ?? trailerAddress(node, target, context);
  const keeper = address.isGiven ? undefined : keeperOf("at", isSize, context);
  const named = [...context.offers.values()].filter(({ refusal }) => !refusal);
  const [weight, grain] = [weightOf(node.type), grainOf(target, context)];
  const keyOf = (value: unknown): string => `${JSON.stringify(node.type)}${fingerprint(value)}`;

  const pointer = step({
    min: address.min,
    size: address.size,
    traits: ANCHORED | JUMPS | (target.traits & (LATE | SEES_END | KEEPS | FROM_END)) | (plain ? 0 : FROM_END),
    read(reader) {
      let back: number;
      let start: number;
      if (reader.frames.length > 0) [back, start] = reader.frames.pop() as number[];
      else {
        const field = reader.offset;
        const at = address.read(reader);
        if (at === null) return null;
        if (at === MORE || !reaches(reader, at, field)) {
          reader.pos = field - reader.base;
          return MORE;
        }
        keeper?.keep(reader, at);
        [back, start] = [reader.offset, reader.origin + at];
        reader.tracer?.mark({ at: field, target: start });
        reader.pos = start - reader.base;
      }
      const value = target.read(reader);
      if (value === MORE) reader.frames.push([back, start]);
      else {
        countJump(reader, start, reader.offset, weight);
        reader.pos = back - reader.base;
      }
      return value;
    },
    write(writer, value) {
      // Later fields may name the target's, and it is written after them.
      for (const { slot, path } of named) writer.slots[slot] = pick(value, path);
      const mark = address.reserve(writer);
      const layout = writer.layout as Layout;
      if (value === null && node.null !== undefined) address.settle(writer, mark, null);
      else {
        layout.defer(writer, () => {
          const placement = {
            was: keeper?.find(writer),
            align,
            grain,
            key: node.shared ? keyOf(value) : undefined,
          };
          layout.place(writer, { ...placement, ...address.placement(writer, mark) }, (own, at) => {
            address.settle(writer, mark, at);
            target.write(own, value);
          });
        });
      }
      return false;
    },
  });
  return node.null === undefined ? pointer : withClearedSlots(pointer, context);
}

/** Equal for equal values. One that holds itself has none, and is left for `maxDepth` to refuse. */
function fingerprint(value: unknown): string | undefined {
  try {
    return JSON.stringify(toJson(value));
  } catch {
    return undefined;
  }
}
