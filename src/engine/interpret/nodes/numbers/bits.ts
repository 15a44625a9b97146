import { describe, expected, type Fault, within } from "../../../../base/error.ts";
import { MORE } from "../../../io/reader.ts";
import {
  type BitField,
  type BitsSchema,
  bitsSize,
  type Share,
  sharesOf,
  WIDEST_NUMBER,
} from "../../../language/bits.ts";
import { capacity } from "../../../language/integers.ts";
import type { Context } from "../../prepare/context.ts";
import { around, type Step } from "../../prepare/step.ts";
import { offerDerived } from "../derived.ts";
import { packed, type Subfield } from "./packed.ts";

function numberPart({ name, width, signed = false }: BitField, shares: readonly Share[]): Subfield {
  const [min, max] = capacity({ bits: width, signed });
  const modulus = 2 ** width;
  const scales = shares.map(({ low }) => 2 ** low);
  return {
    name,
    use: "number",
    wanted: `an integer from ${min} to ${max}`,
    get(view, at) {
      let raw = 0;
      for (let i = 0; i < shares.length; i++)
        raw += ((view.getUint8(at + shares[i].byte) >> shares[i].shift) & shares[i].mask) * scales[i];
      return raw > max ? raw - modulus : raw;
    },
    set(view, at, value) {
      if (typeof value !== "number" || !Number.isInteger(value) || value < min || value > max) return false;
      for (let i = 0; i < shares.length; i++) put(view, at, shares[i], Math.floor(value / scales[i]));
      return true;
    },
  };
}

function put(view: DataView, at: number, { byte, shift, mask }: Share, bits: number): void {
  view.setUint8(at + byte, (view.getUint8(at + byte) & ~(mask << shift)) | ((bits & mask) << shift));
}

function bigintPart({ name, width, signed }: BitField, shares: readonly Share[]): Subfield {
  const wrap = (raw: bigint): bigint => (signed ? BigInt.asIntN(width, raw) : BigInt.asUintN(width, raw));
  return {
    name,
    use: "number",
    wanted: `a bigint of ${width} bits`,
    get: (view, at) =>
      wrap(
        shares.reduce(
          (raw, { byte, shift, mask, low }) =>
            raw | (BigInt((view.getUint8(at + byte) >> shift) & mask) << BigInt(low)),
          0n,
        ),
      ),
    set(view, at, value) {
      if (typeof value !== "bigint" || wrap(value) !== value) return false;
      for (const share of shares) put(view, at, share, Number((value >> BigInt(share.low)) & 0xffn));
      return true;
    },
  };
}

function namedPart(plain: Subfield, { values = {}, open }: BitField): Subfield {
  const raws = new Map<unknown, number>(Object.entries(values));
  const names = new Map<unknown, unknown>([...raws].map(([name, raw]) => [raw, name]));
  const listed = [...raws].map(([name, raw]) => `${describe(name)} (stored as ${raw})`);
  return {
    name: plain.name,
    use: "test",
    wanted: [...(open ? [plain.wanted] : []), ...listed].join(" or "),
    get: (view, at) => names.get(plain.get(view, at)) ?? (open ? plain.get(view, at) : undefined),
    set: (view, at, value) =>
      plain.set(view, at, raws.get(value) ?? (open && !names.has(value) ? value : undefined)),
  };
}

function partOf(field: BitField, shares: readonly Share[], context: Context): Subfield {
  const { width, signed = false, values } = field;

  if (values && field.derived) context.fail("a derived member is not in the value, so it cannot have named values");
  if (width > WIDEST_NUMBER) {
    if (values || field.derived)
      context.fail(`expected a width of up to ${WIDEST_NUMBER} for a named or derived member`);
    return bigintPart(field, shares);
  }
  if (!values) return numberPart(field, shares);
  const [min, max] = capacity({ bits: width, signed });
  const raws = Object.values(values);
  if (raws.length === 0 || new Set(raws).size < raws.length || raws.some((raw) => raw < min || raw > max)) {
    context.fail(`expected values from ${min} to ${max}, each once`);
  }
  return namedPart(numberPart(field, shares), field);
}

function withDerived(
  word: Step,
  size: number,
  part: Subfield,
  { width, signed = false }: BitField,
  context: Context,
): Step {
  const { note, open } = offerDerived(part.name, capacity({ bits: width, signed }), 0, context);
  return around(word, {
    read(reader) {
      const value = word.read(reader);
      if (value !== MORE) note(reader, part.get(reader.view, reader.pos - size) as number);
      return value;
    },
    write(writer, value) {
      word.write(writer, value);
      const at = writer.pos - size;
      const store = (count: number | bigint): void => {
        if (part.set(writer.view, at, Number(count))) return;
        throw expected(
          count > 0 ? "limit" : "bad-length",
          writer.base + at,
          `${part.name} to be ${part.wanted}`,
          String(count),
        );
      };
      open(writer, store);
      return false;
    },
  });
}

export function bitsStep(node: BitsSchema, context: Context): Step {
  const size = bitsSize(node);
  if (!Number.isInteger(size)) context.fail(`expected widths that fill whole bytes, found ${8 * size} bits`);
  const wide = node.fields.find(({ width }) => width < 1 || width > 64);
  if (wide) context.child(wide.name).fail(`expected a width from 1 to 64, found ${wide.width}`);
  const all = sharesOf(node).map((shares, i) => partOf(node.fields[i], shares, context.child(node.fields[i].name)));
  const parts = all.filter((_, i) => !node.fields[i].derived);
  const explain = (view: DataView, at: number, offset: number): Fault => {
    const i = all.findIndex((part) => part.get(view, at) === undefined);
    const raw = numberPart(node.fields[i], sharesOf(node)[i]).get(view, at) as number;
    return within(expected("bad-value", offset, all[i].wanted, raw), all[i].name) as Fault;
  };
  const word = packed({ node, size, parts, explain }, context);
  return all.reduce(
    (inner, part, i) => (parts.includes(part) ? inner : withDerived(inner, size, part, node.fields[i], context)),
    word,
  );
}
