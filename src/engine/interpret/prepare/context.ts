import { type Key, quote } from "../../../base/error.ts";
import type { Functions } from "../../language/convert.ts";
import type { Use } from "../../language/descriptor.ts";
import type { Expression } from "../../language/expression.ts";
import type { Node } from "../../language/nodes.ts";
import { Scope } from "../../language/scope.ts";
import { badSchema } from "../../language/shape.ts";
import type * as extras from "../../tables/extras.ts";
import type { StepTable } from "./prepare.ts";
import type { Step } from "./step.ts";

type Extras = typeof extras;

/** "strict" is for an encoder that refuses keys which the schema lacks. */
export type Mode = "values" | "view" | "trace" | "strict";

/** A derived field, and whether something seen so far gives it its value. */
export interface Derivation {
  solved: boolean;
  /** Whether the encoder may need its value when no length has given it one. */
  isGuessed: boolean;
  /** The numbers in the expressions that need it so, near which a value that suits them is likely to lie. */
  readonly hints: Set<number>;
}

/** A field that expressions can name. */
export interface Binding {
  readonly register: number;
  readonly use: Use;
  /** Where the field stands in the schema. */
  readonly route: Context["route"];
  /** The way to it from the value of the node that offers it; null stands for each item. */
  readonly path: readonly (string | null)[];
  /** Empty for a plain field. There are several where the branches of a choice each have it. */
  readonly derivations: readonly Derivation[];
  /** It gives way to a binding further out. */
  readonly weak?: boolean;
  /** Its register holds a list, with a value for each item of an array. */
  readonly list?: boolean;
  /** It is derived, and its bytes can no longer be changed. */
  readonly sealed?: boolean;
  /** Why it cannot be named from here. */
  readonly refusal?: string;
}

export const ALL_REGISTERS = -1;

/** Stands for the name of an array's index, which no field can have. */
export const INDEX = Symbol("index");

/** Is shown each node as its step is made, and each name that the node uses. */
export interface Observer {
  build(node: Node, context: Context, make: () => Step): Step;
  use(name: string | typeof INDEX, binding: Binding): void;
  formula?(expression: Expression, context: Context): void;
}

export interface Settings {
  readonly mode: Mode;
  /** Passed in, so that a program loads only the steps of the nodes that it uses. */
  readonly steps: Partial<StepTable> & { readonly extras?: Partial<Extras> };
  /** Every name that the schema's expressions use. */
  readonly references: readonly string[];
  readonly functions?: Functions | undefined;
  readonly observer?: Observer | undefined;
  /** Puts something around the step of every node, as reading back does. */
  readonly wrap?: ((step: Step, node: Node, context: Context) => Step) | undefined;
}

/** What the preparation of one schema shares. */
export interface Job extends Settings {
  readonly root: Node;
  readonly hasPointers: boolean;
  readonly build: (node: Node, context: Context) => Step;
  readonly derived: [Derivation, Context][];
  readonly registers: Map<string, number>;
  /** The registers that expressions have named so far, in order. `ALL_REGISTERS` stands for those of a recursion. */
  readonly used: number[];
  /** Whether the encoder has choices that a `Search` may change, and whether anything could make it want to. */
  hasChoices: boolean;
  hasConstraints: boolean;
  /** The traits that expressions and kept bytes give the node being built. */
  traits: number;
}

/** Where in a schema a node stands, and what it can name from there. */
export class Context {
  readonly job: Job;
  readonly keys: readonly Key[];
  readonly parent: Context | undefined;
  /** The node that is built here. Undefined in a context that only leads to others. */
  node: Node | undefined;
  /** What the nodes inside can name. */
  readonly scope: Scope<Binding>;
  /** What later nodes can name of this one: "" for its value, and its parts. */
  readonly offers = new Map<string, Binding>();
  definition: { name: string; step: Step } | undefined;
  /**
   * The fields that lead here, with null for an item. The branches of a choice have the same, so they share
   * registers.
   */
  route: readonly (string | null)[];
  /** How many regions and the like lie between the nearest field or item and this node. */
  layer: number;
  /** Whether its value is that of a struct's field, and not an item, the whole, or what a conversion stores. */
  isField: boolean;
  exact: boolean;
  /** Whether the enclosing `exact` only accepts what is unusual, and keeps nothing of it. */
  forgets: boolean;
  /** Whether the enclosing `exact` keeps everything in its place. */
  pinned: boolean;
  /** Whether lists and bytes may be left in the input. */
  lazy: boolean;
  /** Set on a union's case, for the struct that is to carry the tag. */
  tag: { key: string; name: string } | undefined;
  /** Set on an array's item. */
  loop: { register: number } | undefined;
  /** Set on an array's item: the fields of the item before that expressions name, and how. */
  previous: { name: string; use: Use; register: number; user: Context }[] | undefined;
  /** Set on a struct's field and its branches: the registers of derived fields that are stored when the struct ends. */
  unsized: Set<number> | undefined;

  constructor(job: Job, keys: readonly Key[] = [], parent?: Context) {
    this.job = job;
    this.keys = keys;
    this.parent = parent;
    this.scope = new Scope(parent?.scope);
    this.route = parent?.route ?? [];
    this.layer = parent?.layer ?? 0;
    this.isField = parent?.isField ?? false;
    this.exact = parent?.exact ?? false;
    this.forgets = parent?.forgets ?? false;
    this.pinned = parent?.pinned ?? false;
    this.lazy = parent?.lazy ?? job.mode === "view";
  }

  child(...keys: Key[]): Context {
    return new Context(this.job, [...this.keys, ...keys], this);
  }

  /** The context of a field, or with null of an item. */
  member(name: string | null): Context {
    const inside = this.child(name ?? "item");
    inside.route = [...this.route, name];
    inside.layer = 0;
    inside.isField = name !== null;
    return inside;
  }

  /** The context of the node that this one wraps, which takes over its tag. */
  wrapped(): Context {
    const inside = this.child();
    inside.tag = this.tag;
    inside.layer++;
    return inside;
  }

  build(node: Node): Step {
    this.node = node;
    return this.job.build(node, this);
  }

  /** Builds a node that must have a value. */
  buildValue(node: Node): Step {
    const prepared = this.build(node);
    if (prepared.hidden) this.parent?.fail(`expected a node with a value, found ${quote(node.kind)}`);
    return prepared;
  }

  /** A register for this place in the schema. */
  register(purpose = ""): number {
    const { registers } = this.job;
    const key = JSON.stringify(this.route) + purpose;
    if (!registers.has(key)) registers.set(key, registers.size);
    return registers.get(key) as number;
  }

  /** One of the parts that a codec has only if its table of steps brings them. */
  extra<K extends keyof Extras>(name: K): Extras[K] {
    return this.job.steps.extras?.[name] ?? this.fail(`this codec's table of steps lacks ${name}`);
  }

  fail(reason: string): never {
    throw badSchema(this.keys, reason);
  }

  find<T>(look: (context: Context) => T | undefined): T | undefined {
    return look(this) ?? this.parent?.find(look);
  }
}
