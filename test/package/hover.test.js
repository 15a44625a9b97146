// What an editor shows for each export.

import { expect, test } from "vitest";
import { declarations, ENTRY_POINTS } from "../support/declarations.js";
import { parameterProperties } from "../support/parameters.js";
import { expectToRun } from "../support/typed-code.js";

const all = declarations();
const namesOf = (some) => some.map(({ name }) => name);
const exported = await Promise.all(ENTRY_POINTS.map(async ([entry]) => [entry, Object.keys(await import(entry))]));

test("every export, overload and member has a doc comment", () => {
  expect(namesOf(all)).toEqual(expect.arrayContaining([...exported.flatMap(([, names]) => names), "Codec.decode"]));
  expect(namesOf(all.filter(({ comment }) => comment === ""))).toEqual([]);
});

test("every option, and every other property that a caller can pass, has a doc comment", () => {
  const properties = parameterProperties(all.filter(({ name, owner }) => name === owner));
  const placesOf = (some) => some.map(({ place }) => place);
  expect(placesOf(properties).join()).toMatch(/PlaceOptions\.env.*toBinaryParser\.Parser/);
  expect(placesOf(properties.filter(({ hasComment }) => !hasComment))).toEqual([]);
});

test("every function has an example, and says what it throws", () => {
  const isComplete = ({ comment }) =>
    /@example[^@]+\/\/ => /.test(comment) && /@throws|does[\s*]+not[\s*]+throw/.test(comment);
  expect(namesOf(all.filter((each) => each.kind === "function" && !isComplete(each)))).toEqual([]);
});

test("the examples in doc comments compile, and give what they say", () => {
  const origins = new Map(exported.flatMap(([entry, names]) => names.map((name) => [name, entry])));
  const imports = [...origins].map(([name, entry]) => `import { ${name} } from "${entry}";`);
  const examples = all.flatMap(
    ({ comment }) => /@example\n([\s\S]*)\*\//.exec(comment)?.[1].replace(/^ *\* ?/gm, "") ?? [],
  );
  expect(examples.length).toBeGreaterThan(60);
  expectToRun(['import fc from "fast-check";', ...imports, ...examples.map((code) => `{\n${code}}`)].join("\n"));
});
