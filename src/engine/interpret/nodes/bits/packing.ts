/** The encoder writes a bit stream with one byte for each bit, and then packs it where it stands. */

import type { Writer } from "../../../io/writer.ts";
import type { Context } from "../../prepare/context.ts";

/** The register that holds the `Packing` of the `bitwise` around a node. */
export const packingRegister = (context: Context): number | undefined =>
  context.find((each) => (each.node?.kind === "bitwise" ? each.register("packing") : undefined));

export class Packing {
  readonly writer: Writer;
  private readonly start: number;
  private readonly isLowFirst: boolean;
  private isPacked = false;

  constructor(writer: Writer, isLowFirst: boolean) {
    this.writer = writer;
    this.start = writer.pos;
    this.isLowFirst = isLowFirst;
  }

  /** Stores bits that were reserved at `at`. A later field may give them their value after they have been packed. */
  put(at: number, bits: Uint8Array): void {
    const { start, writer } = this;
    if (!this.isPacked) {
      writer.bytes.set(bits, at);
      return;
    }
    for (let i = 0, index = at - start; i < bits.length; i++, index++) {
      const [to, mask] = [start + (index >> 3), this.isLowFirst ? 1 << (index & 7) : 0x80 >> (index & 7)];
      writer.bytes[to] = bits[i] ? writer.bytes[to] | mask : writer.bytes[to] & ~mask;
    }
  }

  /** The number of bits must be a multiple of 8. */
  pack(): void {
    const { start, writer } = this;
    const bits = writer.bytes.subarray(start, writer.pos);
    this.isPacked = true;
    // The first byte's bits are overwritten as they are packed. All others lie ahead of their place.
    this.put(start, bits.slice(0, 8));
    this.put(start + 8, bits.subarray(8));
    writer.pos = start + bits.length / 8;
  }
}
