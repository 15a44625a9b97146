/** Values for the nodes that hold, choose or point at others. */

import { type Fields, setOwn } from "../base/objects.ts";
import type { ComputedSchema } from "../engine/language/computed.ts";
import { isWeak } from "../engine/language/names.ts";
import type { NodeOf } from "../engine/language/nodes.ts";
import { isFromEnd, isStored, type PointerSchema } from "../engine/language/pointer.ts";
import { partName, Scope } from "../engine/language/scope.ts";
import type { StructSchema } from "../engine/language/struct.ts";
import type { Builder, Site } from "./builder.ts";
import { staticSize } from "./survey.ts";
import type { Named, Offers } from "./variables.ts";
import { DEAD_END, Variable } from "./variables.ts";

/** How often the fields in a union's tests are drawn again, to suit the case that was chosen. */
const DRAWS = 12;

/** Makes what a field offers nameable in `scope`. */
export function declareOffers(name: string, offers: Offers, scope: Scope<Named>): void {
  for (const [part, held] of offers) scope.declare(partName(name, part), held, Array.isArray(held) || held.isWeak);
}

export function makeStruct({ fields }: StructSchema, site: Site, builder: Builder): Fields {
  const result: Fields = {};
  const scope = new Scope(site.scope);
  for (const { name, type } of fields) {
    const offers: Offers = new Map();
    const value = builder.named(type, {
      scope,
      offers,
      name: builder.survey.isNamed(name) ? name : undefined,
      index: site.index,
      previous: site.previous,
    });
    if (value !== undefined) setOwn(result, name, value);
    const own = offers.get("");
    if (own instanceof Variable) own.isWeak = isWeak(type);
    declareOffers(name, offers, scope);
  }
  for (const [name, held] of scope.own) site.offers.set(name, held);
  return result;
}

export function makeUnion(node: NodeOf<"union" | "eitherOrder">, site: Site, builder: Builder): Fields {
  const { choices, space, survey } = builder;
  const cases = survey
    .casesOf(node)
    .map((each) => ({ ...each, test: each.test === undefined ? undefined : builder.unknowns(each.test, site) }));
  const certain = cases.findIndex(({ test }) => test && !test.isOpen && test.compute());
  const possible = cases
    .slice(0, certain < 0 ? undefined : certain + 1)
    .filter(({ test }) => !test || test.isOpen || test.compute());
  const flat = possible.filter(({ recurses }) => !recurses);
  const ordered =
    space.isSpent && flat.length > 0 ? flat : [...flat, ...possible.filter(({ recurses }) => recurses)];
  if (ordered.length === 0) throw DEAD_END;
  // A case that is only tried after another is refused is meant for damage, which random fields seldom imitate.
  const untested =
    node.kind === "union" && node.fallback && !cases.some(({ hasOwnMagic }) => hasOwnMagic)
      ? ordered.findIndex(({ test }) => !test)
      : -1;
  const chosen = ordered[choices.index(untested < 0 ? ordered.length : untested + 1)];
  chosen.test?.favour();
  const value = builder.value(chosen.body, { ...site, name: undefined }) as Fields;

  // The case's lengths have had the first pick of the fields that the tests name.
  const tests = cases.slice(0, cases.indexOf(chosen) + 1).flatMap(({ test }) => test ?? []);
  const free = [...new Set(tests.flatMap((test) => test.open))].filter(({ isDerived }) => !isDerived);
  for (let draw = 0; free.length > 0 && draw < DRAWS; draw++) {
    tests[tests.length - 1 - (draw % tests.length)].evaluate(free);
    if (tests.every((test) => Boolean(test.compute()) === (test === chosen.test))) break;
  }
  site.offers.set(node.tag, new Variable({ value: chosen.name }));
  return { [node.tag]: chosen.name, ...value };
}

export function makeComputed({ value, equals }: ComputedSchema, site: Site, builder: Builder): number | undefined {
  const left = builder.unknowns(value, site);
  if (equals === undefined) {
    // A number that an expression names is likely to be a count or an offset, so it had better be small.
    if (site.name !== undefined) return left.evaluate();
    for (const variable of left.open) variable.value = builder.choices.integer(variable.min, variable.max);
    return left.compute();
  }
  // The encoder works out a derived field.
  if (left.variables.some(({ isDerived }) => isDerived)) return undefined;
  const right = builder.unknowns(equals, site);
  if (left.isOpen) left.solve(right.evaluate());
  else right.solve(left.compute());
  return undefined;
}

/** Random bytes seldom inflate. What does not convert may yet serve as the value, if both are of one type. */
export function makePointer(node: PointerSchema, site: Site, builder: Builder): unknown {
  const { space, choices } = builder;
  const { offset, base } = node;
  const given = isStored(offset) || isFromEnd(offset) ? undefined : offset;
  const distance = given === undefined ? undefined : builder.unknowns(given, site);
  const position =
    given === undefined || base === undefined ? distance : builder.unknowns(["+", base, given], site);
  if (isStored(offset)) space.pos += staticSize(offset);
  if (
    node.null !== undefined &&
    (distance && !distance.isOpen ? distance.compute() === node.null : space.isSpent || choices.index(4) === 0)
  ) {
    distance?.solve(node.null);
    return null;
  }
  const isFree = !distance || distance.variables.some(({ isDerived }) => isDerived);
  // The encoder puts the target past its base, so a base that is drawn at random must not be far.
  if (isFree && base !== undefined) builder.unknowns(base, site).evaluate();
  const start = space.pos;
  const value = builder.value(node.type, { ...site, name: undefined });
  if (!isFree && position) space.targets.push({ position, size: space.pos - start, hasBase: base !== undefined });
  return value;
}
