import { MORE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { DerivedSchema } from "../language/derived.ts";
import { Cell } from "./cell.ts";
import type { Context } from "./context.ts";
import { Formula } from "./formula.ts";
import { keeperOf } from "./kept.ts";
import { isOpen, lookUp } from "./names.ts";
import { Note } from "./note.ts";
import { numeralOf } from "./numeral.ts";
import { type Step, step } from "./step.ts";

/** Offers a derived field, and returns what the decoder puts in its slot and what the encoder starts from. */
export function offerDerived(part: string, least: number, context: Context) {
  const place = part === "" ? context : context.member(part);
  const slot = place.slot();
  const derivation = { solved: false };
  context.offers.set(part, { slot, use: "number", route: place.route, path: [], derivations: [derivation] });
  context.job.derived.push([derivation, place]);
  const isInteger = (kept: unknown): kept is number | bigint =>
    typeof kept === "bigint" || Number.isSafeInteger(kept);
  const keeper = keeperOf(part === "" ? "value" : `value of ${part}`, isInteger, context);
  return {
    slot,
    note(reader: Reader, value: number | bigint): void {
      reader.slots[slot] = keeper
        ? new Note(value, Number(value) === least ? undefined : keeper.keep(reader, value))
        : value;
    },
    fallback: (writer: Writer): number | bigint => keeper?.find(writer) ?? least,
  };
}

export function derivedStep({ type }: DerivedSchema, context: Context): Step {
  const unsized = context.unsized ?? context.fail("derived must be a struct's field");
  const {
    step: stored,
    least,
    encoding,
    reserve,
    store,
  } = numeralOf(type, context, "count", `a ${context.route.at(-1)}`);
  const { slot, note, fallback } = offerDerived("", least, context);
  const isSized = stored.size !== undefined;
  if (!isSized) unsized.add(slot);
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
      const first = fallback(writer);
      const keptForm = encoding?.keptForm(writer);
      const put = (value: number | bigint): void => store(writer, at, value, keptForm);
      const cell = new Cell(writer, first, isSized ? put : () => {});
      writer.slots[slot] = cell;
      if (isSized) put(first);
      else {
        writer.open++;
        cell.insert = () => {
          cell.freeze();
          put(cell.value);
          writer.open--;
        };
      }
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
