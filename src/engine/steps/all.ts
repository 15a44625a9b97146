import { bigIntegerStep } from "../interpret/big-integer.ts";
import { checksumStep } from "../interpret/checksum.ts";
import { computedStep } from "../interpret/computed.ts";
import { convertStep } from "../interpret/convert.ts";
import { digitsStep } from "../interpret/digits.ts";
import { exactStep } from "../interpret/exact.ts";
import * as extras from "../interpret/extras.ts";
import { flagsStep } from "../interpret/flags.ts";
import { floatStep } from "../interpret/float.ts";
import type { StepTable } from "../interpret/prepare.ts";
import { reconcileStep } from "../interpret/reconcile.ts";
import { recurseStep, recursiveStep } from "../interpret/recursive.ts";
import { varintStep } from "../interpret/varint.ts";
import { POINTER_STEPS } from "./pointers.ts";

/** The whole table, which has a step for every kind of node. */
export const ALL_STEPS: StepTable & { extras: typeof extras } = {
  ...POINTER_STEPS,
  bigInteger: bigIntegerStep,
  checksum: checksumStep,
  computed: computedStep,
  convert: convertStep,
  digits: digitsStep,
  exact: exactStep,
  flags: flagsStep,
  float: floatStep,
  reconcile: reconcileStep,
  recurse: recurseStep,
  recursive: recursiveStep,
  varint: varintStep,
  extras,
};
