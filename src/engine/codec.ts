import { generator } from "./generate/index.ts";
import { type Codec, type CodecOptions, interpreted } from "./interpreted.ts";
import { checkShape } from "./language/check.ts";
import type { Functions } from "./language/convert.ts";
import type { Infer, Schema } from "./language/infer.ts";

/** Checks a schema and prepares it to run. */
export function codec<S extends Schema, F extends Functions>(
  schema: S,
  options: CodecOptions & { functions: F },
): Codec<Infer<S, F>>;
export function codec<S extends Schema>(schema: S, options?: CodecOptions): Codec<Infer<S>>;
export function codec(schema: Schema, options: CodecOptions = {}): Codec<unknown> {
  return interpreted(schema, checkShape(schema), options, options.compile ? generator : undefined);
}
