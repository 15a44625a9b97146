/** Berkeley DB hash files, versions 8 and 9. Page 0 is the meta page, so 0 also means "no page". */

import { array } from "../../src/engine/language/array.ts";
import { derived } from "../../src/engine/language/derived.ts";
import { eitherOrder } from "../../src/engine/language/either-order.ts";
import type { Infer } from "../../src/engine/language/infer.ts";
import { constant } from "../../src/engine/language/markers.ts";
import { type Endian, range, u8, u16le, u32le } from "../../src/engine/language/numbers.ts";
import { slotted } from "../../src/engine/language/pointer.ts";
import { region } from "../../src/engine/language/region.ts";
import { struct } from "../../src/engine/language/struct.ts";
import { bytes } from "../../src/engine/language/text.ts";
import { union } from "../../src/engine/language/union.ts";

export const MAGIC = 0x00061561;

/** The part of the meta page that is in use. */
export const META_SIZE = 224;

export const meta = eitherOrder(
  "endian",
  struct({
    log: array(u32le, 2),
    number: u32le,
    magic: constant(u32le, MAGIC),
    version: u32le,
    pageSize: range(u32le, { min: 512, max: 65536 }),
    encryption: u8,
    type: constant(u8, 8),
    checksums: u8,
    unused: u8,
    freeList: u32le,
    lastPage: u32le,
    partitions: u32le,
    cachedCounts: array(u32le, 2),
    flags: u32le,
    fileId: bytes(20),
    maxBucket: u32le,
    highMask: u32le,
    lowMask: u32le,
    fillFactor: u32le,
    recordCount: u32le,
    hashCheck: u32le,
    spares: array(u32le, 32),
  }),
);

export const metaPage = (size: number) => region(meta, size, { padded: true });

/** What a writer must allow for: a page's header, and an item's offset and first byte. */
export const OVERHEAD = { page: 26, item: 3, offPage: 11 };

export function page(size: number, endian: Endian) {
  const [u16, u32] = [u16le, u32le].map((type) => ({ ...type, endian }));
  const links = { log: array(u32, 2), number: u32, previous: u32, next: u32 };
  const item = union("stored", {
    inline: struct({ type: constant(u8, 1), data: bytes({ rest: true }) }),
    offPage: struct({ type: constant(u8, 3), unused: bytes(3), page: u32, length: u32 }),
  });
  const bucket = (type: number) =>
    struct({
      ...links,
      count: derived(u16),
      lowest: derived(u16),
      level: u8,
      type: constant(u8, type),
      items: slotted(item, { count: "count", offset: u16, lowest: "lowest" }),
    });
  const overflow = struct({
    ...links,
    references: u16,
    length: derived(u16),
    level: u8,
    type: constant(u8, 7),
    data: bytes("length"),
  });
  const unwritten = struct({ header: bytes(25), type: constant(u8, 0) });
  return region(union("kind", { sorted: bucket(13), unsorted: bucket(2), overflow, unwritten }), size, {
    padded: true,
  });
}

export type Page = Infer<ReturnType<typeof page>>;
export type Item = Extract<Page, { kind: "sorted" }>["items"][number];
