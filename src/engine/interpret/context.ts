import { type Key, quote } from "../../base/error.ts";
import type { Node } from "../language/nodes.ts";
import { badSchema } from "../language/shape.ts";
import type { Step } from "./step.ts";

export type Mode = "values" | "view" | "trace";

/** A field that expressions can name. */
export interface Binding {
  readonly slot: number;
  readonly numeric: boolean;
  readonly derived: boolean;
  /** For a derived field: whether something seen so far gives it its value. */
  solved: boolean;
}

/** What the preparation of one schema shares. */
export interface Job {
  readonly mode: Mode;
  readonly compile: boolean;
  /** Every name that the schema's expressions use. */
  readonly references: readonly string[];
  readonly build: (node: Node, context: Context) => Step;
  readonly derived: [Binding, Context][];
  slots: number;
}

/** Where in a schema a node stands, and what it can name from there. */
export class Context {
  readonly job: Job;
  readonly keys: readonly Key[];
  readonly parent: Context | undefined;
  readonly bindings = new Map<string, Binding>();
  readonly definitions = new Map<string, Step>();
  /** Set on a union's case, for the struct that is to carry the tag. */
  tag: { key: string; name: string } | undefined;

  constructor(job: Job, keys: readonly Key[] = [], parent?: Context) {
    this.job = job;
    this.keys = keys;
    this.parent = parent;
  }

  child(...keys: Key[]): Context {
    return new Context(this.job, [...this.keys, ...keys], this);
  }

  prepare(node: Node, ...keys: Key[]): Step {
    return this.job.build(node, this.child(...keys));
  }

  /** Prepares the node that this one wraps, which takes over its tag. */
  prepareWrapped(node: Node): Step {
    return this.job.build(node, Object.assign(this.child(), { tag: this.tag }));
  }

  /** Prepares a node that must have a value. */
  prepareValue(node: Node, ...keys: Key[]): Step {
    const prepared = this.prepare(node, ...keys);
    if (prepared.hidden) this.fail(`expected a node with a value, found ${quote(node.kind)}`);
    return prepared;
  }

  fail(reason: string): never {
    throw badSchema(this.keys, reason);
  }

  binding(name: string): Binding {
    const found = this.find((context) => context.bindings.get(name));
    return found ?? this.fail(`expected the name of an earlier number, text or flag, found ${quote(name)}`);
  }

  find<T>(look: (context: Context) => T | undefined): T | undefined {
    return look(this) ?? this.parent?.find(look);
  }
}
