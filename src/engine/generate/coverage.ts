/** Which plans get code of their own, and which are left to their steps. */

import { LOCATED } from "../interpret/prepare/traits.ts";
import type { Node } from "../language/nodes.ts";
import { countedWeight } from "./array.ts";
import type { Direction, Emitter } from "./code.ts";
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

const known = { read: new WeakMap<Plan, boolean>(), write: new WeakMap<Plan, boolean>() };

/** Whether a function may start with this plan. It leaves aside what a `recurse` stands for, which may depend on this. */
export function mayLead(plan: Plan, direction: Direction): boolean {
  if (!known[direction].has(plan)) {
    const { node, step, children, names } = plan;
    const emitter = emitterOf(plan);
    const isPlain =
      !(step.traits & LOCATED) && [...names.values()].every(({ derivations }) => derivations.length < 2);
    const suits =
      node.kind === "recurse"
        ? step.min > 0 && !plan.context.job.hasPointers && plan.definition.imports().length === 0
        : (emitter?.accepts?.(node, plan) ?? true);
    known[direction].set(
      plan,
      emitter !== undefined &&
        (direction === "read" || !emitter.onlyReads?.(node)) &&
        isPlain &&
        suits &&
        children.every((child) => isCoveredLocally(child, direction) || isCallable(child)),
    );
  }
  return known[direction].get(plan) as boolean;
}

const isCoveredLocally = (plan: Plan, direction: Direction): boolean =>
  mayLead(plan, direction) && !emitterOf(plan)?.mustLead?.(plan.node);

export function isCovered(plan: Plan, direction: Direction): boolean {
  return (
    isCoveredLocally(plan, direction) &&
    (plan.node.kind !== "recurse" ||
      (isCoveredLocally(plan.definition, direction) && !plan.definition.sharesDerived))
  );
}

/** The plans that the code for `plans` holds or calls, through recursion too. */
function reachedFrom(plans: readonly Plan[], direction: Direction, seen = new Set<Plan>()): Plan[] {
  for (const plan of plans) {
    if (seen.has(plan)) continue;
    seen.add(plan);
    if (isCovered(plan, direction))
      reachedFrom(plan.node.kind === "recurse" ? [plan.definition] : plan.children, direction, seen);
  }
  return [...seen];
}

/** Whether the code for reading it runs a step, which may leave the reader in any state. */
export const callsSteps = ({ children }: Plan): boolean =>
  !reachedFrom(children, "read").every((each) => isCovered(each, "read"));

/** Whether its code needs nothing of a reader or a writer but the bytes and the count of items. */
export function standsAlone(plan: Plan, direction: Direction): boolean {
  return (
    plan.isClosed &&
    reachedFrom([plan], direction).every(
      (each) => isCovered(each, direction) && !(each.node.kind === "array" && countedWeight(each) > 0),
    )
  );
}
