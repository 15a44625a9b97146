import type { Converted } from "./convert.ts";
import type { Found } from "./custom.ts";
import type { Deferred } from "./lazy.ts";
import type { Node } from "./nodes.ts";

/** Carries a value's type. The property never exists at run time. */
export interface Typed<T> {
  readonly "~types"?: { readonly value: T };
}

/** Any node. `T` is the type of its value. */
export type Schema<T = unknown> = Node & Typed<T>;

/** The type of the values that a schema decodes to and encodes from. `F` is the type of the codec's functions. */
export type Infer<S, F = never> = S extends Typed<infer T> ? ([F] extends [never] ? T : Resolved<T, F>) : unknown;

type ValueIn<Result> = Result extends { value: infer Value } ? Value : never;

/** A type with each conversion replaced by what its function in `F` decodes to. */
export type Resolved<T, F> =
  T extends Converted<infer Name>
    ? F extends Record<Name, { decode(stored: never): infer Value }>
      ? T extends Found<Name>
        ? ValueIn<Value>
        : Exclude<Value, undefined>
      : unknown
    : T extends ArrayBufferView
      ? T
      : T extends (infer Item)[]
        ? Resolved<Item, F>[]
        : T extends object
          ? { [K in keyof T]: Resolved<T[K], F> }
          : T;

export type Flatten<T> = { [K in keyof T]: T[K] } & {};

type Presence<T> = unknown extends T
  ? "always"
  : [T] extends [undefined]
    ? "never"
    : undefined extends T
      ? "sometimes"
      : "always";

/** Fields that hold no value (constants, derived counts, pads) drop out; conditional ones become optional. */
export type StructValue<F> = Flatten<
  { -readonly [K in keyof F as Presence<Infer<F[K]>> extends "always" ? K : never]: Infer<F[K]> } & {
    -readonly [K in keyof F as Presence<Infer<F[K]>> extends "sometimes" ? K : never]?: Infer<F[K]>;
  }
>;

export type Tagged<Tag extends string, Name, T> =
  T extends Deferred<infer Kind, infer Content>
    ? Deferred<Kind, Tagged<Tag, Name, Content>>
    : Flatten<Record<Tag, Name> & T>;

/** Stands for the enclosing `recursive` node of that name until `Tied` replaces it. */
export interface Self<Name extends string> {
  readonly "~self": Name;
}

/** `Tied`, applied to each field of an object. */
export type TiedFields<T, Name extends string, Root> = { [K in keyof T]: Tied<T[K], Name, Root> };

/** The type of a `recursive` node's value, with each `Self` replaced by the whole. */
export type Tied<T, Name extends string, Root = T> =
  T extends Self<Name>
    ? Tied<Root, Name, Root>
    : T extends ArrayBufferView | Self<string> | Converted<string>
      ? T
      : T extends (infer Item)[]
        ? Tied<Item, Name, Root>[]
        : T extends object
          ? TiedFields<T, Name, Root>
          : T;

/** The part of an array that `view` offers. */
export interface List<T> {
  /** The number of items. */
  readonly length: number;
  /** Reads one item. A negative index counts from the end. */
  at(index: number): T | undefined;
}

/** What `view` gives. An object with methods comes from a conversion, and is the same as in `decode`. */
export type View<T> = T extends ArrayBufferView
  ? T
  : T extends (infer Item)[]
    ? List<View<Item>>
    : T extends object
      ? [Extract<T[keyof T], (...parameters: never) => unknown>] extends [never]
        ? { readonly [K in keyof T]: View<T[K]> }
        : T
      : T;
