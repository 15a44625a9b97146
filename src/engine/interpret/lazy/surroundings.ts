/** What each kind of node does with a lazy part inside it. */

import type { Node, NodeOf } from "../../language/nodes.ts";
import type { Field, StructSchema } from "../../language/struct.ts";
import { watchedIn } from "../nodes/checksum.ts";
import { onlyIdentifies } from "../nodes/reconcile.ts";
import type { Context } from "../prepare/context.ts";
import { refuseLazy } from "./survey.ts";

/**
 * A node "passes" if the part can be read later, "holds" if it is bounded anyway and reads the part at once, and
 * "refuses" if it needs all of the part's value or bytes.
 */
type Handling = "passes" | "holds" | "refuses";

const HANDLING: { [K in Node["kind"]]: Handling | ((node: NodeOf<K>, context: Context) => Handling) | undefined } =
  {
    struct: "passes",
    array: "passes",
    eitherOrder: "passes",
    when: "passes",
    optional: "passes",
    pointer: "passes",
    recursive: "passes",
    recurse: "passes",
    exact: "passes",
    union: ({ fallback }) => (fallback ? "refuses" : "passes"),
    region: ({ length }) => ("terminator" in length ? "holds" : "passes"),
    reconcile: ({ name }, context) => (onlyIdentifies(name, context) ? "passes" : "refuses"),
    limit: "holds",
    slotted: "holds",
    convert: "refuses",
    bitwise: "refuses",
    // These have no node inside.
    align: undefined,
    announce: undefined,
    bigInteger: undefined,
    bitField: undefined,
    bits: undefined,
    custom: undefined,
    expGolomb: undefined,
    bytes: undefined,
    checksum: undefined,
    computed: undefined,
    constant: undefined,
    derived: undefined,
    digits: undefined,
    enumeration: undefined,
    flags: undefined,
    float: undefined,
    integer: undefined,
    sentinels: undefined,
    stringTable: undefined,
    text: undefined,
    varint: undefined,
  };

export function handlingOf(node: Node, context: Context): Handling {
  const handling = HANDLING[node.kind] as Handling | ((node: Node, context: Context) => Handling) | undefined;
  return typeof handling === "function" ? handling(node, context) : (handling ?? "refuses");
}

export function refuseAround(node: Node, context: Context): never {
  const name = node.kind === "union" ? "a union with fallback" : node.kind;
  return refuseLazy(context, `${name} cannot have a lazy part inside it, since it needs the whole of its value`);
}

/** The last field of a struct that a checksum needs, or -1. */
export function lastSummed(node: StructSchema): number {
  return node.fields.indexOf(watchedIn(node).at(-1) as Field);
}
