/** Time zone files, as in /usr/share/zoneinfo. */

import {
  array,
  constant,
  derived,
  enumeration,
  i32be,
  i64be,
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
    version: enumeration(u8, { v1: 0, v2: 0x32, v3: 0x33, v4: 0x34 }),
    reserved: constant("\0".repeat(15)),
    universalCount: derived(u32be),
    standardCount: derived(u32be),
    leapCount: derived(u32be),
    timeCount: derived(u32be),
    typeCount: derived(u32be),
    nameSize: derived(u32be),
    times: array(time, "timeCount"),
    typeAfter: array(u8, "timeCount"),
    types: array(struct({ offset: i32be, isDst: u8, nameAt: u8 }), "typeCount"),
    names: text("ascii", "nameSize"),
    leaps: array(struct({ time, correction: i32be }), "leapCount"),
    isStandard: array(u8, "standardCount"),
    isUniversal: array(u8, "universalCount"),
  };
}

export const file = struct({
  ...block(i32be),
  wide: when(
    ["is", "version", "v2", "v3", "v4"],
    struct({ ...block(i64be), newline: constant("\n"), rule: text("ascii", { terminator: 0x0a }) }),
  ),
});
