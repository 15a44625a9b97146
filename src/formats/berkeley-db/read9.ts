import { type Item, META_SIZE, meta, page } from "../../../schema/berkeley-db/hash9.ts";
import { concat, toByteString } from "../../base/binary.ts";
import { once } from "../../base/objects.ts";
import type { Endian } from "../../engine/language/numbers.ts";
import { checkedCodec } from "../checked-codec.ts";
import {
  type Found,
  generationOf,
  HASH_PROBE,
  type HashFile,
  hashFile,
  perLayout,
  type RandomAccess,
  unsupported,
  type Walk,
} from "./file.ts";

/** FNV-1, starting from zero. */
export function hash9(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash, 16777619) ^ key.charCodeAt(i);
  return hash >>> 0;
}

export const pageCodec = perLayout((size, endian: Endian) => checkedCodec(page(size, endian)));
const metaCodec = once(() => checkedCodec(meta));

export function openHash9(file: RandomAccess): HashFile {
  const head = metaCodec().decode(file.read(0, META_SIZE));
  if (head.version !== 8 && head.version !== 9) throw unsupported(`hash version ${head.version}`);
  if (head.encryption) throw unsupported("encryption");
  if (head.checksums) throw unsupported("page checksums or partitions");
  if (head.flags) throw unsupported("duplicate keys or sub-databases");
  if (head.hashCheck !== hash9(HASH_PROBE)) throw unsupported("a custom hash function");
  const pages = pageCodec(head.pageSize, head.endian);

  function contents(walk: Walk, item: Item): Uint8Array {
    if (item.stored === "inline") return item.data;
    const parts: Uint8Array[] = [];
    for (let number = item.page; number !== 0; ) {
      const part = walk.read(pages, number);
      if (part.kind !== "overflow")
        throw walk.damage("bad-value", number, `expected an overflow page, found ${part.kind}`);
      parts.push(part.data);
      number = part.next;
    }
    const whole = concat(parts);
    if (whole.length === item.length) return whole;
    throw walk.damage("bad-length", item.page, `expected a chain of ${item.length} bytes, found ${whole.length}`);
  }

  function* records(walk: Walk, bucket: number): Generator<Found> {
    const first = bucket + (head.spares[generationOf(bucket)] ?? 0);
    let number = first;
    do {
      const here = walk.read(pages, number);
      if (here.kind === "unwritten" && number === first) return;
      if (here.kind === "unwritten" || here.kind === "overflow" || here.items.length % 2 !== 0) {
        throw walk.damage("bad-value", number, "expected a page of keys and values, found another kind");
      }
      for (let i = 0; i < here.items.length; i += 2) {
        yield [toByteString(contents(walk, here.items[i])), () => contents(walk, here.items[i + 1])];
      }
      number = here.next;
    } while (number !== 0);
  }

  return hashFile("9", file, { ...head, hash: hash9, records });
}
