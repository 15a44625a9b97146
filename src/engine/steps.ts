/**
 * The table of steps, with one export for each kind of node. `codec` takes all of it. A format of our own imports only
 * the kinds that its schema has, so that a bundler can leave out the rest.
 */

export { arrayStep as array } from "./interpret/array.ts";
export { bigIntegerStep as bigInteger } from "./interpret/big-integer.ts";
export { bitsStep as bits } from "./interpret/bits.ts";
export { checksumStep as checksum } from "./interpret/checksum.ts";
export { computedStep as computed } from "./interpret/computed.ts";
export { optionalStep as optional, whenStep as when } from "./interpret/conditional.ts";
export { convertStep as convert } from "./interpret/convert.ts";
export { derivedStep as derived } from "./interpret/derived.ts";
export { digitsStep as digits } from "./interpret/digits.ts";
export { exactStep as exact } from "./interpret/exact.ts";
export * as extras from "./interpret/extras.ts";
export { flagsStep as flags } from "./interpret/flags.ts";
export { floatStep as float } from "./interpret/float.ts";
export {
  integerStep as integer,
  integerStep as enumeration,
  integerStep as sentinels,
} from "./interpret/integer.ts";
export { alignStep as align, announceStep as announce, constantStep as constant } from "./interpret/markers.ts";
export { pointerStep as pointer } from "./interpret/pointers/pointer.ts";
export { slottedStep as slotted } from "./interpret/pointers/slotted.ts";
export { reconcileStep as reconcile } from "./interpret/reconcile.ts";
export { recurseStep as recurse, recursiveStep as recursive } from "./interpret/recursive.ts";
export { limitStep as limit, regionStep as region } from "./interpret/region.ts";
export { stringTableStep as stringTable } from "./interpret/string-table/index.ts";
export { structStep as struct } from "./interpret/struct.ts";
export { bytesStep as bytes, textStep as text } from "./interpret/text.ts";
export { eitherOrderStep as eitherOrder, unionStep as union } from "./interpret/union.ts";
export { varintStep as varint } from "./interpret/varint.ts";
