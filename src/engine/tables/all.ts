import { bitwiseStep } from "../interpret/nodes/bits/bitwise.ts";
import { bitNumberStep, namedStep } from "../interpret/nodes/bits/numbers.ts";
import { checksumStep } from "../interpret/nodes/checksum.ts";
import { computedStep } from "../interpret/nodes/computed.ts";
import { convertStep } from "../interpret/nodes/convert.ts";
import { customStep } from "../interpret/nodes/custom.ts";
import { exactStep } from "../interpret/nodes/exact.ts";
import { bigIntegerStep } from "../interpret/nodes/numbers/big-integer.ts";
import { digitsStep } from "../interpret/nodes/numbers/digits.ts";
import { flagsStep } from "../interpret/nodes/numbers/flags.ts";
import { floatStep } from "../interpret/nodes/numbers/float.ts";
import { varintStep } from "../interpret/nodes/numbers/varint.ts";
import { reconcileStep } from "../interpret/nodes/reconcile.ts";
import { recurseStep, recursiveStep } from "../interpret/nodes/recursive.ts";
import { anyTextStep } from "../interpret/nodes/sequences/lossless.ts";
import type { StepTable } from "../interpret/prepare/prepare.ts";
import * as extras from "./extras.ts";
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
  bitwise: bitwiseStep,
  bitField: bitNumberStep,
  expGolomb: bitNumberStep,
  enumeration: namedStep,
  sentinels: namedStep,
  custom: customStep,
  text: anyTextStep,
  extras,
};
