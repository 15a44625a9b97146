/** Nodes that hold no value: constants, alignment and announced sizes. */

import { hex } from "../../base/binary.ts";
import { describe, expected } from "../../base/error.ts";
import { MORE, type Reader } from "../io/reader.ts";
import { type AlignSchema, type AnnounceSchema, type ConstantSchema, constantBytes } from "../language/markers.ts";
import type { Context } from "./context.ts";
import { formula } from "./expression.ts";
import { ANCHORED, type Fixed, fixed, type Step, step } from "./step.ts";

/** The bytes from here up to the first that departs from all of `patterns`, which a stream is sure to have. */
export function foundInstead(reader: Reader, skip: number, patterns: readonly Uint8Array[]): string {
  const start = reader.pos + skip;
  const agreed = patterns.map((pattern) => pattern.findIndex((byte, i) => reader.bytes[start + i] !== byte));
  return hex(reader.bytes.subarray(start, start + Math.max(...agreed) + 1));
}

export function constantStep(node: ConstantSchema, context: Context): Step {
  const wanted = node.type ? "an integer that its type can hold" : "a number with a type, or a string of bytes";
  const bytes = constantBytes(node) ?? context.fail(`expected ${wanted}, found ${describe(node.value)}`);
  const size = bytes.length;
  const get: Fixed["get"] = (view, at) => {
    for (let i = 0; i < size; i++) if (view.getUint8(at + i) !== bytes[i]) return undefined;
    return true;
  };
  const set: Fixed["set"] = (view, at) => {
    for (let i = 0; i < size; i++) view.setUint8(at + i, bytes[i]);
    return true;
  };
  return step({
    hidden: true,
    fixed: fixed(size, get, set),

    read(reader) {
      if (reader.peek(0, bytes) === false) {
        throw expected("bad-magic", reader.offset, `the bytes ${hex(bytes)}`, foundInstead(reader, 0, [bytes]));
      }
      if (reader.pos + size > reader.end && (reader.starved() || !reader.has(size))) return MORE;
      reader.tracer?.note("magic", reader.offset, reader.offset + size, { value: node.value, node: node.type });
      reader.pos += size;
      return undefined;
    },
    write(writer) {
      writer.put(bytes);
      return false;
    },
  });
}

export function alignStep({ to }: AlignSchema, context: Context): Step {
  if (to < 1) context.fail(`expected an alignment of 1 or more, found ${to}`);
  const gap = (position: number): number => (to - (position % to)) % to;
  return step({
    hidden: true,
    traits: ANCHORED,
    read(reader) {
      const size = gap(reader.offset - reader.origin);
      if (size === 0) return undefined;
      if (!reader.has(size)) return MORE;
      reader.tracer?.note("pad", reader.offset, reader.offset + size);
      for (let i = 0; i < size; i++, reader.pos++) {
        const byte = reader.bytes[reader.pos];
        if (byte !== 0) throw expected("bad-value", reader.offset, "a pad byte of 0", byte);
      }
      return undefined;
    },
    write(writer) {
      writer.zeros(gap(writer.offset - writer.origin));
      return false;
    },
  });
}

export function announceStep(node: AnnounceSchema, context: Context): Step {
  const size = formula(node.bytes, context);
  return step({
    hidden: true,
    size: 0,
    read: (reader) => reader.admit(size(reader.slots)),
    write: () => false,
  });
}
