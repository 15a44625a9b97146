/** A checksum's field only keeps its place. Its struct verifies it, or fills it in, when it ends. */

import { describe, expected, quote, within } from "../../../base/error.ts";
import { MORE, NONE } from "../../io/reader.ts";
import type { Run } from "../../io/run.ts";
import { type ChecksumSchema, checksumType } from "../../language/checksum.ts";
import type { StructSchema } from "../../language/struct.ts";
import type { Context } from "../prepare/context.ts";
import { integerFunction } from "../prepare/functions.ts";
import { around, type Step } from "../prepare/step.ts";
import { PLACES } from "../prepare/traits.ts";
import { numeralOf } from "./numbers/numeral.ts";

/** The registers in which a field's start and end are noted. */
const marksOf = (field: Context): [number, number] => [field.register("start"), field.register("end")];

export function marked(inner: Step, field: Context): Step {
  const [start, end] = marksOf(field);
  return around(inner, {
    read(reader) {
      if (reader.frames.length === 0) reader.registers[start] = reader.offset;
      const value = inner.read(reader);
      if (value !== MORE) reader.registers[end] = reader.offset;
      return value;
    },
    write(writer, value) {
      writer.registers[start] = writer.offset;
      inner.write(writer, value);
      writer.registers[end] = writer.offset;
      return false;
    },
  });
}

export function checksumStep(node: ChecksumSchema, context: Context): Step {
  if (!context.unsized || context.parent?.unsized === context.unsized)
    context.fail("checksum() must be a field of a struct");
  if ((node.type === undefined) === (node.endian === undefined))
    context.fail('expected either the option "type" or the option "endian", but not both');
  if ((node.blank ?? 0) > 0xff) context.fail(`expected "blank" to be a byte below 256, found ${node.blank}`);
  const {
    step: stored,
    keptForm: formIn,
    reserve,
    store,
  } = numeralOf(checksumType(node), context, "checksum", "a checksum");
  if (stored.size === undefined) context.fail("expected a type of fixed size");
  const register = context.register("checksum");
  return around(stored, {
    hidden: true,
    read(reader) {
      reader.registers[register] = stored.read(reader);
      return reader.registers[register] === MORE ? MORE : undefined;
    },
    write(writer) {
      const [at, keptForm] = [reserve(writer), formIn(writer)];
      writer.registers[register] = (sum: number | bigint): void => store(writer, at, sum, keptForm);
      return false;
    },
  });
}

function withChecksum(struct: Step, name: string, node: ChecksumSchema, context: Context): Step {
  const field = context.member(name);
  const compute = integerFunction(node.algorithm, field);
  const register = field.register("checksum");
  const [own] = marksOf(field);
  const covered = node.over.map((each) => marksOf(context.member(each)));
  const label = node.algorithm === "crc32" ? "the CRC-32" : "the checksum";
  const show = (sum: unknown): string => `0x${(sum as number).toString(16).padStart(node.type ? 0 : 8, "0")}`;

  function sumIn({ bytes, base, registers }: Pick<Run, "bytes" | "base" | "registers">): number | bigint {
    let size = 0;
    for (const [start, end] of covered) size += (registers[end] as number) - (registers[start] as number);
    // A copy, so that the caller's function can do no harm to the input.
    const data = new Uint8Array(size);
    for (let i = 0, at = 0; i < covered.length; i++) {
      const [from, isOwn] = [registers[covered[i][0]] as number, covered[i][0] === own];
      // Fields that follow one another are copied together.
      while (
        !isOwn &&
        covered[i + 1] &&
        covered[i + 1][0] !== own &&
        registers[covered[i + 1][0]] === registers[covered[i][1]]
      )
        i++;
      const to = registers[covered[i][1]] as number;
      if (isOwn) data.fill(node.blank ?? 0, at, at + to - from);
      else data.set(bytes.subarray(from - base, to - base), at);
      at += to - from;
    }
    const sum = compute(data);
    if (typeof sum === "bigint" || Number.isSafeInteger(sum)) return sum as number | bigint;
    throw expected(
      "bad-value",
      registers[own] as number,
      `an integer from ${quote(node.algorithm)}`,
      describe(sum),
    );
  }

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
      const [stored, actual] = [reader.registers[register] as number | bigint, sumIn(reader)];
      const registers = reader.tracer?.listener?.checksum && reader.registers.slice();
      if (registers)
        reader.tracer?.listener?.checksum?.(registers[own] as number, (bytes) =>
          sumIn({ bytes, base: 0, registers }),
        );
      if (BigInt(stored) === BigInt(actual)) return value;
      throw within(
        expected("checksum", reader.registers[own] as number, `${label} ${show(actual)}`, show(stored)),
        name,
      );
    },
    write(writer, value) {
      writer.writeWhole(struct, value);
      try {
        (writer.registers[register] as (sum: number | bigint) => void)(sumIn(writer));
      } catch (error) {
        throw within(error, name);
      }
      return false;
    },
  });
}

export function checksummed(struct: Step, { fields }: StructSchema, context: Context): Step {
  if (struct.traits & PLACES) context.fail("a pointer in a struct with a checksum needs a region around it");
  const later = new Set(fields.filter(({ type }) => type.kind === "checksum").map(({ name }) => name));
  let whole = struct;
  for (const { name, type } of fields) {
    if (type.kind !== "checksum") continue;
    const fail = (reason: string): never => context.child(name).fail(reason);
    if (type.blank !== undefined) later.delete(name);
    for (const covered of type.over) {
      if (later.has(covered))
        fail(`cannot cover the checksum ${quote(covered)}, whose value is not yet known at this point`);
      if (!fields.some((field) => field.name === covered))
        fail(`expected a field of the same struct, found ${quote(covered)}`);
    }
    whole = withChecksum(whole, name, type, context);
    later.delete(name);
  }
  return whole;
}
