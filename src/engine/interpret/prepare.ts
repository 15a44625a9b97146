import { nodesIn } from "../language/descriptors.ts";
import { bothOrders } from "../language/either-order.ts";
import type { Node, NodeOf } from "../language/nodes.ts";
import { arrayStep } from "./array.ts";
import { bitsStep } from "./bits.ts";
import { checksumStep } from "./checksum.ts";
import { computedStep } from "./computed.ts";
import { optionalStep, whenStep } from "./conditional.ts";
import { Context, type Job, type Settings } from "./context.ts";
import { convertStep } from "./convert.ts";
import { derivedStep } from "./derived.ts";
import { speltDigits } from "./digits.ts";
import { exactStep } from "./exact.ts";
import { flagsStep } from "./flags.ts";
import { integerStep } from "./integer.ts";
import { alignStep, announceStep, constantStep } from "./markers.ts";
import { buildWrapped } from "./names.ts";
import { pointerStep } from "./pointers/pointer.ts";
import { slottedStep } from "./pointers/slotted.ts";
import { recurseStep, recursiveStep } from "./recursive.ts";
import { bounded, limitStep, outermost } from "./region.ts";
import { around, gaining, type Step } from "./step.ts";
import { stringTableStep } from "./string-table/index.ts";
import { structStep } from "./struct.ts";
import { bytesStep, textStep } from "./text.ts";
import { unionStep } from "./union.ts";
import { speltVarint } from "./varint.ts";
import { bigIntegerStep, floatStep } from "./wide-numbers.ts";

const STEPS: { [K in Node["kind"]]: (node: NodeOf<K>, context: Context) => Step } = {
  integer: integerStep,
  bigInteger: (node) => bigIntegerStep(node),
  float: floatStep,
  varint: (node, context) => speltVarint(node, context).step,
  digits: (node, context) => speltDigits(node, context).step,
  computed: computedStep,
  convert: convertStep,
  exact: exactStep,
  enumeration: integerStep,
  sentinels: integerStep,
  flags: flagsStep,
  bits: bitsStep,
  constant: constantStep,
  derived: derivedStep,
  checksum: checksumStep,
  align: alignStep,
  announce: announceStep,
  bytes: bytesStep,
  text: textStep,
  array: arrayStep,
  struct: structStep,
  union: unionStep,
  eitherOrder: (node, context) => unionStep(bothOrders(node), context),
  when: whenStep,
  optional: optionalStep,
  region: (node, context) => bounded(buildWrapped(node.type, context), node, context),
  limit: limitStep,
  pointer: pointerStep,
  slotted: slottedStep,
  stringTable: stringTableStep,
  recursive: recursiveStep,
  recurse: recurseStep,
};

function build(node: Node, context: Context): Step {
  const make = (): Step =>
    gaining(context, () => (STEPS[node.kind] as (node: Node, context: Context) => Step)(node, context));
  const prepared = context.job.observer?.build(node, context, make) ?? make();
  // A quick way would pass over the fields that a trace is to show, and the keys that are to be refused.
  return context.job.mode === "trace" || context.job.mode === "strict" ? around(prepared, {}) : prepared;
}

export interface Program {
  root: Step;
  slots: number;
}

/** Turns a schema of the right shape into steps, and checks what its shape cannot show. */
export function prepare(schema: Node, settings: Settings): Program {
  const hasPointers = nodesIn(schema).some(({ kind }) => kind === "pointer");
  const job: Job = { ...settings, root: schema, hasPointers, build, derived: [], slots: new Map(), traits: 0 };
  const root = outermost(schema, new Context(job));
  for (const [{ solved }, place] of job.derived) {
    if (!solved) place.fail("it is derived, but no later length or offset names it");
  }
  return { root, slots: job.slots.size };
}
