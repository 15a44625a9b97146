import { HEADER_SIZE, header, pages } from "../../../schema/berkeley-db/hash185.ts";
import { concat, toByteString } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";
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

export function hash185(key: string): number {
  let hash = 0;
  for (let i = 0; i < key.length; i++) hash = (Math.imul(hash, 33) + key.charCodeAt(i)) | 0;
  return hash >>> 0;
}

const headerCodec = once(() => checkedCodec(header));
const pageCodecs = perLayout((size, endian: Endian) => {
  const { bucket, value } = pages(size, endian);
  return { bucket: checkedCodec(bucket), value: checkedCodec(value) };
});

export function openHash185(file: RandomAccess): HashFile {
  const head = headerCodec().decode(file.read(0, HEADER_SIZE));
  if (head.hashCheck !== hash185(HASH_PROBE)) throw unsupported("a custom hash function");
  const codecs = pageCodecs(head.pageSize, head.endian);
  const pageOfBucket = (bucket: number): number =>
    bucket + head.headerPages + (bucket === 0 ? 0 : head.spares[generationOf(bucket) - 1]);
  const pageAt = ({ generation, position }: { generation: number; position: number }): number =>
    pageOfBucket(2 ** generation - 1) + position;

  /** Adds the rest of a large value to `parts`, and returns the page on which the bucket goes on. */
  function finishValue(walk: Walk, first: number, parts: Uint8Array[]): number | undefined {
    for (let number = first; ; ) {
      const page = walk.read(codecs.value, number);
      parts.push(page.piece);
      number = pageAt(page.next);
      if (page.kind === "ends") return page.slots === 2 ? undefined : number;
    }
  }

  function* records(walk: Walk, bucket: number): Generator<Found> {
    let number: number | undefined = pageOfBucket(bucket);
    // The library does not write a bucket's page until something goes into it.
    if (number * head.pageSize >= file.size) return;
    let key = "";
    while (number !== undefined) {
      const here: number = number;
      const page = walk.read(codecs.bucket, here);
      if (page.kind === "empty" || page.kind === "records") {
        const items = page.kind === "empty" ? [] : page.items;
        if (key !== "") throw walk.damage("bad-value", here, "expected the rest of a large key, found none");
        if (items.length % 2 !== 0)
          throw walk.damage("bad-value", here, "expected a value for each key, found a key without one");
        for (let i = 0; i < items.length; i += 2) yield [toByteString(items[i]), () => items[i + 1]];
        number = page.kind === "records" && page.next ? pageAt(page.next) : undefined;
        continue;
      }
      key += toByteString(page.piece);
      number = pageAt(page.next);
      if (page.kind === "keyGoesOn") continue;
      const parts = page.kind === "valueStarts" ? [page.value] : [];
      if (page.kind === "keyEnds" || page.free === 0) number = finishValue(walk, number, parts);
      yield [key, () => concat(parts)];
      key = "";
    }
  }

  const table = hashFile("1.85", file, { ...head, hash: hash185, records });
  return {
    ...table,
    all(onDamage) {
      const all = table.all(onDamage);
      // Pages past the end count as empty, so only the count can show that the file was cut short.
      if (all.size < head.recordCount) {
        onDamage(new CodecError("truncated", `expected ${head.recordCount} records, found ${all.size}`));
      }
      return all;
    },
  };
}
