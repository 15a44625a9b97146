import { optionalStep } from "../interpret/nodes/conditional.ts";
import { derivedStep } from "../interpret/nodes/derived.ts";
import { limitStep } from "../interpret/nodes/limit.ts";
import { alignStep, announceStep, constantStep } from "../interpret/nodes/markers.ts";
import { integerStep } from "../interpret/nodes/numbers/integer.ts";
import { arrayStep } from "../interpret/nodes/sequences/array.ts";
import { regionStep } from "../interpret/nodes/sequences/region.ts";
import { textStep } from "../interpret/nodes/sequences/text.ts";
import { stringTableStep } from "../interpret/nodes/string-table/index.ts";
import { structStep } from "../interpret/nodes/struct.ts";
import { unionStep } from "../interpret/nodes/union.ts";

/**
 * The steps for a format that is read from start to end. A format passes the smallest table that has its nodes, so
 * that a program does not load the other steps.
 */
export const BASIC_STEPS = {
  align: alignStep,
  announce: announceStep,
  array: arrayStep,
  constant: constantStep,
  derived: derivedStep,
  enumeration: integerStep,
  integer: integerStep,
  limit: limitStep,
  optional: optionalStep,
  region: regionStep,
  sentinels: integerStep,
  stringTable: stringTableStep,
  struct: structStep,
  text: textStep,
  union: unionStep,
};
