/**
 * The parts of common nodes that few schemas need. They come with the table of steps, so a bundler can leave them
 * out.
 */

export { firstFitting } from "../interpret/encode/first-fit.ts";
export { isDoubtful, prepareReadBack } from "../interpret/encode/read-back.ts";
export { checksummed, marked } from "../interpret/nodes/checksum.ts";
export { compactConstructor } from "../interpret/nodes/compact.ts";
export { fallbackReader } from "../interpret/nodes/fallback.ts";
export { bigIntegerStep } from "../interpret/nodes/numbers/big-integer.ts";
export { convertedNumeral } from "../interpret/nodes/numbers/converted-count.ts";
export { encodingOf } from "../interpret/nodes/numbers/encodings.ts";
export { gathered } from "../interpret/nodes/pointers/gather.ts";
export { looselyBounded } from "../interpret/nodes/sequences/loose-region.ts";
export { previousRegister, withPrevious } from "../interpret/nodes/sequences/previous.ts";
export { typedArrayStep } from "../interpret/nodes/sequences/typed-array.ts";
export { integerFunction } from "../interpret/prepare/functions.ts";
