import { once } from "../base/objects.ts";
import type { Codec, CodecOptions } from "./api.ts";
import { checked } from "./checked.ts";
import { generator } from "./generate/index.ts";
import type { Opened, Streamed } from "./handles.ts";
import { encodeStream } from "./interpret/lazy/encode-stream.ts";
import { open } from "./interpret/lazy/open.ts";
import { prepareOpen } from "./interpret/lazy/open-steps.ts";
import { prepareStream } from "./interpret/lazy/stream-steps.ts";
import { forStreams } from "./interpret/nodes/reconcile.ts";
import type { Settings } from "./interpret/prepare/context.ts";
import { interpreted } from "./interpreted.ts";
import type { Functions } from "./language/convert.ts";
import type { Infer, Schema } from "./language/infer.ts";
import { chunkSizeOf, codecOptions, limitsOf } from "./options.ts";

export { inTurn } from "./interpret/lazy/hold.ts";

/**
 * Checks a schema and prepares it to run, with the functions that it names. The conversions give the value its
 * type.
 * @throws CodecError with the code "bad-schema" if the schema is wrong or a function is missing.
 * @example
 * const even = { decode: (n: number) => n % 2 === 0, encode: (is: boolean) => (is ? 0 : 1) };
 * codec(convert(u8, "even"), { functions: { even } }).decode(Uint8Array.of(0)); // => true
 */
export function codec<S extends Schema, F extends Functions>(
  schema: S,
  options: CodecOptions & {
    /** The checksums and conversions that the schema names. */
    functions: F;
  },
): Codec<Infer<S, F>, Opened<S, F>, Streamed<S, F>>;
/**
 * Checks a schema and prepares it to run.
 * @throws CodecError with the code "bad-schema" if the schema is wrong.
 * @example
 * codec(struct({ x: u16be })).decode(Uint8Array.of(1, 0)); // => { x: 256 }
 */
export function codec<S extends Schema>(schema: S, options?: CodecOptions): Codec<Infer<S>, Opened<S>, Streamed<S>>;
export function codec(schema: Schema, given?: CodecOptions): Codec<unknown> {
  const options = codecOptions(given);
  const [preparation, accelerate] = [checked(schema), options.compile ? generator : undefined];
  const limits = limitsOf(options);
  const settings = (): Settings => ({
    ...preparation,
    mode: "values",
    functions: forStreams(options.functions),
    observer: accelerate?.(limits),
  });
  const reading = once(() => prepareOpen(schema, settings()));
  const writing = once(() =>
    prepareStream(schema, options.strictKeys ? { ...settings(), mode: "strict", observer: undefined } : settings()),
  );
  return {
    ...interpreted(schema, preparation, options, accelerate),
    open: async (source) => open(reading(), limits, source, options.copy === false),
    encodeStream: (value, chunking) => encodeStream(writing(), limits, value, chunkSizeOf(chunking)),
  };
}
