import type { CodecOptions, EagerCodec } from "../engine/api.ts";
import { interpreted } from "../engine/interpreted.ts";
import { checkShape } from "../engine/language/check.ts";
import type { Infer, Schema } from "../engine/language/infer.ts";
import { POINTER_STEPS } from "../engine/tables/pointers.ts";

/** A codec for a part of a hashed database. Unlike `codec`, it loads only the steps that such schemas need. */
export function checkedCodec<S extends Schema>(schema: S, options?: CodecOptions): EagerCodec<Infer<S>> {
  return interpreted(schema, { references: checkShape(schema), steps: POINTER_STEPS }, options);
}
