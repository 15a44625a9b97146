/** Which plans get code of their own, and which are left to their steps. */

import { LOCATED } from "../interpret/prepare/traits.ts";
import type { Node } from "../language/nodes.ts";
import { countedWeight } from "./array.ts";
import type { Emitter } from "./code.ts";
import { EMITTERS } from "./emitters.ts";
import type { Plan } from "./plan.ts";

/** Undefined if there is none, or if the node has an option that the emitters do not understand. */
export const emitterOf = ({ node, isUnderstood }: Plan): Emitter<Node> | undefined =>
  isUnderstood ? (EMITTERS[node.kind] as Emitter<Node> | undefined) : undefined;

const recursionsIn = (plan: Plan): Plan[] => plan.all().filter(({ node }) => node.kind === "recurse");

/** Whether generated code can hand a plan to its step, with copies of the values that it names. */
function isCallable(plan: Plan): boolean {
  return (
    !(plan.step.traits & LOCATED) &&
    !plan.sharesDerived &&
    plan.node.kind !== "derived" &&
    recursionsIn(plan).every(({ definition }) => definition.imports().length === 0)
  );
}

const known = new WeakMap<Plan, boolean>();

/** Leaves aside whether what a `recurse` stands for is covered, since that may depend on this. */
function isCoveredLocally(plan: Plan): boolean {
  if (!known.has(plan)) {
    const { node, step, children, names } = plan;
    const emitter = emitterOf(plan);
    const isPlain =
      !(step.traits & LOCATED) && [...names.values()].every(({ derivations }) => derivations.length < 2);
    const suits =
      node.kind === "recurse"
        ? step.min > 0 && !plan.context.job.hasPointers && plan.definition.imports().length === 0
        : (emitter?.accepts?.(node, plan) ?? true);
    known.set(
      plan,
      emitter !== undefined &&
        isPlain &&
        suits &&
        children.every((child) => isCoveredLocally(child) || isCallable(child)),
    );
  }
  return known.get(plan) as boolean;
}

export function isCovered(plan: Plan): boolean {
  return (
    isCoveredLocally(plan) &&
    (plan.node.kind !== "recurse" || (isCoveredLocally(plan.definition) && !plan.definition.sharesDerived))
  );
}

/** The plans that the code for `plan` holds or calls, through recursion too. */
function reachedFrom(plan: Plan, seen = new Set<Plan>()): Set<Plan> {
  if (seen.has(plan)) return seen;
  seen.add(plan);
  if (isCovered(plan))
    for (const next of plan.node.kind === "recurse" ? [plan.definition] : plan.children) reachedFrom(next, seen);
  return seen;
}

/** Whether its code needs nothing of a reader or a writer but the bytes and the count of items. */
export function standsAlone(plan: Plan): boolean {
  return (
    plan.isClosed &&
    [...reachedFrom(plan)].every(
      (each) => isCovered(each) && !(each.node.kind === "array" && countedWeight(each) > 0),
    )
  );
}
