/** The whole table of steps, with one export for each kind of node. */

export { bigIntegerStep as bigInteger } from "../interpret/big-integer.ts";
export { checksumStep as checksum } from "../interpret/checksum.ts";
export { computedStep as computed } from "../interpret/computed.ts";
export { convertStep as convert } from "../interpret/convert.ts";
export { digitsStep as digits } from "../interpret/digits.ts";
export { exactStep as exact } from "../interpret/exact.ts";
export * as extras from "../interpret/extras.ts";
export { flagsStep as flags } from "../interpret/flags.ts";
export { floatStep as float } from "../interpret/float.ts";
export { reconcileStep as reconcile } from "../interpret/reconcile.ts";
export { recurseStep as recurse, recursiveStep as recursive } from "../interpret/recursive.ts";
export { varintStep as varint } from "../interpret/varint.ts";
export * from "./basic.ts";
