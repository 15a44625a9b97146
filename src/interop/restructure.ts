import * as r from "restructure";
import { once } from "../base/objects.ts";
import { constantSize } from "../engine/checked.ts";
import { descriptorOf, sourcesOf } from "../engine/language/descriptors.ts";
import type { Infer, Schema } from "../engine/language/infer.ts";
import type { Backend } from "./backend.ts";
import { refuse } from "./session.ts";
import { translate } from "./translate.ts";

/** A restructure type. The streams and parents are restructure's own. */
export interface RestructureType<T> {
  /** Reads a value from a DecodeStream. */
  decode(stream: unknown, parent?: unknown): T;
  /** With no value, as `LazyArray` and `Reserved` ask, the size that all values have. */
  size(value?: T | null, parent?: unknown): number;
  /** Writes a value to an EncodeStream. */
  encode(stream: unknown, value: T, parent?: unknown): void;
  /** Decodes a whole input. */
  fromBuffer(bytes: Uint8Array): T;
  /** Encodes a value. */
  toBuffer(value: T): Uint8Array;
}

const backend: Backend<r.Type> = {
  name: "restructure",
  number(node) {
    if (node.kind === "bigInteger") return undefined;
    const float = node.bits === 32 ? "Float" : "Double";
    const name = node.kind === "float" ? float : `${node.signed ? "Int" : "UInt"}${node.bits}`;
    return new r.Number(name, node.endian === "little" ? "LE" : "BE");
  },
  buffer: (size) => new r.Buffer(size),
  array: (item, length, unit) => new r.Array(item, length, unit === "items" ? "count" : "bytes"),
  sequence(parts) {
    // Keyed by index, so a list serves as its value on encode.
    const struct = new r.Struct(Object.fromEntries(parts.entries()));
    return backend.map(struct, (fields: unknown[]) => parts.map((_, i) => fields[i]));
  },
  optional(type, test) {
    const optional = new r.Optional(type, test);
    return {
      decode: (stream, parent) => optional.decode(stream, parent),
      size: (value, parent) => (value === undefined ? 0 : type.size(value, parent)),
      encode: (stream, value, parent) => value === undefined || type.encode(stream, value, parent),
    };
  },
  probe: (see) => ({
    decode: ({ buffer, pos }) => see({ offset: pos, ahead: buffer.subarray(pos) }),
    size: () => 0,
    encode() {},
  }),
  map: (type, convert) => ({
    decode: (stream, parent) => convert(type.decode(stream, parent) as never),
    size: (value, parent) => type.size(value, parent),
    encode: (stream, value, parent) => type.encode(stream, value, parent),
  }),
};

/**
 * Rebuilds a schema from restructure's nodes, to use alone or as a field of a Struct.
 * @throws CodecError that names a node which the library cannot express.
 * @example
 * toRestructure(struct({ x: u8 })).fromBuffer(Uint8Array.of(7)); // => { x: 7 }
 */
export function toRestructure<S extends Schema>(schema: S): RestructureType<Infer<S>> {
  const { type, lower } = translate(schema, backend);
  const constant = once(() => constantSize(schema));
  const self: RestructureType<Infer<S>> = {
    decode: (stream, parent) => type.decode(stream as r.Stream, parent) as Infer<S>,
    size(value, parent) {
      const known = value === undefined || value === null ? constant() : undefined;
      if (known !== undefined) return known;
      const mayBeEmpty = sourcesOf(schema).some(
        (node) => descriptorOf(node).wraps === "choice" || node.kind === "sentinels",
      );
      if ((value ?? null) === null && !mayBeEmpty) refuse("a value, since the schema's size varies", value);
      return type.size(lower(value as never), parent);
    },
    encode: (stream, value, parent) => type.encode(stream as r.Stream, lower(value as never), parent),
    fromBuffer: (bytes) => self.decode(new r.DecodeStream(bytes)),
    toBuffer(value) {
      const bytes = new Uint8Array(self.size(value));
      self.encode(new r.EncodeStream(bytes), value);
      return bytes;
    },
  };
  return self;
}
