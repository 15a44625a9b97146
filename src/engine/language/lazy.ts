/** `lazy` is an option that any node may have. Only `open` and `encodeStream` look at it. */

import type { Infer, Schema } from "./infer.ts";
import type { Node } from "./nodes.ts";

/** What `lazy` adds to the type of a node. */
export interface Lazy {
  /** Makes `open` give a handle in place of the node's value. */
  readonly lazy: true;
}

/** Carries the type that a node's value has under `open`. The property never exists at run time. */
export interface Opens<T> {
  readonly "~opened"?: { readonly value: T };
}

/** Marks bytes whose size a stream does not know beforehand. The property never exists at run time. */
export interface Unsized {
  readonly "~unsized"?: true;
}

/** Stands for a lazy part in a type, until `Opened` or `Streamed` replaces it. */
export interface Deferred<Kind, T> {
  readonly "~deferred": Kind;
  readonly "~content": T;
}

type Content<S> = "~opened" extends keyof S ? (S extends Opens<infer T> ? T : never) : Infer<S>;
type KindOf<S> = S extends { kind: "bytes" }
  ? "~unsized" extends keyof S
    ? "unsized"
    : "bytes"
  : S extends { kind: "array" }
    ? "list"
    : "value";

/** The type of a node's value, with `Deferred` for each lazy part. */
export type Outline<S> = S extends Lazy
  ? [Content<S>] extends [undefined]
    ? undefined
    : Deferred<KindOf<S>, Content<S>>
  : Content<S>;

/**
 * Makes a node a part that is read only when it is asked for. `open` gives a handle in its place, and
 * `encodeStream` takes a handle or an iterable there. Nothing else changes. It does not throw: `codec` checks the
 * finished schema.
 * @example
 * const { data } = await codec(struct({ data: lazy(bytes({ prefix: u8 })) })).open(Uint8Array.of(1, 7));
 * [data.size, await data.read()]; // => [1, Uint8Array.of(7)]
 */
export function lazy<S extends Schema>(type: S): S & Lazy {
  return { ...type, lazy: true };
}

export const isLazy = (node: Node): boolean => (node as Partial<Lazy>).lazy === true;
