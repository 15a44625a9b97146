/** The part of restructure that is used. The package has no types of its own. */
declare module "restructure" {
  type Length = () => number;

  export interface Stream {
    buffer: Uint8Array;
    pos: number;
  }
  export interface Type {
    decode(stream: Stream, parent?: unknown): unknown;
    size(value: unknown, parent?: unknown): number;
    encode(stream: Stream, value: unknown, parent?: unknown): void;
  }
  const NumberType: new (type: string, endian: "LE" | "BE") => Type;
  export const Buffer: new (length: Length) => Type;
  const ArrayType: new (item: Type, length: Length, unit: "count" | "bytes") => Type;
  export const Struct: new (fields: Record<string, Type>) => Type;
  export const Optional: new (type: Type, condition: () => boolean) => Type;
  export { ArrayType as Array, NumberType as Number };
  export const DecodeStream: new (buffer: Uint8Array) => Stream;
  export const EncodeStream: new (buffer: Uint8Array) => Stream;
}
