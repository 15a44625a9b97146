// The JSON Schema of the schema language, made from the grammar that the engine checks schemas with.

import { DESCRIPTORS } from "../build/src/engine/language/descriptors.js";
import { FORMS } from "../build/src/engine/language/expression.js";
import { LENGTHS } from "../build/src/engine/language/length.js";
import { COMMON } from "../build/src/engine/language/shape.js";

const ref = (name) => ({ $ref: `#/definitions/${name}` });

const SIMPLE = {
  string: { type: "string" },
  reference: { type: "string" },
  listed: { type: "string" },
  itemField: { type: "string" },
  number: { type: "integer" },
  boolean: { type: "boolean" },
  integer: { type: "integer" },
  size: { type: "integer", minimum: 0 },
  null: { type: "null" },
};

function object(shapes, fixed = {}) {
  const names = Object.keys(shapes);
  const properties = Object.fromEntries(names.map((name) => [name.replace(/\?$/, ""), convert(shapes[name])]));
  const required = names.filter((name) => !name.endsWith("?"));
  return { type: "object", properties: { ...fixed, ...properties }, required, additionalProperties: false };
}

// "if" rather than "oneOf", so that an editor reports the fault in the kind that was meant.
function nodeOf(kinds) {
  const allOf = kinds.map((kind) => ({
    if: { type: "object", properties: { kind: { const: kind } }, required: ["kind"] },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
    then: ref(kind),
  }));
  return { type: "object", properties: { kind: { enum: kinds } }, required: ["kind"], allOf };
}

function convert(shape) {
  if (typeof shape === "string") return SIMPLE[shape] ?? ref(shape);
  if (shape.kinds) return nodeOf(shape.kinds);
  if (shape.values) return { enum: shape.values };
  if (shape.either) return { anyOf: shape.either.map(convert) };
  if (shape.list) return { type: "array", items: convert(shape.list), minItems: shape.least ?? 0 };
  if (shape.tuple) return { type: "array", items: shape.tuple.map(convert), minItems: 2, maxItems: 2 };
  return shape.map ? { type: "object", additionalProperties: convert(shape.map) } : object(shape.object);
}

const operation = (names, { operands, more }) => ({
  type: "array",
  items: [{ enum: names }, ...operands.map(convert)],
  additionalItems: more ? convert(operands.at(-1)) : false,
  minItems: operands.length + 1,
});
const kinds = Object.entries(DESCRIPTORS).map(([kind, { grammar: shapes }]) => [
  kind,
  object({ ...shapes, ...COMMON }, { kind: { const: kind }, $schema: SIMPLE.string }),
]);

export const languageSchema = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "termcodec schema",
  allOf: [ref("node")],
  definitions: {
    node: nodeOf(Object.keys(DESCRIPTORS)),
    length: { anyOf: Object.values(LENGTHS).map((shapes) => object(shapes)) },
    expression: {
      anyOf: [
        SIMPLE.integer,
        SIMPLE.string,
        ...Object.entries(FORMS).map(([name, form]) => operation([name], form)),
      ],
    },
    term: { anyOf: [SIMPLE.string, operation(["at"], FORMS.at), operation(["previous"], FORMS.previous)] },
    ...Object.fromEntries(kinds),
  },
};
