/** Prepares the steps that `encodeStream` runs. */

import type { ArraySchema } from "../../language/array.ts";
import { childrenOf, descriptorOf, isCertain, sourcesOf } from "../../language/descriptors.ts";
import { isLazy } from "../../language/lazy.ts";
import { countsItems, isInBytes, mayEndEarly, tailOf } from "../../language/length.ts";
import type { Node } from "../../language/nodes.ts";
import { caseOf } from "../../language/union.ts";
import { isDoubtful, prepareReadBack } from "../encode/read-back.ts";
import { gathered } from "../nodes/pointers/gather.ts";
import { arrayOf, arrayStep } from "../nodes/sequences/array.ts";
import { prepareItems } from "../nodes/sequences/items.ts";
import { bounded } from "../nodes/sequences/region.ts";
import { nonEmpty } from "../nodes/sequences/repeat.ts";
import type { Context, Settings } from "../prepare/context.ts";
import { ownerOf } from "../prepare/owner.ts";
import type { Program } from "../prepare/prepare.ts";
import { prepare } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { ANCHORED, HANDLES, JUMPS, JUMPS_OUT, LATE, SEES_END } from "../prepare/traits.ts";
import type { ItemWriting } from "./holes.ts";
import { leavingHole, MUST_HOLD } from "./holes.ts";
import { handlingOf, lastSummed } from "./surroundings.ts";
import { isLazyAt, surveyOf } from "./survey.ts";

/** What ties a node's bytes to those around it, so that it cannot be written by itself. */
const TIED = JUMPS | JUMPS_OUT | SEES_END;

/** For a node that needs all the bytes of the lazy parts inside it. */
function holding(inner: Step): Step {
  return around(inner, {
    write(writer, value) {
      if (writer.streamSizes) throw MUST_HOLD;
      return inner.write(writer, value);
    },
  });
}

function needsContent(node: Node, context: Context, lazyFields: ReadonlySet<unknown>): boolean {
  // The tag of a lazy case is inside its value.
  if (
    descriptorOf(node).fields === "cases" &&
    childrenOf(node).some((each) => isLazy(each) || isLazy(caseOf(each).body))
  )
    return true;
  if (node.kind === "struct")
    return node.fields.slice(0, lastSummed(node) + 1).some(({ name }) => lazyFields.has(name));
  return (
    handlingOf(node, context) !== "passes" ||
    !isCertain(node) ||
    (node.kind === "array" && "terminator" in node.length)
  );
}

/** Whether an `optional` is left out if this part has no value, which its handle does not tell. */
function decidesPresence(node: Node, context: Context): boolean {
  const optional = context.parent?.find(
    (outer) => (outer.route === context.route && outer.node?.kind === "optional") || undefined,
  );
  return optional === true && sourcesOf(node).some((source) => descriptorOf(source).wraps === "choice");
}

export function prepareStream(schema: Node, settings: Settings): Program {
  const survey = surveyOf(schema, settings);
  const lists = new Map<Context, ItemWriting | undefined>();
  const lazyFields = new Map<Context | undefined, Set<unknown>>();

  function array(node: ArraySchema, context: Context): Step {
    if (!isLazy(node) || node.typed) return arrayStep(node, context);
    const { length } = node;
    const items = prepareItems(node, context);
    const { until } = items;
    const isCounted = countsItems(length);
    const item = isCounted || until ? items.item : nonEmpty(items.item);
    const isFree = !(item.traits & TIED) && node.takes === undefined && !until?.isLate;
    lists.set(
      context,
      isFree ? { item, until, terminator: tailOf(length), orEnd: mayEndEarly(length) } : undefined,
    );
    const whole = arrayOf(items, node, context);
    return isInBytes(length) ? bounded(whole, { length }, context) : whole;
  }

  function wrap(built: Step, node: Node, context: Context): Step {
    let step = settings.wrap?.(built, node, context) ?? built;
    if (step.traits & HANDLES && needsContent(node, context, lazyFields.get(context) ?? new Set()))
      step = holding(step);
    if (isLazyAt(context) && !step.hidden) {
      const list = lists.get(context);
      // A search may have to change earlier bytes for the sake of a part that depends on its position.
      const isFree =
        node.kind === "array"
          ? list !== undefined
          : node.kind === "bytes"
            ? !("terminator" in node.length)
            : !(step.traits & (context.job.hasChoices ? LATE | ANCHORED : LATE)) && !decidesPresence(node, context);
      const mayStream = isFree && !(step.traits & TIED) && !survey.isNamed(context) && !survey.solvesOuter(context);
      step = leavingHole(step, node, context, list, mayStream);
    }
    const owner = ownerOf(context);
    if (step.traits & HANDLES)
      lazyFields.set(owner, (lazyFields.get(owner) ?? new Set()).add(context.route.at(-1)));
    return step;
  }

  const gather: typeof gathered = (inner, context, options) => {
    const area = gathered(inner, context, options);
    return area !== inner && area.traits & HANDLES ? holding(area) : area;
  };
  const steps = { ...settings.steps, array, extras: { ...settings.steps.extras, gathered: gather } };
  return (isDoubtful(schema) ? prepareReadBack : prepare)(schema, { ...settings, steps, wrap });
}
