/** Berkeley DB 1.85 hash files. The header is big-endian, and says which order the pages have. */

import { array } from "../../src/engine/language/array.ts";
import { bits } from "../../src/engine/language/bits.ts";
import { when } from "../../src/engine/language/conditional.ts";
import { constant } from "../../src/engine/language/markers.ts";
import { enumeration } from "../../src/engine/language/named.ts";
import { type Endian, range, u16le, u32be } from "../../src/engine/language/numbers.ts";
import { pointer, slotted } from "../../src/engine/language/pointer.ts";
import { region } from "../../src/engine/language/region.ts";
import { struct } from "../../src/engine/language/struct.ts";
import { bytes } from "../../src/engine/language/text.ts";
import { union } from "../../src/engine/language/union.ts";
import { MAGIC } from "./hash9.ts";

/** The part of the header that a reader needs. */
export const HEADER_SIZE = 196;

export const header = struct({
  magic: constant(u32be, MAGIC),
  version: range(u32be, { min: 1, max: 2 }),
  endian: enumeration(u32be, { little: 1234, big: 4321 }),
  pageSize: range(u32be, { min: 32, max: 65536 }),
  tuning: array(u32be, 6),
  maxBucket: u32be,
  highMask: u32be,
  lowMask: u32be,
  fillFactor: u32be,
  recordCount: u32be,
  headerPages: u32be,
  hashCheck: u32be,
  spares: array(u32be, 32),
});

export function pages(size: number, endian: Endian) {
  const u16 = { ...u16le, endian };
  const address = bits({ generation: 5, position: 11 }, { endian });

  // A record too large for one page takes whole pages, each with a marker where an offset would be.
  const piece = (marker: number) => ({
    slots: u16,
    start: u16,
    marker: constant(u16, marker),
    next: address,
    piece: pointer(bytes(["-", size, "start"]), "start"),
  });

  const records = struct({
    slots: u16,
    last: pointer(u16, ["*", "slots", 2]),
    items: slotted(bytes({ rest: true }), { count: ["-", "slots", ["*", ["==", "last", 0], 2]], offset: u16 }),
    next: when(["==", "last", 0], address),
  });

  const bucket = union("kind", {
    empty: struct({ slots: constant(u16, 0) }),
    keyGoesOn: struct(piece(1)),
    keyEnds: struct(piece(2)),
    valueStarts: struct({
      ...piece(3),
      valueStart: u16,
      free: u16,
      value: pointer(bytes(["-", "start", "valueStart"]), "valueStart"),
    }),
    records,
  });
  const value = union("kind", { goesOn: struct(piece(2)), ends: struct(piece(3)) });
  return { bucket: region(bucket, size, { padded: true }), value: region(value, size, { padded: true }) };
}
