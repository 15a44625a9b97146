/**
 * The steps of the nodes that our own formats have. A format may pass on only the kinds that it uses, so that a
 * program need not load the rest.
 */

import { gathered } from "../interpret/pointers/gather.ts";

export { arrayStep as array } from "../interpret/array.ts";
export { bitsStep as bits } from "../interpret/bits.ts";
export { optionalStep as optional, whenStep as when } from "../interpret/conditional.ts";
export { derivedStep as derived } from "../interpret/derived.ts";
export {
  integerStep as integer,
  integerStep as enumeration,
  integerStep as sentinels,
} from "../interpret/integer.ts";
export { alignStep as align, announceStep as announce, constantStep as constant } from "../interpret/markers.ts";
export { pointerStep as pointer } from "../interpret/pointers/pointer.ts";
export { slottedStep as slotted } from "../interpret/pointers/slotted.ts";
export { limitStep as limit, regionStep as region } from "../interpret/region.ts";
export { stringTableStep as stringTable } from "../interpret/string-table/index.ts";
export { structStep as struct } from "../interpret/struct.ts";
export { bytesStep as bytes, textStep as text } from "../interpret/text.ts";
export { eitherOrderStep as eitherOrder, unionStep as union } from "../interpret/union.ts";

/** The extras that a schema with pointers needs. */
export const extras = { gathered };
