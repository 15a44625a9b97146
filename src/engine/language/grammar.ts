import { ARRAY_GRAMMAR } from "./array.ts";
import { BITS_GRAMMAR } from "./bits.ts";
import { CHECKSUM_GRAMMAR } from "./checksum.ts";
import { COMPUTED_GRAMMAR } from "./computed.ts";
import { CONDITIONAL_GRAMMAR } from "./conditional.ts";
import { CONVERT_GRAMMAR } from "./convert.ts";
import { DERIVED_GRAMMAR } from "./derived.ts";
import { DIGITS_GRAMMAR } from "./digits.ts";
import { EITHER_ORDER_GRAMMAR } from "./either-order.ts";
import { EXACT_GRAMMAR } from "./exact.ts";
import { MARKERS_GRAMMAR } from "./markers.ts";
import { NAMED_GRAMMAR } from "./named.ts";
import type { Node } from "./nodes.ts";
import { NUMBERS_GRAMMAR } from "./numbers.ts";
import { POINTER_GRAMMAR } from "./pointer.ts";
import { RECURSIVE_GRAMMAR } from "./recursive.ts";
import { REGION_GRAMMAR } from "./region.ts";
import type { Properties } from "./shape.ts";
import { STRING_TABLE_GRAMMAR } from "./string-table.ts";
import { STRUCT_GRAMMAR } from "./struct.ts";
import { TEXT_GRAMMAR } from "./text.ts";
import { UNION_GRAMMAR } from "./union.ts";

export const GRAMMAR: Readonly<Record<Node["kind"], Properties>> = {
  ...NUMBERS_GRAMMAR,
  ...DIGITS_GRAMMAR,
  ...NAMED_GRAMMAR,
  ...BITS_GRAMMAR,
  ...MARKERS_GRAMMAR,
  ...DERIVED_GRAMMAR,
  ...CHECKSUM_GRAMMAR,
  ...TEXT_GRAMMAR,
  ...ARRAY_GRAMMAR,
  ...STRUCT_GRAMMAR,
  ...UNION_GRAMMAR,
  ...EITHER_ORDER_GRAMMAR,
  ...CONDITIONAL_GRAMMAR,
  ...REGION_GRAMMAR,
  ...POINTER_GRAMMAR,
  ...STRING_TABLE_GRAMMAR,
  ...RECURSIVE_GRAMMAR,
  ...COMPUTED_GRAMMAR,
  ...CONVERT_GRAMMAR,
  ...EXACT_GRAMMAR,
};
