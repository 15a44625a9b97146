/** Prepares a user's schema, which may have any node and any mistake. */

import type { Bytes } from "../base/binary.ts";
import type { CodecError } from "../base/error.ts";
import type { CodecOptions } from "./api.ts";
import { anchored, needsAnchors } from "./interpret/nodes/pointers/anchors.ts";
import { prepare } from "./interpret/prepare/prepare.ts";
import { traceOf } from "./interpret/tracing.ts";
import type { Preparation } from "./interpreted.ts";
import type { Listener } from "./io/trace.ts";
import { checkShape } from "./language/check.ts";
import type { Schema } from "./language/infer.ts";
import type { Node } from "./language/nodes.ts";
import { limitsOf } from "./options.ts";
import { ALL_STEPS } from "./tables/all.ts";

/** Checks the shape of a schema, and returns what `prepare` needs to know of it. */
export function checked(schema: Node): Preparation {
  return { references: checkShape(schema), steps: ALL_STEPS, wrap: needsAnchors(schema) ? anchored : undefined };
}

/** Goes through an input as `trace` does, but keeps no span. Returns the error, if there is one. */
export type Walk = (bytes: Bytes, listener: Listener) => CodecError | undefined;

export function walker(schema: Schema, options: CodecOptions = {}): Walk {
  const program = prepare(schema, { ...checked(schema), mode: "trace", functions: options.functions });
  return (bytes, listener) => traceOf(program, limitsOf(options), bytes, listener).error;
}

/** The size of a schema's values, if that never varies. */
export function constantSize(schema: Schema): number | undefined {
  return prepare(schema, { ...checked(schema), mode: "values" }).root.size;
}
