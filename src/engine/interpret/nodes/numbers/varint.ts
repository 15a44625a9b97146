import { describe, expected } from "../../../../base/error.ts";
import { MORE, type Reader } from "../../../io/reader.ts";
import type { Role } from "../../../io/trace.ts";
import { bigRange } from "../../../language/integers.ts";
import type { VarintSchema } from "../../../language/varint.ts";
import { varintBytes } from "../../../language/varint.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import type { Step } from "../../prepare/step.ts";
import { step } from "../../prepare/step.ts";
import type { NumberEncoding } from "./numeral.ts";

const MAX_SIZE = 10;
/** Up to this many bytes, the value is exact in a double. */
const SMALL_SIZE = 7;

function varintRange({ signed, big }: VarintSchema): [bigint, bigint] {
  const safe = BigInt(Number.MAX_SAFE_INTEGER);
  return big ? bigRange(signed) : [signed ? -safe : 0n, safe];
}

export function varintEncoding(node: VarintSchema, context: Context, role: Role = "value"): NumberEncoding {
  const keeper = keeperOf("width", (kept): kept is number => isSize(kept) && kept <= MAX_SIZE, context);
  const encode: NumberEncoding["encode"] = (value, width) => varintBytes(node, value, width as number | undefined);
  const { signed, big, zigzag } = node;
  if (zigzag && !signed) context.fail("zigzag is for negative numbers, so it needs signed: true");
  const [min, max] = varintRange(node);
  const wanted = `${big ? "a bigint" : "an integer"} from ${min} to ${max}`;

  function assemble({ bytes, pos, offset }: Reader, size: number): number | bigint {
    const [highest, stride] = node.endian === "big" ? [pos, 1] : [pos + size - 1, -1];
    const negative = signed && !zigzag && (bytes[highest] & 0x40) !== 0;
    if (size <= SMALL_SIZE && !big) {
      let small = negative ? -1 : 0;
      for (let i = 0; i < size; i++) small = small * 128 + (bytes[highest + i * stride] & 0x7f);
      return !zigzag ? small : small % 2 === 0 ? small / 2 : -(small + 1) / 2;
    }
    let value = negative ? -1n : 0n;
    for (let i = 0; i < size; i++) value = value * 128n + BigInt(bytes[highest + i * stride] & 0x7f);
    if (zigzag) value = (value >> 1n) ^ -(value & 1n);
    if (value < min || value > max) throw expected("bad-value", offset, wanted, String(value));
    return big ? value : Number(value);
  }

  const own = step({
    min: 1,
    read(reader) {
      let size = 0;
      do {
        if (++size > MAX_SIZE) throw expected("bad-value", reader.offset, "a varint of up to 10 bytes", "more");
        if (!reader.has(size)) return MORE;
      } while (reader.bytes[reader.pos + size - 1] >= 0x80);
      const value = assemble(reader, size);
      if (keeper && varintBytes(node, value).length < size) keeper.keep(reader, size);
      reader.tracer?.note(role, reader.offset, reader.offset + size, { value, node });
      reader.pos += size;
      return value;
    },
    write(writer, value) {
      const number = value as number | bigint;
      if (!(big ? typeof value === "bigint" : Number.isInteger(value)) || number < min || number > max) {
        throw expected("bad-value", writer.offset, wanted, describe(value));
      }
      writer.put(encode(number, keeper?.find(writer)));
      return false;
    },
  });
  return { step: own, encode, keptForm: (writer) => keeper?.find(writer) };
}

export const varintStep = (node: VarintSchema, context: Context): Step => varintEncoding(node, context).step;
