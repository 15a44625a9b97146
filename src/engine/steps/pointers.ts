import { bitsStep } from "../interpret/bits.ts";
import { whenStep } from "../interpret/conditional.ts";
import { gathered } from "../interpret/pointers/gather.ts";
import { pointerStep } from "../interpret/pointers/pointer.ts";
import { slottedStep } from "../interpret/pointers/slotted.ts";
import { bytesStep } from "../interpret/text.ts";
import { eitherOrderStep } from "../interpret/union.ts";
import { BASIC_STEPS } from "./basic.ts";

/** The basic steps, and those that a database with pages and offsets needs. */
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
