import { CodecError } from "../base/error.ts";
import type { CodecOptions } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import { nodesIn } from "../engine/language/descriptors.ts";
import type { Node } from "../engine/language/nodes.ts";
import { unknownPart } from "../engine/language/vocabulary.ts";
import { Builder } from "./builder.ts";
import { Choices } from "./choices.ts";
import { withEncoders } from "./conversions.ts";
import type { Sampler } from "./sampler.ts";
import { Survey, withoutRules } from "./survey.ts";
import { DEAD_END } from "./variables.ts";
import { BUILT_EXACTLY } from "./vocabulary.ts";

export interface Built {
  value: unknown;
  bytes: Uint8Array;
  choices: Choices;
}

const TRIES = 500;

/** Valid values for a schema. The encoder has the last word on each. */
export function valueSampler(schema: Node, options: CodecOptions = {}): Sampler<Built, unknown> {
  const { decode } = codec(schema, options);
  const origins = new Map<unknown, unknown>();
  // Random fields seldom obey a format's rules, so the value is what decoding makes of their bytes.
  const { encode } = codec(withoutRules(schema), {
    ...options,
    functions: withEncoders(options.functions ?? {}, origins),
  });
  const survey = new Survey(schema, options.functions);
  const rereads = nodesIn(schema).some((node) => unknownPart(node, BUILT_EXACTLY));
  let refusal = "no choice of lengths fitted";

  function build(choices: Choices): Built | undefined {
    try {
      origins.clear();
      const value = new Builder(survey, choices, origins).build();
      const bytes = encode(value);
      return { value: rereads ? decode(bytes) : value, bytes, choices };
    } catch (error) {
      if (error instanceof CodecError) refusal = error.message;
      else if (error !== DEAD_END) throw error;
      return undefined;
    }
  }

  return {
    value: (built) => built.value,
    sample(random) {
      for (let i = 0; i < TRIES; i++) {
        const choices = new Choices(random);
        // A schema that is hard to satisfy is more easily satisfied by small values.
        if (i >= 3) choices.lengthCap = i % 4;
        const built = build(choices);
        if (built) return built;
      }
      throw new CodecError("unsupported", `found no valid value for the schema in ${TRIES} tries: ${refusal}`);
    },
    *smaller({ choices }) {
      for (const made of choices.simpler()) {
        const built = build(new Choices(made));
        if (built?.choices.isSimplerThan(choices)) yield built;
      }
    },
  };
}
