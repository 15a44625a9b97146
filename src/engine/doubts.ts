/** Likely mistakes in a schema: a test that can never hold, or a name that finds an outer field and not the nearest. */

import { describe, formatPath, quote } from "../base/error.ts";
import { getOwn } from "../base/objects.ts";
import { nearest } from "../base/spelling.ts";
import type { CodecOptions } from "./api.ts";
import { checked } from "./checked.ts";
import type { Binding, Context, Observer } from "./interpret/prepare/context.ts";
import { lookUp } from "./interpret/prepare/names.ts";
import { prepare } from "./interpret/prepare/prepare.ts";
import type { Domain } from "./language/descriptor.ts";
import { domainOf, sourcesOf } from "./language/descriptors.ts";
import { type Expression, isTerm, namesIn, partsIn, type Term, termName } from "./language/expression.ts";
import { capacity } from "./language/integers.ts";
import type { Node } from "./language/nodes.ts";

/** The domains of the parts of a node that have none of their own. */
function partDomains(node: Node, { tag }: Context): [string, Domain][] {
  if (node.kind === "flags")
    return Object.keys(node.masks).map((name) => [name, { named: [true, false], range: [0, 1] }]);
  if (node.kind === "struct" && tag) return [[tag.key, { named: [tag.name] }]];
  return (node.kind === "bits" ? node.fields : []).map(({ name, width, signed = false, values, open }) => [
    name,
    { named: Object.keys(values ?? {}), range: values && !open ? undefined : capacity({ bits: width, signed }) },
  ]);
}

function has({ named, range, isText }: Domain, literal: unknown): boolean {
  if (typeof literal === "number") return range !== undefined && literal >= range[0] && literal <= range[1];
  return named.includes(literal) || (isText === true && typeof literal === "string");
}

function mayHold(operator: string, { range }: Domain, [a, b]: readonly number[]): boolean {
  if (!range) return true;
  const [min, max] = range;
  const tests = {
    "==": a >= min && a <= max,
    "<": min < a,
    "<=": min <= a,
    ">": max > a,
    ">=": max >= a,
    in: a <= b && a <= max && b >= min,
  };
  return operator === "&"
    ? a !== 0 && (min < 0 || a < 0 || (BigInt(a) & -BigInt(a)) <= max)
    : (getOwn(tests, operator) ?? true);
}

function doubtsIn(expression: Expression, domainsOf: (name: string) => Domain[] | undefined): string[] {
  return partsIn(expression).flatMap((part) => {
    if (
      typeof part !== "object" ||
      part.length < 3 ||
      part[0] === "call" ||
      part[0] === "at" ||
      !isTerm(part[1] as Expression)
    )
      return [];
    const name = termName(part[1] as Term);
    const domains = domainsOf(name);
    const rest: unknown[] = part.slice(2);
    if (!domains) return [];
    if (part[0] !== "is" && part[0] !== "find") {
      const isPlain = rest.every((each) => typeof each === "number") && rest.length === (part[0] === "in" ? 2 : 1);
      return !isPlain || domains.some((domain) => mayHold(part[0], domain, rest as number[]))
        ? []
        : `${JSON.stringify(part)} can never hold`;
    }
    const names = domains.flatMap(({ named }) => named).filter((each) => typeof each === "string");
    return rest
      .filter((literal) => !domains.some((domain) => has(domain, literal)))
      .map((literal) => {
        const meant = typeof literal === "string" && nearest(literal, names);
        return `${quote(name)} can never be ${describe(literal)}${meant ? `; did you mean ${quote(meant)}?` : ""}`;
      });
  });
}

function passedOver(expression: Expression, { scope }: Context): string[] {
  const pathOf = (binding: Binding | undefined): string =>
    formatPath(binding?.route.filter((key) => key !== null) ?? []);
  return namesIn(expression)
    .filter((name) => scope.find(name) !== scope.nearest(name))
    .map(
      (name) =>
        `${quote(name)} means the outer field ${pathOf(scope.find(name))}, and not ${pathOf(scope.nearest(name))}; rename one of them`,
    );
}

/** Each doubt, with its place in the schema. */
export function doubtsAbout(schema: Node, { functions }: CodecOptions = {}): string[] {
  const domains = new Map<string, (Domain | undefined)[]>();
  const add = (route: Context["route"], domain: Domain | undefined): void =>
    void domains.set(JSON.stringify(route), [...(domains.get(JSON.stringify(route)) ?? []), domain]);
  const doubts = new Set<string>();
  const observer: Observer = {
    use() {},
    build(node, context, make) {
      if (sourcesOf(node).length === 1) add(context.route, domainOf(node));
      if ("null" in node) add(context.route, { named: [null] });
      for (const [part, domain] of partDomains(node, context)) add([...context.route, part], domain);
      return make();
    },
    formula(expression, context) {
      const domainsOf = (name: string): Domain[] | undefined => {
        const found = domains.get(JSON.stringify(lookUp(name, context).route));
        return found?.every((each) => each !== undefined) ? found : undefined;
      };
      for (const doubt of [...doubtsIn(expression, domainsOf), ...passedOver(expression, context)])
        doubts.add(`${formatPath(["schema", ...context.keys])}: ${doubt}`);
    },
  };
  prepare(schema, { ...checked(schema), mode: "values", functions, observer });
  return [...doubts];
}
