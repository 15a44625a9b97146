/** A checksum's field only keeps its place. Its struct verifies it, or fills it in. */

import { describe, expected, quote, within } from "../../../base/error.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE, NONE } from "../../io/reader.ts";
import type { Run } from "../../io/run.ts";
import type { Writer } from "../../io/writer.ts";
import { type ChecksumSchema, checksumType } from "../../language/checksum.ts";
import type { Field, StructSchema } from "../../language/struct.ts";
import type { Context } from "../prepare/context.ts";
import { integerFunction } from "../prepare/functions.ts";
import { keeperOf } from "../prepare/kept.ts";
import { around, type Step } from "../prepare/step.ts";
import { PLACES } from "../prepare/traits.ts";
import { numeralOf } from "./numbers/numeral.ts";

/** The registers in which a field's start and end are noted. */
const marksOf = (field: Context): [number, number] => [field.register("start"), field.register("end")];

/** For each struct: what to do as soon as the last field that a checksum needs has been read. */
const onCovered = new WeakMap<Context, (reader: Reader) => void>();

/** The checksums of a struct, and the fields that they cover. */
export const watchedIn = ({ fields }: StructSchema): Field[] =>
  fields.filter(
    ({ name, type }) =>
      type.kind === "checksum" ||
      fields.some((other) => other.type.kind === "checksum" && other.type.over.includes(name)),
  );

export function marked(inner: Step, field: Context): Step {
  const [start, end] = marksOf(field);
  const struct = field.parent as Context;
  const isLast = watchedIn(struct.node as StructSchema).at(-1)?.name === field.route.at(-1);
  return around(inner, {
    read(reader) {
      if (reader.frames.length === 0) reader.registers[start] = reader.offset;
      const value = inner.read(reader);
      if (value === MORE) return MORE;
      reader.registers[end] = reader.offset;
      if (isLast) onCovered.get(struct)?.(reader);
      return value;
    },
    write(writer, value) {
      writer.registers[start] = writer.pos;
      inner.write(writer, value);
      writer.registers[end] = writer.pos;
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
  const [register, keep] = [context.register("checksum"), context.register("alternative")];
  const keeper =
    node.alternative === undefined ? undefined : keeperOf("alternative", (kept) => kept === true, context);
  return around(stored, {
    hidden: true,
    read(reader) {
      reader.registers[register] = stored.read(reader);
      if (reader.registers[register] === MORE) return MORE;
      const turn = keeper?.keep(reader, true);
      turn?.(false);
      reader.registers[keep] = turn;
      return undefined;
    },
    write(writer) {
      writer.registers[keep] = keeper?.find(writer);
      const [at, keptForm] = [reserve(writer), formIn(writer)];
      writer.registers[register] = (sum: number | bigint): void => store(writer, at, sum, keptForm);
      return false;
    },
  });
}

/** What a struct does about one of its checksums. */
interface Sum {
  /** Works it out, and leaves any fault for the end of the struct, where all else about that has been checked. */
  compare(reader: Reader): void;
  verify(reader: Reader): void;
  store(writer: Writer): void;
}

function sumOf(name: string, node: ChecksumSchema, context: Context): Sum {
  const field = context.member(name);
  const [usual, other] = [node.algorithm, node.alternative ?? node.algorithm].map((each) =>
    integerFunction(each, field),
  );
  const keep = field.register("alternative");
  const outcome = field.register("mismatch");
  const register = field.register("checksum");
  const [own] = marksOf(field);
  const covered = node.over.map((each) => marksOf(context.member(each)));
  const label = node.algorithm === "crc32" ? "the CRC-32" : "the checksum";
  const show = (sum: unknown): string => `0x${(sum as number).toString(16).padStart(node.type ? 0 : 8, "0")}`;

  function sumIn(
    { bytes, base, registers }: Pick<Run, "bytes" | "base" | "registers">,
    compute = usual,
  ): number | bigint {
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

  return {
    compare(reader) {
      const { registers } = reader;
      const [stored, actual] = [registers[register] as number | bigint, sumIn(reader)];
      const saved = reader.tracer?.listener?.checksum && registers.slice();
      if (saved)
        reader.tracer?.listener?.checksum?.(saved[own] as number, (bytes) =>
          sumIn({ bytes, base: 0, registers: saved }),
        );
      registers[outcome] = undefined;
      if (stored === actual || BigInt(stored) === BigInt(actual)) return;
      if (node.alternative !== undefined && BigInt(stored) === BigInt(sumIn(reader, other))) {
        (registers[keep] as ((on: boolean) => void) | undefined)?.(true);
        return;
      }
      registers[outcome] = expected("checksum", registers[own] as number, `${label} ${show(actual)}`, show(stored));
      reader.opening?.expectFault();
    },
    verify({ registers }) {
      if (registers[outcome]) throw within(registers[outcome], name);
    },
    store(writer) {
      const { bytes, registers } = writer;
      try {
        const sum = sumIn({ bytes, base: 0, registers }, registers[keep] ? other : usual);
        (registers[register] as (sum: number | bigint) => void)(sum);
      } catch (error) {
        throw within(error, name);
      }
    },
  };
}

function withSums(struct: Step, sums: readonly Sum[], context: Context): Step {
  const outerHold = context.register("hold");
  onCovered.set(context, (reader) => {
    reader.hold = reader.registers[outerHold] as number;
    for (const sum of sums) sum.compare(reader);
  });
  return around(struct, {
    read(reader) {
      if (reader.frames.length === 0) {
        reader.registers[outerHold] = reader.hold;
        if (reader.hold === NONE) reader.hold = reader.offset;
      }
      const value = struct.read(reader);
      if (value !== MORE) for (const sum of sums) sum.verify(reader);
      return value;
    },
    write(writer, value) {
      writer.writeWhole(struct, value);
      for (const sum of sums) sum.store(writer);
      return false;
    },
  });
}

export function checksummed(struct: Step, { fields }: StructSchema, context: Context): Step {
  if (struct.traits & PLACES) context.fail("a pointer in a struct with a checksum needs a region around it");
  const later = new Set(fields.filter(({ type }) => type.kind === "checksum").map(({ name }) => name));
  const sums: Sum[] = [];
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
    sums.push(sumOf(name, type, context));
    later.delete(name);
  }
  return withSums(struct, sums, context);
}
