/** `compile: true`. Code is generated when a node is first used, so an inner one mostly never needs its own. */

import { toBytes, viewOf } from "../../base/binary.ts";
import { once } from "../../base/objects.ts";
import { LOCATED } from "../interpret/prepare/traits.ts";
import type { Accelerator } from "../interpreted.ts";
import type { Limits } from "../io/limits.ts";
import { attempting } from "./attempt.ts";
import { emitterOf, standsAlone } from "./coverage.ts";
import { Plan } from "./plan.ts";
import { Generated, type QuickRead, type QuickWrite } from "./program.ts";
import { mayGenerate } from "./runtime.ts";
import { sizeHint } from "./size-hint.ts";

/** From this size, an input is worth a DataView. */
const WORTH_A_VIEW = 1024;

/** Up to this size, a value of fixed size is written straight into its result, a byte at a time. */
const SHORT_OUTPUT = 64;

export function generator(limits: Limits): Accelerator | undefined {
  if (!mayGenerate()) return undefined;
  let root: Plan;
  let current: Plan | undefined;

  return {
    build(node, context, make) {
      const plan = new Plan(node, context, current);
      root ??= plan;
      current = plan;
      plan.step = make();
      current = plan.parent;
      return emitterOf(plan)?.isEntry && !(plan.step.traits & LOCATED) ? attempting(plan, limits) : plan.step;
    },
    use: (name, binding) => current?.names.set(name, binding),
    encoder(otherwise) {
      const { size = Number.POSITIVE_INFINITY } = root.step;
      if (size > Math.min(SHORT_OUTPUT, limits.maxBytes) || !standsAlone(root, "write")) {
        const hint = sizeHint(root);
        return hint ? (value) => otherwise(value, hint(value)) : (value) => otherwise(value, 0);
      }
      const writing = once(() => new Generated(root, "write", limits, false).one<QuickWrite>());
      return (value) => {
        const [bytes, quick] = [new Uint8Array(size), writing()];
        try {
          if (quick({ bytes, room: size, items: 0 }, value, 0, 0, 0) === size) return bytes;
        } catch {
          // The interpreter meets it again, and reports it.
        }
        return otherwise(value, 0);
      };
    },
    decoder(otherwise, lends) {
      if (!standsAlone(root, "read")) return otherwise;
      const [short, long] = [false, true].map((hasView) =>
        once(() => new Generated(root, "read", limits, hasView).one<QuickRead>()),
      );
      return (input) => {
        const bytes = toBytes(input);
        const { length } = bytes;
        if (length > limits.maxBytes) return otherwise(bytes);
        const run = { pos: 0, items: 0, buffers: 0, lends };
        const isShort = length < WORTH_A_VIEW;
        const quick = isShort ? short() : long();
        try {
          const value = quick(run, bytes, isShort ? undefined : viewOf(bytes), 0, length, false, 0, 0);
          if (value !== undefined && run.pos === length) return value;
        } catch {
          // The interpreter meets it again, and reports it.
        }
        return otherwise(bytes);
      };
    },
  };
}
