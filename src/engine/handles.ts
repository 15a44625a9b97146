/** The types of `open` and `encodeStream`. */

import type { Bytes, OwnBytes } from "../base/binary.ts";
import type { Sequence } from "./io/streams.ts";
import type { Converted } from "./language/convert.ts";
import type { Resolved } from "./language/infer.ts";
import type { Deferred, Outline } from "./language/lazy.ts";

/** Stands for a lazy part. In an input that cannot seek, a part can be read only once, and only in its turn. */
export interface Handle<T> {
  /** Reads the whole part. The lazy parts inside it are handles again. */
  read(): Promise<T>;
}

/** Stands for a lazy array, whose items can also be read one by one. */
export interface ListHandle<Item, Whole = Item[]> extends Handle<Whole>, AsyncIterable<Item> {
  /** The number of items, if that is known without reading them. */
  readonly length: number | undefined;
  /** Reads one item of a fixed size, from an input that can seek. A negative index counts from the end. */
  at(index: number): Promise<Item | undefined>;
}

/** Stands for lazy bytes, which can also be read in chunks. */
export interface BytesHandle<Size = number> extends Handle<Uint8Array>, AsyncIterable<OwnBytes> {
  /** The number of bytes. It is undefined for bytes that run to the end of an input which cannot seek. */
  readonly size: Size;
}

type ItemOf<List> = List extends ArrayLike<infer Item> ? Item : never;

type HandleFor<Kind, T> = Kind extends "list"
  ? ListHandle<ItemOf<T>, T>
  : Kind extends "value"
    ? Handle<T>
    : BytesHandle<Kind extends "unsized" ? number | undefined : number>;

/** The number of bytes or of items that an iterable will give. */
interface Measured {
  /** The number of bytes. */
  readonly size?: number | undefined;
  /** The number of items. */
  readonly length?: number | undefined;
}

type StreamFor<Kind, T> = Kind extends "list"
  ? T | (Sequence<ItemOf<T>> & Measured)
  : Kind extends "value"
    ? T | Handle<T>
    : Uint8Array | (Sequence<Bytes> & Measured);

/** An outline, with each lazy part as `open` gives it or as `encodeStream` takes it. */
export type Filled<T, F, Way> =
  T extends Deferred<infer Kind, infer Content>
    ? Way extends "open"
      ? HandleFor<Kind, Filled<Content, F, Way>>
      : StreamFor<Kind, Filled<Content, F, Way>>
    : T extends Converted<string>
      ? [F] extends [never]
        ? T
        : Resolved<T, F>
      : T extends ArrayBufferView
        ? T
        : T extends (infer Item)[]
          ? Filled<Item, F, Way>[]
          : T extends object
            ? { [K in keyof T]: Filled<T[K], F, Way> }
            : T;

/** The type that `open` gives for a schema. `F` is the type of the codec's functions. */
export type Opened<S, F = never> = Filled<Outline<S>, F, "open">;

/** The type that `encodeStream` takes for a schema. `F` is the type of the codec's functions. */
export type Streamed<S, F = never> = Filled<Outline<S>, F, "stream">;
