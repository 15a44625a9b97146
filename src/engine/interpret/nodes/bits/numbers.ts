/** `bitField` and `expGolomb`, over an input that has one byte for each bit. */

import { describe, expected } from "../../../../base/error.ts";
import type { Reader } from "../../../io/reader.ts";
import { MORE } from "../../../io/reader.ts";
import type { Role } from "../../../io/trace.ts";
import type { Writer } from "../../../io/writer.ts";
import { WIDEST_NUMBER } from "../../../language/bits.ts";
import type { BitNumber } from "../../../language/bitwise.ts";
import { bitField, isBitNumber } from "../../../language/bitwise.ts";
import { countRange, fixedSize } from "../../../language/descriptors.ts";
import type { NamedInteger } from "../../../language/named.ts";
import type { NodeOf } from "../../../language/nodes.ts";
import { i32be, u32be } from "../../../language/numbers.ts";
import type { Context } from "../../prepare/context.ts";
import { Formula } from "../../prepare/formula/solving.ts";
import type { Step } from "../../prepare/step.ts";
import { step } from "../../prepare/step.ts";
import { checkedInteger, integerStep } from "../numbers/integer.ts";
import type { NumberEncoding } from "../numbers/numeral.ts";
import type { Ordered } from "./in-bits.ts";
import { bitsOf, indexOf, rangeOf } from "./in-bits.ts";
import type { Packing } from "./packing.ts";
import { packingRegister } from "./packing.ts";

/** What the encoder knows when it comes to a number: its width, and the bits that it belongs to. */
type Form = [width: number | undefined, packing: Packing];

function checkedWidth(width: number, offset: number): number {
  if (Number.isInteger(width) && width >= 0 && width <= WIDEST_NUMBER) return width;
  throw expected("bad-length", offset, `a width of 0 to ${WIDEST_NUMBER} bits`, width);
}

/** The size of the code that starts here; undefined until that is known. */
function codeSize(reader: Reader): number | undefined {
  for (let zeros = 0; zeros < WIDEST_NUMBER; zeros++) {
    if (!reader.has(zeros + 1)) return undefined;
    if (reader.bytes[reader.pos + zeros]) return 2 * zeros + 1;
  }
  throw expected(
    "bad-value",
    reader.offset,
    `an Exp-Golomb code with fewer than ${WIDEST_NUMBER} leading zeros`,
    "more",
  );
}

function numberAt({ bytes, pos }: Reader, node: Ordered, size: number): number {
  let number = 0;
  for (let place = size - 1; place >= 0; place--) number = 2 * number + bytes[pos + indexOf(node, place, size)];
  if (node.kind === "bitField") return node.signed && number >= 2 ** (size - 1) ? number - 2 ** size : number;
  return !node.signed ? number - 1 : number % 2 === 0 ? number / 2 : (1 - number) / 2;
}

/** `named` is the enumeration or the sentinels that the number belongs to. */
export function bitEncoding(
  node: Ordered,
  context: Context,
  role: Role = "value",
  named?: NamedInteger,
): NumberEncoding {
  const register = packingRegister(context) ?? context.fail(`${node.kind}() must be inside bitwise()`);
  const size = fixedSize(node);
  if (size !== undefined && (size < 0 || size > WIDEST_NUMBER))
    context.fail(`expected a width of 0 to ${WIDEST_NUMBER} bits, found ${size}`);
  const formula =
    node.kind === "bitField" && size === undefined ? new Formula(node.width, context).beforehand() : undefined;
  const [least, most] = rangeOf(node, size);
  // Only its tables of names are used.
  const type = { ...(node.signed ? i32be : u32be), min: least, max: most };
  const integer = checkedInteger(named ? ({ ...named, type } as NamedInteger) : type, context, countRange(node));

  const keptForm = (writer: Writer): Form => [
    formula ? checkedWidth(formula.known(writer), writer.offset) : size,
    writer.registers[register] as Packing,
  ];

  function encode(number: number | bigint, form: unknown): Uint8Array {
    const [width, { writer }] = form as Form;
    const [min, max] = formula ? rangeOf(node, width) : [least, most];
    if (number >= min && number <= max) return bitsOf(node, Number(number), width ?? 0);
    throw expected("bad-value", writer.offset, `an integer from ${min} to ${max}`, String(number));
  }

  const own = step({
    min: size ?? Number(!formula),
    size,
    read(reader) {
      const width = formula ? formula.read(reader, false) : (size ?? codeSize(reader));
      if (width === undefined || !reader.has(formula ? checkedWidth(width, reader.offset) : width)) return MORE;
      const raw = numberAt(reader, node, width);
      const meaning = integer.meaning(raw);
      if (meaning === undefined && (raw < integer.min || raw > integer.max))
        throw expected("bad-value", reader.offset, integer.wanted(), raw);
      const value = meaning === undefined ? raw : meaning;
      reader.tracer?.note(role, reader.offset, reader.offset + width, { value, node: plainOf(node) });
      reader.pos += width;
      return value;
    },
    write(writer, value) {
      const raw = integer.rawOf(value);
      if (raw === undefined) throw expected("bad-value", writer.offset, integer.wanted(), describe(value));
      writer.put(encode(raw, keptForm(writer)));
      return false;
    },
  });
  return {
    step: own,
    encode,
    keptForm,
    put: (at, bits, form) => (form as Form)[1].put(at, bits),
    range: [least, most],
  };
}

const plainOf = (node: Ordered): BitNumber =>
  node.kind === "bitField" ? bitField(node.width, { signed: node.signed }) : node;

export const bitNumberStep = (node: BitNumber, context: Context): Step => bitEncoding(node, context).step;

/** An enumeration or sentinels, of either kind of number. */
export const namedStep = (node: NodeOf<"enumeration" | "sentinels">, context: Context): Step =>
  isBitNumber(node.type) ? bitEncoding(node.type, context, "value", node).step : integerStep(node, context);
