/** What can be known of a node without reading bytes. Each node's file has its descriptor. */

import type { Node } from "./nodes.ts";
import type { Properties } from "./shape.ts";

/** The most that an expression can do with a value: count with it, test it, or only pass it to a function. */
export type Use = "number" | "test" | "any";

/** A constant, and its distance from the start of the node that holds it. */
export interface Magic {
  at: number;
  bytes: Uint8Array;
}

/** The values that a field can have. */
export interface Domain {
  named: readonly unknown[];
  range?: readonly [number | bigint, number | bigint];
  isText?: boolean;
}

/** How a node stores an integer. */
export interface IntegerFormat {
  /** The values that it accepts, as far as a double can hold them. */
  readonly range: [min: number, max: number];
  /** Its whole range, if its values are bigints. */
  readonly bigRange?: [min: bigint, max: bigint] | undefined;
  /** The largest number that its bytes can hold, if `range` is narrower. */
  readonly largest?: number;
  /** The usual bytes of a number. One that does not fit is wrapped, as careless code would wrap it. */
  bytes(value: number | bigint): Uint8Array;
}

/** Answers about other nodes. They are passed in, so that a node's file need not import all the others. */
export interface Queries {
  fixedSize(node: Node): number | undefined;
  firstConstant(node: Node): Magic | undefined;
  domainOf(node: Node): Domain | undefined;
  integerFormatOf(node: Node): IntegerFormat | undefined;
}

export interface Descriptor<N> {
  readonly grammar: Properties;
  /** The nodes directly inside it, leaving out those that only say how a number is stored. */
  children(node: N): readonly Node[];
  /** Its size, where that plainly never varies. */
  fixedSize(node: N, queries: Queries): number | undefined;
  /** What an expression may do with its value. With "children", that is whatever all of its children allow. */
  readonly use: Use | "children";
  /**
   * Set if its value is that of a child. A "frame" sets bounds around the child, a "label" names it, a "jump" reads it
   * elsewhere, and a "choice" may read another child or none.
   */
  readonly wraps?: "frame" | "label" | "jump" | "choice";
  /** Set if its value is an object of fields: its own, or those of one of its cases. */
  readonly fields?: "own" | "cases";
  /** Whether each read makes one new object or string, apart from those of its items. */
  readonly allocates?: boolean;
  /**
   * Whether the encoder knows, as it writes the node, that the decoder will take the same decisions. Unless every node
   * of a schema says so, the encoder reads its output back.
   */
  isCertain?(node: N, queries: Queries): boolean;
  /** Set if its value comes from a function of the caller's, which reading back must not run again. */
  readonly converts?: boolean;
  /** Its first constant, if that is at a fixed distance from its start. */
  firstConstant?(node: N, queries: Queries): Magic | undefined;
  domain?(node: N, queries: Queries): Domain | undefined;
  integer?(node: N, queries: Queries): IntegerFormat;
}

export const always = (): boolean => true;
export const noChildren = (): Node[] => [];
export const onlyType = ({ type }: { type: Node }): Node[] => [type];
export const sizeVaries = (): undefined => undefined;
export const sizeOfType = ({ type }: { type: Node }, queries: Queries): number | undefined =>
  queries.fixedSize(type);
