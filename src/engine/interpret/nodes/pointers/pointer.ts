import { nodesIn, sourcesOf } from "../../../language/descriptors.ts";
import type { Node } from "../../../language/nodes.ts";
import { isFromEnd, type PointerSchema } from "../../../language/pointer.ts";
import { lcm } from "../../encode/layout/arrange.ts";
import { claiming, deferring } from "../../encode/layout/targets.ts";
import type { Context } from "../../prepare/context.ts";
import { ALL_REGISTERS } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import { adopt, pick, withClearedRegisters } from "../../prepare/names.ts";
import { type Step, step } from "../../prepare/step.ts";
import {
  ANCHORED,
  FROM_END,
  GREEDY,
  JUMPS,
  JUMPS_OUT,
  LATE,
  PASSING,
  PLACES,
  PLACES_OUT,
  SEES_END,
} from "../../prepare/traits.ts";
import { offsetAddress, trailerAddress } from "./address.ts";
import { anchorageKeeper } from "./anchors.ts";
import { jumpReader } from "./jump.ts";
import { sourceFinder } from "./sources.ts";

function prepareTarget(node: PointerSchema, context: Context): Step {
  const inside = context.wrapped();
  inside.tag = undefined;
  const target = inside.buildValue(node.type);
  if (target.traits & GREEDY) context.fail("a pointer's target cannot read to the end");
  if (node.align === 0) context.fail("expected an alignment of 1 or more, found 0");
  const givesNull = (each: Node): boolean =>
    each.kind === "sentinels" ? each.values.some(([, meaning]) => meaning === null) : "null" in each;
  if (node.null !== undefined && sourcesOf(node.type).some(givesNull))
    context.fail("the target's value can be null, which would look the same as a null pointer");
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

/** The traits of a pointer whose target has the traits `inner`. */
function traitsOf({ offset, from, existing }: PointerSchema, inner: number, context: Context): number {
  const carried = inner & (LATE | SEES_END | FROM_END | PASSING);
  if (from !== "input" && !existing)
    return ANCHORED | JUMPS | PLACES | carried | (isFromEnd(offset) ? FROM_END : 0);
  if (isFromEnd(offset)) context.fail('a target that is found from the end takes neither "from" nor "existing"');
  if (inner & (PLACES | SEES_END) || (from === "input" && inner & JUMPS))
    context.fail(
      'this target needs a region around it, since it holds a pointer of another kind or uses "remaining"',
    );
  return carried | (from === "input" ? JUMPS_OUT | (existing ? 0 : PLACES_OUT) : ANCHORED | JUMPS);
}

export function pointerStep(node: PointerSchema, context: Context): Step {
  const { job } = context;
  const before = job.used.length;
  const plain = isFromEnd(node.offset) ? undefined : offsetAddress(node, node.offset, context);
  const target = prepareTarget(node, context);
  const address = plain ?? trailerAddress(node, target, context);
  const used = [...new Set(job.used.slice(before))];
  const at = address.isGiven ? undefined : keeperOf("at", isSize, context);
  const keepers = {
    at,
    size: at && context.pinned ? keeperOf("size", isSize, context) : undefined,
    present: node.null === undefined ? undefined : keeperOf("target", (kept) => kept === true, context),
    anchorage: node.existing && anchorageKeeper(context),
  };
  const named = [...context.offers.values()].filter(({ refusal }) => !refusal);
  const registers = used.includes(ALL_REGISTERS) ? undefined : used;
  const pointing = { node, address, target, keepers, registers, grain: grainOf(target, context) };
  const writeTarget = (node.from === "input" || node.existing ? claiming : deferring)(pointing);
  job.hasChoices ||= !address.isGiven;
  job.hasConstraints = true;

  const pointer = step({
    min: address.min,
    size: address.size,
    traits: traitsOf(node, target.traits, context),
    read: jumpReader(node, address, target, keepers, sourceFinder(node, context)),
    write(writer, value) {
      // Later fields may name the target's, and it is written after them.
      for (const { register, path } of named) writer.registers[register] = pick(value, path);
      const mark = address.reserve(writer);
      if (value === null && node.null !== undefined && !keepers.present?.find(writer))
        address.settle(writer, mark, null);
      else writeTarget(writer, value, mark);
      return false;
    },
  });
  return node.null === undefined ? pointer : withClearedRegisters(pointer, context);
}
