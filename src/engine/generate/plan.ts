/** A node as the interpreter prepared it. Generated code takes its names from here, so the two cannot differ. */

import { once } from "../../base/objects.ts";
import type { Binding, Context, INDEX } from "../interpret/prepare/context.ts";
import type { Step } from "../interpret/prepare/step.ts";
import type { Node } from "../language/nodes.ts";
import type { RecurseSchema } from "../language/recursive.ts";
import { unknownPart } from "../language/vocabulary.ts";
import { GENERATED } from "./vocabulary.ts";

export class Plan {
  readonly node: Node;
  /** Whether the emitters know all of the node's options. */
  readonly isUnderstood: boolean;
  readonly context: Context;
  readonly parent: Plan | undefined;
  readonly children: Plan[] = [];
  /** What the node's own expressions name. */
  readonly names = new Map<string | typeof INDEX, Binding>();
  /** At the root: the constructors of values, which all the schema's functions share so that values are alike. */
  readonly makers = new Map<string, { prototype: object }>();
  /** The interpreter's step, with no quick way in front. */
  step!: Step;

  constructor(node: Node, context: Context, parent: Plan | undefined) {
    this.node = node;
    this.isUnderstood = unknownPart(node, GENERATED) === undefined;
    this.context = context;
    this.parent = parent;
    // A recursion may be prepared twice, and only the last counts.
    if (parent?.node.kind === "recursive") parent.children.length = 0;
    parent?.children.push(this);
  }

  /** This plan and all those inside it. */
  readonly all = once((): Plan[] => [this, ...this.children.flatMap((child) => child.all())]);

  get root(): Plan {
    return this.parent?.root ?? this;
  }

  /** The registers that are filled inside it. */
  readonly filled = once((): Set<number> => {
    const registersOf = ({ offers, scope, loop }: Context, isOwn: boolean): number[] => [
      // Whatever holds a node notes its plain value and its index.
      ...[...offers].flatMap(([part, { register, derivations, list }]) =>
        isOwn && part === "" && derivations.length === 0 && !list ? [] : register,
      ),
      ...[...scope.own.values()].map(({ register }) => register),
      ...(loop && !isOwn ? [loop.register] : []),
    ];
    return new Set(this.all().flatMap((plan) => registersOf(plan.context, plan === this)));
  });

  /** What it names that is outside it. */
  readonly imports = once((): Binding[] =>
    usedIn(this.all()).filter(({ register }) => !this.filled().has(register)),
  );

  /** What is named from outside that is inside it. */
  readonly exports = once((): Binding[] => {
    const inside = new Set(this.all());
    return usedIn(this.root.all().filter((plan) => !inside.has(plan))).filter(({ register }) =>
      this.filled().has(register),
    );
  });

  get isClosed(): boolean {
    return this.imports().length === 0 && this.exports().length === 0;
  }

  /** Whether a derived field is worked out across its edge, which takes the interpreter's cells on both sides. */
  get sharesDerived(): boolean {
    return [...this.imports(), ...this.exports()].some(({ derivations }) => derivations.length > 0);
  }

  /** For a `recurse` node: what it stands for. */
  get definition(): Plan {
    const { name } = this.node as RecurseSchema;
    let plan = this.parent as Plan;
    while (plan.node.kind !== "recursive" || plan.node.name !== name) plan = plan.parent as Plan;
    return plan.children[0];
  }
}

function usedIn(plans: readonly Plan[]): Binding[] {
  return [
    ...new Map(
      plans.flatMap((plan) => [...plan.names.values()]).map((binding) => [binding.register, binding]),
    ).values(),
  ];
}
