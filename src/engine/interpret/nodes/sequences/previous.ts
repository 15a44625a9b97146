/** The expression "previous", which carries a field from one item of an array to the next. */

import { quote } from "../../../../base/error.ts";
import type { Run } from "../../../io/run.ts";
import type { Use } from "../../../language/descriptor.ts";
import { NO_ITEM, unboxed } from "../../../language/evaluate.ts";
import { narrower } from "../../../language/names.ts";
import { Cell } from "../../encode/cell.ts";
import type { Binding, Context } from "../../prepare/context.ts";
import { isOpen } from "../../prepare/names.ts";
import type { Step } from "../../prepare/step.ts";
import { around } from "../../prepare/step.ts";
import { WATCHED } from "../../prepare/traits.ts";

/** The field may come later in the item than the expression does, so it is looked up once the item is prepared. */
export function previousRegister(name: string, use: Use, user: Context): number {
  const item = user.find((each) => each.loop && each) ?? user.fail('"previous" needs an array around it');
  const register = item.register(`previous ${name}`);
  item.previous ??= [];
  item.previous.push({ name, use, register, user });
  user.job.used.push(register);
  return register;
}

function bindingOf({ name, use, user }: NonNullable<Context["previous"]>[number], { offers }: Context): Binding {
  const binding = offers.get(name) ?? (name === "item" ? offers.get("") : undefined);
  if (!binding || binding.list) return user.fail(`expected a field of the array's items, found ${quote(name)}`);
  const refusal =
    binding.refusal ?? (isOpen(binding) ? "it is derived, and nothing in the item gives it a value" : "");
  if (refusal) user.fail(`cannot name ${quote(name)} here: ${refusal}`);
  if (narrower(binding.use, use) !== use) user.fail(`expected a number, found ${quote(name)}`);
  user.job.observer?.use(`previous ${name}`, binding);
  return binding;
}

/** As each item starts, copies the fields that the one before has left in their registers. */
export function withPrevious(item: Step, context: Context): Step {
  const copies = (context.previous ?? []).map((each) => [bindingOf(each, context).register, each.register]);
  context.job.used.push(...copies.map(([from]) => from));
  const carry = ({ registers, index, frames }: Run): void => {
    for (const [from, to] of frames.length === 0 ? copies : []) {
      const held = index === 0 ? NO_ITEM : registers[from];
      if (held instanceof Cell) held.freeze();
      registers[to] = unboxed(held);
    }
  };
  return around(item, {
    traits: item.traits | WATCHED,
    read(reader) {
      carry(reader);
      return item.read(reader);
    },
    write(writer, value) {
      carry(writer);
      return item.write(writer, value);
    },
  });
}
