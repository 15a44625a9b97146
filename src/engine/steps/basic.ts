import { arrayStep } from "../interpret/array.ts";
import { optionalStep } from "../interpret/conditional.ts";
import { derivedStep } from "../interpret/derived.ts";
import { integerStep } from "../interpret/integer.ts";
import { alignStep, announceStep, constantStep } from "../interpret/markers.ts";
import { limitStep, regionStep } from "../interpret/region.ts";
import { stringTableStep } from "../interpret/string-table/index.ts";
import { structStep } from "../interpret/struct.ts";
import { textStep } from "../interpret/text.ts";
import { unionStep } from "../interpret/union.ts";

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
