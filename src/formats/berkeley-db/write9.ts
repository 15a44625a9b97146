import { type Item, metaPage, OVERHEAD, type Page } from "../../../schema/berkeley-db/hash9.ts";
import { concat, fromByteString } from "../../base/binary.ts";
import { CodecError, describe } from "../../base/error.ts";
import { checkedCodec } from "../checked-codec.ts";
import { generationOf, HASH_PROBE } from "./file.ts";
import { hash9, pageCodec } from "./read9.ts";

const PAGE_SIZE = 4096;
const ROOM = PAGE_SIZE - OVERHEAD.page;
const LARGEST_INLINE = PAGE_SIZE / 4;
const RECORDS_PER_BUCKET = 8;
/** The log position of a page that was never logged. */
const log = [0, 1];

/** libdb's order, in which the longer key comes first where one begins the other. Its verifier misses a mistake. */
function compareKeys(a: string, b: string): number {
  if (a.startsWith(b) || b.startsWith(a)) return b.length - a.length;
  return a < b ? -1 : 1;
}

function bucketPage(number: number, previous: number): Extract<Page, { kind: "sorted" }> {
  return { kind: "sorted", log, number, previous, next: 0, level: 0, items: [] };
}

/** Makes a value's item, adding overflow pages to `pages` if it is large. `pages[0]` is page 1. */
function store(data: Uint8Array, pages: Page[]): Item {
  if (data.length <= LARGEST_INLINE) return { stored: "inline", data };
  const first = pages.length + 1;
  for (let at = 0; at < data.length; at += ROOM) {
    const number = pages.length + 1;
    const links = { number, previous: at === 0 ? 0 : number - 1, next: at + ROOM < data.length ? number + 1 : 0 };
    pages.push({ kind: "overflow", log, ...links, references: 1, level: 0, data: data.subarray(at, at + ROOM) });
  }
  return { stored: "offPage", unused: new Uint8Array(3), page: first, length: data.length };
}

function sizeOf(item: Item): number {
  return OVERHEAD.item + (item.stored === "inline" ? item.data.length : OVERHEAD.offPage);
}

function paginate(records: ReadonlyMap<string, Uint8Array>, bucketCount: number): Page[] {
  const buckets = Array.from({ length: bucketCount }, (): [string, Uint8Array][] => []);
  for (const record of records) {
    const [key] = record;
    if (key.length > LARGEST_INLINE) {
      throw new CodecError("limit", `expected keys of at most ${LARGEST_INLINE} bytes, found ${describe(key)}`);
    }
    buckets[hash9(key) & (bucketCount - 1)].push(record);
  }
  const heads = buckets.map((_, bucket) => bucketPage(bucket + 1, 0));
  const pages: Page[] = [...heads];
  for (const [bucket, members] of buckets.entries()) {
    let page = heads[bucket];
    let used = 0;
    for (const [key, value] of members.sort((a, b) => compareKeys(a[0], b[0]))) {
      const pair = [store(fromByteString(key), pages), store(value, pages)];
      const size = sizeOf(pair[0]) + sizeOf(pair[1]);
      if (used + size > ROOM) {
        page.next = pages.length + 1;
        page = bucketPage(page.next, page.number);
        pages.push(page);
        used = 0;
      }
      page.items.push(...pair);
      used += size;
    }
  }
  return pages;
}

/** A whole hash file of version 9. */
export function writeHash9(
  records: ReadonlyMap<string, Uint8Array>,
  onProgress?: (done: number, total: number) => void,
): Uint8Array {
  const generations = Math.max(1, generationOf(Math.floor(records.size / RECORDS_PER_BUCKET)));
  const bucketCount = 2 ** generations;
  const pages = paginate(records, bucketCount).map((page, i, { length }) => {
    onProgress?.(i, length);
    return pageCodec(PAGE_SIZE, "little").encode(page);
  });
  const meta = checkedCodec(metaPage(PAGE_SIZE)).encode({
    endian: "little",
    log,
    number: 0,
    version: 9,
    pageSize: PAGE_SIZE,
    encryption: 0,
    checksums: 0,
    unused: 0,
    freeList: 0,
    lastPage: pages.length,
    partitions: 0,
    cachedCounts: [0, 0],
    flags: 0,
    // libdb tells the files that one process has open apart by this.
    fileId: crypto.getRandomValues(new Uint8Array(20)),
    maxBucket: bucketCount - 1,
    highMask: bucketCount - 1,
    lowMask: bucketCount / 2 - 1,
    fillFactor: 0,
    recordCount: records.size,
    hashCheck: hash9(HASH_PROBE),
    spares: Array.from({ length: 32 }, (_, generation) => (generation <= generations ? 1 : 0)),
  });
  return concat([meta, ...pages]);
}
