/** Nodes that hold no value: constants, alignment and announced sizes. */

import { briefHex, copy, hex } from "../../../base/binary.ts";
import { describe, expected } from "../../../base/error.ts";
import { isBytes } from "../../../base/typed-arrays.ts";
import { MORE, type Reader, WAIT } from "../../io/reader.ts";
import type { Run } from "../../io/run.ts";
import { KEPT } from "../../language/exact.ts";
import {
  type AlignSchema,
  type AnnounceSchema,
  type ConstantSchema,
  constantBytes,
} from "../../language/markers.ts";
import type { Context } from "../prepare/context.ts";
import type { Fixed } from "../prepare/fixed.ts";
import { fixed } from "../prepare/fixed.ts";
import { Formula } from "../prepare/formula/solving.ts";
import { keeperOf } from "../prepare/kept.ts";
import { type Step, step } from "../prepare/step.ts";
import { ANCHORED, LATE } from "../prepare/traits.ts";
import { refuseNewOptions } from "./numbers/integer.ts";

/** A wrong constant is shown whole up to this size, and a longer one as far as its first wrong byte. */
const SHOWN = 16;

/** The bytes that stand where one of `patterns` should. A stream waits for them, so that its message is the same. */
export function foundInstead(reader: Reader, skip: number, patterns: readonly Uint8Array[]): string | typeof MORE {
  const start = reader.pos + skip;
  const size = Math.min(SHOWN, Math.max(...patterns.map((pattern) => pattern.length)));
  const here = reader.upTo(skip + size);
  if (here === WAIT) return MORE;
  const agreed = patterns.map((pattern) => pattern.findIndex((byte, i) => reader.bytes[start + i] !== byte));
  return hex(reader.bytes.subarray(start, start + Math.max(here - skip, Math.max(...agreed) + 1)));
}

export function constantStep(node: ConstantSchema, context: Context): Step {
  if (node.type) refuseNewOptions(node.type, context);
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
        const found = foundInstead(reader, 0, [bytes]);
        if (found === MORE) return MORE;
        throw expected("bad-magic", reader.offset, `the bytes ${briefHex(bytes)}`, found);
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

/** In an exact schema a pad may hold anything, and may be cut short by the end of the region or the input. */
function keptAlign(gap: (run: Run) => number, context: Context): Step | undefined {
  if (!context.exact) return undefined;
  const keeper = keeperOf("pad", isBytes, context);
  const ends = keeperOf("last", (kept) => kept === true, context);
  return step({
    hidden: true,
    traits: ANCHORED | LATE,
    read(reader) {
      const wanted = gap(reader);
      const size = reader.upTo(wanted);
      if (size === WAIT) return MORE;
      // What stopped it may be a size limit, and not an end.
      if (size < wanted && reader.remaining() > size) reader.admit(wanted);
      if (size < wanted) ends?.keep(reader, true);
      const pad = keeper && reader.bytes.subarray(reader.pos, reader.pos + size);
      if (pad && (size < wanted ? size > 0 : pad.some(Boolean))) keeper.keep(reader, copy(pad));
      reader.tracer?.note("pad", reader.offset, reader.offset + size);
      reader.pos += size;
      return undefined;
    },
    write(writer) {
      const size = gap(writer);
      const pad = keeper?.find(writer)?.subarray(0, size) ?? new Uint8Array(0);
      writer.put(pad);
      const { offset, checks, pads } = writer;
      if (pad.length === size || !ends?.find(writer) || !checks || pads.forced) writer.zeros(size - pad.length);
      else {
        pads.omitted = true;
        const wanted = `no more bytes, since ${KEPT} says that the data ends before this pad`;
        const verify = (end: number) =>
          end === offset ? undefined : expected("bad-value", offset, wanted, "more bytes");
        checks.push({ path: writer.path.slice(), isPad: true, verify });
      }
      return false;
    },
  });
}

export function alignStep({ to }: AlignSchema, context: Context): Step {
  if (to < 1) context.fail(`expected an alignment of 1 or more, found ${to}`);
  const gap = ({ offset, origin }: Run): number => (to - ((offset - origin) % to)) % to;
  const kept = keptAlign(gap, context);
  if (kept) return kept;
  return step({
    hidden: true,
    traits: ANCHORED,
    read(reader) {
      const size = gap(reader);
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
      writer.zeros(gap(writer));
      return false;
    },
  });
}

export function announceStep(node: AnnounceSchema, context: Context): Step {
  const size = new Formula(node.bytes, context).early();
  return step({
    hidden: true,
    size: 0,
    read: (reader) => reader.admit(size.value(reader) ?? 0),
    write(writer) {
      writer.mark({ offset: writer.offset, announced: size.later(writer) });
      return false;
    },
  });
}
