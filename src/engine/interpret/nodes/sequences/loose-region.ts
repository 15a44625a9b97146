/** A region with `orEnd`, which the end of the input may cut short, as in a file that was written to a pipe. */

import { expected } from "../../../../base/error.ts";
import { MORE, NONE, WAIT } from "../../../io/reader.ts";
import { BYTE } from "../../../language/length.ts";
import type { RegionSchema } from "../../../language/region.ts";
import type { Context } from "../../prepare/context.ts";
import { isSize, keeperOf } from "../../prepare/kept.ts";
import { withTargets } from "../../prepare/origin.ts";
import type { Step } from "../../prepare/step.ts";
import { around } from "../../prepare/step.ts";
import type { Extent } from "./extent.ts";
import { extentOf, refuseOrEnd } from "./extent.ts";
import { bounded } from "./region.ts";

/** The size that the length gave, and the size that was there. */
type Sizes = [stated: number, actual: number];

const areSizes = (kept: unknown): kept is Sizes => Array.isArray(kept) && kept.length === 2 && kept.every(isSize);

/** What a suspended region had outside it, its stated size, and its value if only its end is still to come. */
type Outside = [bound: number, looseBound: number, origin: number, stated: number, value: unknown];

export function looselyBounded(inner: Step, node: Pick<RegionSchema, "length" | "padded">, context: Context): Step {
  if ("terminator" in node.length || "until" in node.length) refuseOrEnd(node.length, context);
  if (node.padded) context.fail('a region with "orEnd" cannot also be padded');
  const length = { ...node.length, orEnd: false };
  const extent = extentOf(length, BYTE, context);
  const content = withTargets(inner, context, { mayTakeRest: true });
  const keeper = keeperOf("sizes", areSizes, context);

  /** The encoder accepts any size that is too large. Reading back refuses it if anything follows. */
  const close: Extent["close"] = (writer, mark, size = 0) => {
    const [stated, actual] = keeper?.find(writer) ?? [];
    const known = extent.known(writer, mark);
    extent.close(writer, mark, known > size ? known : actual === size ? stated : size);
  };

  return around(
    bounded(content, { length }, context, { ...extent, size: undefined, min: extent.size ? 0 : extent.min, close }),
    {
      read(reader) {
        let [bound, looseBound, origin, stated, value]: Outside = [
          reader.bound,
          reader.looseBound,
          reader.origin,
          0,
          MORE,
        ];
        if (reader.frames.length > 0) [bound, looseBound, origin, stated, value] = reader.frames.pop() as Outside;
        else {
          stated = extent.read(reader);
          if (stated === WAIT) return MORE;
          reader.origin = reader.offset;
          reader.bound = reader.looseBound = Math.min(
            reader.offset + stated,
            bound === NONE ? Number.POSITIVE_INFINITY : bound,
          );
          reader.updateEnd();
        }
        if (value === MORE) value = content.read(reader);
        const hasEnded = value === MORE ? undefined : reader.atEnd();
        if (hasEnded === undefined) {
          reader.frames.push([bound, looseBound, origin, stated, value]);
          return MORE;
        }
        if (!hasEnded) throw expected("trailing", reader.offset, "the end of the region", "more bytes");
        const actual = reader.offset - reader.origin;
        if (actual < stated && !extent.isGiven) keeper?.keep(reader, [stated, actual]);
        Object.assign(reader, { bound, looseBound, origin }).updateEnd();
        return value;
      },
    },
  );
}
