import { expected, quote, within } from "../../base/error.ts";
import { MORE, NONE } from "../io/reader.ts";
import type { ChecksumSchema } from "../language/checksum.ts";
import type { Context } from "./context.ts";
import { integerStep } from "./integer.ts";
import { around, type Step } from "./step.ts";

let table: Int32Array | undefined;

function crcTable(): Int32Array {
  table ??= Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
    return crc;
  });
  return table;
}

/** The CRC-32 of the ranges marked at `marks`, one after another. */
function crc32(bytes: Uint8Array, base: number, slots: readonly unknown[], marks: readonly number[]): number {
  const remainders = crcTable();
  let crc = -1;
  for (const mark of marks) {
    const end = (slots[mark + 1] as number) - base;
    for (let at = (slots[mark] as number) - base; at < end; at++) {
      crc = (crc >>> 8) ^ remainders[(crc ^ bytes[at]) & 0xff];
    }
  }
  return ~crc >>> 0;
}

/** Notes where a field starts and ends, in the slots `mark` and `mark + 1`. */
export function marked(inner: Step, mark: number): Step {
  return around(inner, {
    read(reader) {
      if (reader.frames.length === 0) reader.slots[mark] = reader.offset;
      const value = inner.read(reader);
      if (value !== MORE) reader.slots[mark + 1] = reader.offset;
      return value;
    },
    write(writer, value) {
      writer.slots[mark] = writer.offset;
      inner.write(writer, value);
      writer.slots[mark + 1] = writer.offset;
      return false;
    },
  });
}

export function checksumField({ endian }: ChecksumSchema, context: Context): Step {
  const stored = integerStep({ kind: "integer", bits: 32, signed: false, endian }, context, "checksum");
  return around(stored, {
    hidden: true,
    read: (reader) => (stored.read(reader) === MORE ? MORE : undefined),
    write: (writer) => stored.write(writer, 0),
  });
}

/** Verifies or fills in the checksum field `name` when its struct ends. `marks` has the fields' marks. */
export function checksummed(
  struct: Step,
  name: string,
  node: ChecksumSchema,
  marks: ReadonlyMap<string, number>,
  context: Context,
): Step {
  const markOf = (field: string): number =>
    marks.get(field) ?? context.fail(`expected a field of the same struct, found ${quote(field)}`);
  const own = markOf(name);
  const covered = node.over.map(markOf);
  const little = node.endian === "little";
  const show = (crc: number): string => `0x${crc.toString(16).padStart(8, "0")}`;
  return around(struct, {
    read(reader) {
      const hold = reader.frames.length > 0 ? (reader.frames.pop() as number) : reader.hold;
      if (reader.hold === NONE) reader.hold = reader.offset;
      const value = struct.read(reader);
      if (value === MORE) {
        reader.frames.push(hold);
        return MORE;
      }
      reader.hold = hold;
      const offset = reader.slots[own] as number;
      const stored = reader.view.getUint32(offset - reader.base, little);
      const actual = crc32(reader.bytes, reader.base, reader.slots, covered);
      if (stored === actual) return value;
      throw within(expected("checksum", offset, `the CRC-32 ${show(actual)}`, show(stored)), name);
    },
    write(writer, value) {
      writer.open++;
      struct.write(writer, value);
      writer.open--;
      const crc = crc32(writer.bytes, writer.base, writer.slots, covered);
      writer.view.setUint32((writer.slots[own] as number) - writer.base, crc, little);
      return false;
    },
  });
}
