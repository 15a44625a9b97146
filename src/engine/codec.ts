import type { Codec, CodecOptions } from "./api.ts";
import { checked } from "./checked.ts";
import { generator } from "./generate/index.ts";
import { interpreted } from "./interpreted.ts";
import type { Functions } from "./language/convert.ts";
import type { Infer, Schema } from "./language/infer.ts";
import { codecOptions } from "./options.ts";

/** Checks a schema and prepares it to run. */
export function codec<S extends Schema, F extends Functions>(
  schema: S,
  options: CodecOptions & { functions: F },
): Codec<Infer<S, F>>;
export function codec<S extends Schema>(schema: S, options?: CodecOptions): Codec<Infer<S>>;
export function codec(schema: Schema, given?: CodecOptions): Codec<unknown> {
  const options = codecOptions(given);
  return interpreted(schema, checked(schema), options, options.compile ? generator : undefined);
}
