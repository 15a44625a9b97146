/** Time zone files, as in /usr/share/zoneinfo. */

import {
  align,
  array,
  bytes,
  constant,
  derived,
  enumeration,
  exact,
  i32be,
  i64be,
  region,
  type Schema,
  struct,
  text,
  u8,
  u32be,
  when,
} from "termcodec/engine";

/** The data comes twice: with 32-bit times and, from version 2, with 64-bit ones. */
function block<Time extends Schema>(time: Time) {
  return {
    magic: constant("TZif"),
    version: enumeration(u8, { v1: 0, v2: 0x32, v3: 0x33, v4: 0x34 }, { open: true }),
    // A later version may use these bytes, so `exact` keeps them.
    reserved: region(align(1), 15, { padded: true }),
    universalCount: derived(u32be),
    standardCount: derived(u32be),
    leapCount: derived(u32be),
    timeCount: derived(u32be),
    typeCount: derived(u32be),
    nameSize: derived(u32be),
    times: array(time, "timeCount"),
    typeAfter: array(u8, "timeCount"),
    types: array(struct({ offset: i32be, isDst: u8, nameAt: u8 }), "typeCount"),
    names: text("bytes", "nameSize"),
    leaps: array(struct({ time, correction: i32be }), "leapCount"),
    isStandard: array(u8, "standardCount"),
    isUniversal: array(u8, "universalCount"),
  };
}

export const file = exact(
  struct({
    ...block(i32be),
    wide: when(
      ["not", ["is", "version", "v1"]],
      struct({ ...block(i64be), newline: constant("\n"), rule: text("bytes", { terminator: 0x0a }) }),
    ),
    // A later version may add data at the end.
    after: when([">", ["remaining"], 0], bytes({ rest: true })),
  }),
);
