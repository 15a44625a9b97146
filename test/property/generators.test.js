// The properties prove nothing about a node or an option that no random schema has.

import fc from "fast-check";
import { expect, test } from "vitest";
import { DESCRIPTORS } from "../../src/engine/language/descriptors.ts";
import { FORMS } from "../../src/engine/language/expression.ts";
import { LENGTHS } from "../../src/engine/language/length.ts";
import { COMMON } from "../../src/engine/language/shape.ts";
import { seeded } from "../../src/fuzz/random.ts";
import { withLazyParts } from "../support/lazy.js";
import { soundSchemas } from "../support/random-schemas.js";
import { tangledSchema } from "../support/tangled-schemas.js";

const entriesOf = (properties) => Object.entries(properties).map(([key, shape]) => [key.replace("?", ""), shape]);

/** Each option of a shape, and each value that the grammar lists for one. */
function offered(place, shape) {
  if (shape.values) return shape.values.map((value) => `${place}=${value}`);
  if (shape.object)
    return entriesOf(shape.object).flatMap(([key, part]) => [
      `${place}.${key}`,
      ...offered(`${place}.${key}`, part),
    ]);
  return (shape.either ?? (shape.list ? [shape.list] : [])).flatMap((part) => offered(place, part));
}

function collect(found, place, data) {
  if (Array.isArray(data) && Object.hasOwn(FORMS, data[0])) found.add(`operator ${data[0]}`);
  if (Array.isArray(data)) for (const item of data) collect(found, place, item);
  else if (typeof data !== "object" || data === null) found.add(`${place}=${data}`);
  else {
    const form = place.endsWith(".length") && Object.keys(LENGTHS).find((name) => name in data);
    const own = typeof data.kind === "string" ? data.kind : form ? `length ${form}` : place;
    found.add(own);
    for (const [key, part] of Object.entries(data).filter(([, each]) => each !== undefined && each !== false)) {
      found.add(`${own}.${key}`).add(`any.${key}`);
      collect(found, `${own}.${key}`, part);
    }
  }
  return found;
}

const tangled = Array.from({ length: 500 }, (_, seed) => tangledSchema(seeded(seed), (schema) => schema).schema);

test("the random schemas have every node, option, listed value and operator of the grammar", () => {
  const found = collect(new Set(), "", [
    ...tangled,
    withLazyParts(seeded(1), tangled[0], 1),
    ...fc.sample(soundSchemas, { numRuns: 2000, seed: 1 }),
  ]);
  const wanted = [
    ...Object.entries(DESCRIPTORS).flatMap(([kind, { grammar }]) => [kind, ...offered(kind, { object: grammar })]),
    ...Object.entries(LENGTHS).flatMap(([form, object]) => offered(`length ${form}`, { object })),
    ...offered("any", { object: COMMON }),
    ...Object.keys(FORMS).map((operator) => `operator ${operator}`),
  ];
  expect(wanted.filter((each) => !found.has(each))).toEqual([]);
});

test("the tangled schemas have the options that the encoder is least sure of", () => {
  const wanted = ["union.fallback", "union.firstFit", "pointer.existing", "pointer.from", "computed.readOnly"];
  expect([...collect(new Set(), "", tangled)]).toEqual(expect.arrayContaining(wanted));
});
