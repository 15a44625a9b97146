import { MORE, type Reader } from "../../io/reader.ts";
import { counting } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import type { DerivedSchema } from "../../language/derived.ts";
import { countRange } from "../../language/descriptors.ts";
import type { DerivedPoint } from "../encode/cell.ts";
import { Cell } from "../encode/cell.ts";
import type { Context, Derivation } from "../prepare/context.ts";
import { Formula } from "../prepare/formula/solving.ts";
import { isInteger, keeperOf } from "../prepare/kept.ts";
import { isOpen, lookUp } from "../prepare/names.ts";
import { Note } from "../prepare/note.ts";
import { type Step, step } from "../prepare/step.ts";
import { numeralOf } from "./numbers/numeral.ts";

/** Offers a derived field, and returns what the decoder puts in its register and what the encoder does. */
export function offerDerived(part: string, [min, max]: readonly [number, number], least: number, context: Context) {
  const place = part === "" ? context : context.member(part);
  const register = place.register();
  const derivation: Derivation = { solved: false, isGuessed: false, hints: new Set() };
  const point: DerivedPoint = {
    range: [min, max],
    *alternatives() {
      const near = [...derivation.hints].flatMap((hint) => [hint, hint + 1, hint - 1]);
      yield* near.filter((value) => value >= min && value <= max);
      yield* counting(least, max);
    },
  };
  context.offers.set(part, { register, use: "number", route: place.route, path: [], derivations: [derivation] });
  context.job.derived.push([derivation, place]);
  const keeper = keeperOf(part === "" ? "value" : `value of ${part}`, isInteger, context);
  return {
    register,
    note(reader: Reader, value: number | bigint): void {
      reader.registers[register] = keeper
        ? new Note(value, Number(value) === least ? undefined : keeper.keep(reader, value))
        : value;
    },
    /** Call it once the field's bytes are reserved. */
    open(writer: Writer, store: (value: number | bigint) => void): Cell {
      const kept = keeper?.find(writer);
      const cell = new Cell(writer, point, kept ?? least, store);
      cell.awaitsTarget =
        keeper !== undefined && kept === undefined && derivation.isGuessed && context.job.hasPointers;
      writer.registers[register] = cell;
      return cell;
    },
  };
}

export function derivedStep({ type }: DerivedSchema, context: Context): Step {
  const unsized = context.unsized ?? context.fail("derived() must be a field of a struct");
  const {
    step: stored,
    least,
    keptForm: formIn,
    reserve,
    store,
  } = numeralOf(type, context, "count", `a ${context.route.at(-1)}`);
  const { register, note, open } = offerDerived("", countRange(type), least, context);
  const isSized = stored.size !== undefined;
  if (!isSized) unsized.add(register);
  return step({
    ...stored,
    hidden: true,
    read(reader) {
      const value = stored.read(reader);
      if (value === MORE) return MORE;
      note(reader, value as number | bigint);
      return undefined;
    },
    write(writer) {
      const at = reserve(writer);
      const keptForm = formIn(writer);
      const put = (value: number | bigint): void => store(writer, at, value, keptForm);
      const cell = open(writer, isSized ? put : () => {});
      if (isSized) return false;
      const { markCount } = writer;
      writer.open++;
      cell.insert = () => {
        const { pos } = writer;
        cell.freeze();
        put(cell.value);
        writer.marks?.move(markCount, writer.pos - pos);
        writer.open--;
      };
      return false;
    },
  });
}

/** A derived field that a node fills in by a rule of its own. */
export function claimDerived(name: string, context: Context) {
  const binding = lookUp(name, context);
  if (!isOpen(binding) || binding.list) context.fail(`expected ${name} to be a derived field with no other use`);
  return new Formula(name, context).solving();
}
