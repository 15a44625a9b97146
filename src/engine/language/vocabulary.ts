/**
 * How a back end names the options that it understands. It falls back or refuses on any other, so an option that is
 * added to the language can never be ignored.
 */

import { describe, quote } from "../../base/error.ts";
import { getOwn, isFields } from "../../base/objects.ts";
import type { Node, NodeOf } from "./nodes.ts";

/** Marks an option that holds a number node, such as a prefix. That node's own options must be understood too. */
export const STORED = Symbol("stored");

/** For each option: true for any value, the values that are understood, or the options of the objects in it. */
export interface Understood {
  readonly [option: string]: true | typeof STORED | readonly unknown[] | Understood | undefined;
}

/** Undefined for a kind of node that the back end lacks. */
export type Vocabulary = {
  readonly [K in Node["kind"]]: { readonly [Option in keyof NodeOf<K>]?: Understood[string] } | undefined;
};

export const BOTH_ORDERS = ["little", "big"];
export const BOTH_UNITS = ["items", "bytes"];

/** These say nothing about the node's own bytes. */
const NEUTRAL = ["kind", "ownOrder", "lazy", "$schema"];

function unknownIn(data: unknown, understood: Understood, vocabulary: Vocabulary): string | undefined {
  for (const [option, value] of Object.entries(data as object)) {
    const known = getOwn(understood, option);
    if (value === undefined || known === true || NEUTRAL.includes(option)) continue;
    if (known === undefined) return `the option ${quote(option)}`;
    if (Array.isArray(known)) {
      if (!known.includes(value)) return `${option}: ${describe(value)}`;
      continue;
    }
    for (const part of [value].flat().filter(isFields)) {
      const unknown =
        known !== STORED
          ? unknownIn(part, known as Understood, vocabulary)
          : "kind" in part && unknownPart(part as unknown as Node, vocabulary);
      if (unknown) return unknown;
    }
  }
  return undefined;
}

/** Describes the first thing about a node that a back end does not understand. The node's children are not examined. */
export function unknownPart(node: Node, vocabulary: Vocabulary): string | undefined {
  const understood = vocabulary[node.kind];
  return understood ? unknownIn(node, understood, vocabulary) : node.kind;
}
