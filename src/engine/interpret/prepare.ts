import type { Node, NodeOf } from "../language/nodes.ts";
import { bothOrders } from "../language/union.ts";
import { arrayStep } from "./array.ts";
import { bitsStep, flagsStep } from "./bits.ts";
import { optionalStep, whenStep } from "./conditional.ts";
import { Context, type Job, type Mode } from "./context.ts";
import { integerStep } from "./integer.ts";
import { alignStep, announceStep, constantStep } from "./markers.ts";
import { pointerStep } from "./pointer.ts";
import { recurseStep, recursiveStep } from "./recursive.ts";
import { bounded, gathered, limitStep } from "./region.ts";
import { slottedStep } from "./slotted.ts";
import { around, type Step } from "./step.ts";
import { stringTableStep } from "./string-table/index.ts";
import { structStep } from "./struct.ts";
import { bytesStep, textStep } from "./text.ts";
import { unionStep } from "./union.ts";
import { varintStep } from "./varint.ts";
import { bigIntegerStep, floatStep } from "./wide-numbers.ts";

const onlyInStruct = (node: Node, context: Context): Step => context.fail(`${node.kind} must be a struct's field`);

const STEPS: { [K in Node["kind"]]: (node: NodeOf<K>, context: Context) => Step } = {
  integer: integerStep,
  bigInteger: (node) => bigIntegerStep(node),
  float: floatStep,
  varint: (node) => varintStep(node),
  enumeration: integerStep,
  sentinels: integerStep,
  flags: flagsStep,
  bits: bitsStep,
  constant: constantStep,
  derived: onlyInStruct,
  checksum: onlyInStruct,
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
  region: (node, context) => bounded(context.prepareWrapped(node.type), node, context),
  limit: limitStep,
  pointer: pointerStep,
  slotted: slottedStep,
  stringTable: stringTableStep,
  recursive: recursiveStep,
  recurse: recurseStep,
};

function build(node: Node, context: Context): Step {
  const prepared = (STEPS[node.kind] as (node: Node, context: Context) => Step)(node, context);
  // A quick way would pass over the fields that a trace is to show.
  return context.job.mode === "trace" ? around(prepared, {}) : prepared;
}

export interface Program {
  root: Step;
  slots: number;
}

/** Turns a schema of the right shape into steps, and checks what its shape cannot show. */
export function prepare(schema: Node, references: readonly string[], mode: Mode, compile: boolean): Program {
  const job: Job = { mode, compile, references, build, derived: [], slots: 0 };
  const context = new Context(job);
  const root = gathered(context.prepare(schema), context);
  for (const [binding, place] of job.derived) {
    if (!binding.solved) place.fail("it is derived, but no later length or offset names it");
  }
  return { root, slots: job.slots };
}
