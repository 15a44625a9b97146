export const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  BigInt64Array,
  BigUint64Array,
  Float32Array,
  Float64Array,
};

export type TypedArray = ArrayBufferView & ArrayLike<number | bigint> & Iterable<number | bigint>;

export interface TypedArrayClass {
  readonly name: string;
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer): TypedArray;
}

/** The name of a typed array's class. Unlike instanceof, it knows those of other realms, as under Jest. */
export function typedArrayName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as Uint8Array)[Symbol.toStringTag] : undefined;
}

export function isBytes(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || typedArrayName(value) === "Uint8Array";
}

/** A typed array of these items, which it may round or wrap. */
export function typedFrom(Class: TypedArrayClass, items: readonly unknown[]): TypedArray {
  return Object.assign(new Class(new ArrayBuffer(items.length * Class.BYTES_PER_ELEMENT)), items);
}
