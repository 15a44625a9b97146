/**
 * The parts of common nodes that few schemas need. They come with the table of steps, so a bundler can leave them
 * out.
 */

export { bigIntegerStep } from "./big-integer.ts";
export { checksummed, marked } from "./checksum.ts";
export { convertedNumeral } from "./converted-count.ts";
export { digitsEncoding } from "./digits.ts";
export { fallbackReader, refuseEarlier } from "./fallback.ts";
export { firstFitting } from "./first-fit.ts";
export { gathered } from "./pointers/gather.ts";
export { typedArrayStep } from "./typed-array.ts";
export { varintEncoding } from "./varint.ts";
