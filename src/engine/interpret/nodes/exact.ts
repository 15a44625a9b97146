import { Fault, quote } from "../../../base/error.ts";
import { childrenOf, descriptorOf, nodesIn } from "../../language/descriptors.ts";
import { type ExactSchema, KEPT } from "../../language/exact.ts";
import type { Node } from "../../language/nodes.ts";
import { runChecks } from "../encode/late-checks.ts";
import type { Context } from "../prepare/context.ts";
import { withKeptBytes } from "../prepare/kept.ts";
import { adopt, buildWrapped, seal } from "../prepare/names.ts";
import { withOrigin } from "../prepare/origin.ts";
import { around, type Step } from "../prepare/step.ts";
import { withTraits } from "../prepare/traits.ts";

/** A pad that was missing at the end stays missing, unless an edit has put something after it. */
function retryingWithPads(inner: Step): Step {
  return around(inner, {
    write(writer, value) {
      const { pads, checks } = writer;
      const [before, rewind] = [checks?.length ?? 0, writer.checkpoint()];
      writer.pads = { forced: pads.forced, omitted: false };
      writer.open++;
      try {
        inner.write(writer, value);
        runChecks(writer, checks?.slice(before).filter(({ isPad }) => isPad) ?? []);
      } catch (error) {
        if (!(error instanceof Fault && writer.pads.omitted)) throw error;
        rewind();
        writer.pads = { forced: true, omitted: false };
        writer.open++;
        inner.write(writer, value);
      }
      writer.open--;
      writer.pads = pads;
      return false;
    },
  });
}

export function exactStep({ type, pinned }: ExactSchema, context: Context): Step {
  if (!isObjectNode(type))
    context.fail(`expected a struct or a union, whose value can hold ${KEPT}, found ${quote(type.kind)}`);
  const inside = context.wrapped();
  inside.exact = true;
  inside.pinned ||= pinned === true;
  const isOutermost = context.parent?.parent === undefined;
  const content = withTraits(inside, () =>
    context.extra("gathered")(buildWrapped(type, inside), inside, { mayTakeRest: true, isOutermost }),
  );
  adopt(inside, context);
  seal(context);
  const whole = withKeptBytes(withOrigin(content));
  return nodesIn(type).some(({ kind }) => kind === "align" || kind === "recurse") ? retryingWithPads(whole) : whole;
}

function isObjectNode(node: Node): boolean {
  const { fields, wraps } = descriptorOf(node);
  return fields !== undefined || ((wraps === "frame" || wraps === "label") && isObjectNode(childrenOf(node)[0]));
}
