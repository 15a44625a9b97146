import { whenStep } from "../interpret/nodes/conditional.ts";
import { bitsStep } from "../interpret/nodes/numbers/bits.ts";
import { gathered } from "../interpret/nodes/pointers/gather.ts";
import { pointerStep } from "../interpret/nodes/pointers/pointer.ts";
import { slottedStep } from "../interpret/nodes/pointers/slotted.ts";
import { bytesStep } from "../interpret/nodes/sequences/text.ts";
import { eitherOrderStep } from "../interpret/nodes/union.ts";
import { BASIC_STEPS } from "./basic.ts";

/** The basic steps, and those that a database with pages and offsets needs. Its output is not read back. */
export const POINTER_STEPS = {
  ...BASIC_STEPS,
  bits: bitsStep,
  bytes: bytesStep,
  eitherOrder: eitherOrderStep,
  pointer: pointerStep,
  slotted: slottedStep,
  when: whenStep,
  extras: { gathered },
};
