import { quote } from "../../../base/error.ts";
import type { Reader } from "../../io/reader.ts";
import type { Writer } from "../../io/writer.ts";
import { nodesIn } from "../../language/descriptors.ts";
import type { Node, NodeOf } from "../../language/nodes.ts";
import { Context, type Job, type Settings } from "./context.ts";
import { outermost } from "./origin.ts";
import { around, type Step } from "./step.ts";
import { withTraits } from "./traits.ts";

/** What makes each kind of node's step. */
export type StepTable = { readonly [K in Node["kind"]]: (node: NodeOf<K>, context: Context) => Step };

function build(node: Node, context: Context): Step {
  const stepOf = context.job.steps[node.kind] as ((node: Node, context: Context) => Step) | undefined;
  if (!stepOf) context.fail(`expected a node that this codec has a step for, found ${quote(node.kind)}`);
  const make = (): Step => withTraits(context, () => stepOf(node, context));
  const { observer, wrap } = context.job;
  const own = observer?.build(node, context, make) ?? make();
  const prepared = wrap?.(own, node, context) ?? own;
  // A quick way would pass over the fields that a trace is to show, and the keys that are to be refused.
  return context.job.mode === "trace" || context.job.mode === "strict" ? around(prepared, {}) : prepared;
}

/** Is shown the output from some place on, and throws if it is wrong. */
export interface OutputCheck {
  /** Returns true once it has seen enough. With `isLast`, nothing follows these bytes. */
  see(bytes: Uint8Array, isLast: boolean): boolean;
}

export interface Program {
  root: Step;
  registers: number;
  /** Whether a value that is refused at first may yet be encoded by a `Search`. */
  maySearch: boolean;
  /** Starts to record what a writer writes, to read it back. Undefined if the encoder is certain of every node. */
  readBack?(writer: Writer, step?: Step): OutputCheck & { readonly reader: Reader };
}

/** Turns a schema of the right shape into steps, and checks what its shape cannot show. */
export function prepare(schema: Node, settings: Settings): Program {
  const hasPointers = nodesIn(schema).some(({ kind }) => kind === "pointer");
  const job: Job = {
    ...settings,
    root: schema,
    hasPointers,
    build,
    derived: [],
    registers: new Map(),
    used: [],
    hasChoices: false,
    hasConstraints: false,
    traits: 0,
  };
  const root = outermost(schema, new Context(job));
  for (const [{ solved }, place] of job.derived) {
    if (!solved) place.fail("this field is derived, but no later length or offset names it");
  }
  return { root, registers: job.registers.size, maySearch: job.hasChoices && job.hasConstraints };
}
