import type { Bytes } from "../../base/binary.ts";
import { CodecError, guardCallback } from "../../base/error.ts";
import type { Trace } from "../api.ts";
import type { Limits } from "../io/limits.ts";
import type { Listener } from "../io/trace.ts";
import { Tracer } from "../io/trace.ts";
import { readWhole, wholeReader } from "./decoder.ts";
import type { Program } from "./prepare/prepare.ts";

export function traceOf(program: Program, limits: Limits, bytes: Bytes, listener?: Listener): Trace<unknown> {
  const reader = wholeReader(program, limits, bytes);
  reader.tracer = new Tracer(
    listener && {
      span: guardCallback(listener.span),
      turn: guardCallback(listener.turn),
      checksum: listener.checksum,
    },
  );
  const { spans } = reader.tracer;
  try {
    return { spans, value: readWhole(program.root, reader) };
  } catch (error) {
    if (error instanceof CodecError) return { spans, error };
    throw error;
  }
}
