import { describe, type Key, plural, quote } from "../../base/error.ts";
import { type Fields, getOwn, isFields } from "../../base/objects.ts";
import { nearest } from "../../base/spelling.ts";
import { DESCRIPTORS } from "./descriptors.ts";
import { FORMS } from "./expression.ts";
import { LENGTHS } from "./length.ts";
import { badSchema, COMMON, type Properties, type Shape } from "./shape.ts";

const MAX_NESTING = 400;

const SIMPLE: Partial<Record<string, [string, (value: unknown) => boolean]>> = {
  string: ["a string", (value) => typeof value === "string"],
  reference: ["a field's name", (value) => typeof value === "string"],
  listed: ["a field's name", (value) => typeof value === "string"],
  itemField: ["a field's name", (value) => typeof value === "string"],
  number: ["an integer", Number.isInteger],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  integer: ["an integer", Number.isSafeInteger],
  size: ["an integer of 0 or more", (value) => Number.isSafeInteger(value) && (value as number) >= 0],
  null: ["null", (value) => value === null],
};

function nameOf(shape: Shape): string {
  if (typeof shape === "string") return SIMPLE[shape]?.[0] ?? shape;
  return "values" in shape ? shape.values.map(describe).join(" or ") : "a list";
}

function suggestion(typed: readonly string[], names: readonly string[]): string {
  const meant = typed.map((each) => nearest(each, names)).find(Boolean);
  return meant ? `; did you mean ${quote(meant)}?` : "";
}

/** Checks that plain data has a shape. Returns the names in its expressions, with "[]" after a list's too. */
export function checkShape(
  data: unknown,
  whole: Shape = "node",
  refuse: (keys: readonly Key[], reason: string) => Error = badSchema,
): string[] {
  const references: string[] = [];
  const keys: Key[] = [];

  function fail(wanted: string, found: unknown): never {
    throw refuse(keys, `expected ${wanted}, found ${describe(found)}`);
  }

  function at(key: Key, value: unknown, shape: Shape): void {
    if (keys.push(key) > MAX_NESTING)
      throw refuse([], "the schema nests too deeply or contains itself; use recursive()");
    check(value, shape);
    keys.pop();
  }

  function properties(value: Fields, shapes: Properties, ...known: string[]): void {
    for (const key in shapes) {
      const optional = key.endsWith("?");
      const name = optional ? key.slice(0, -1) : key;
      known.push(name);
      if (!optional || value[name] !== undefined) at(name, value[name], shapes[key]);
    }
    for (const key in value) {
      if (!known.includes(key))
        throw refuse(keys, `expected only ${known.join(", ")}, found ${describe(key)}${suggestion([key], known)}`);
    }
  }

  function node(value: unknown, kinds?: string[]): void {
    if (!isFields(value)) fail("a node", value);
    const kind = typeof value.kind === "string" ? value.kind : "";
    const shapes = getOwn<{ grammar: Properties }>(DESCRIPTORS, kind)?.grammar;
    if (!shapes || kinds?.includes(kind) === false) {
      fail(`a kind of node (${(kinds ?? Object.keys(DESCRIPTORS)).join(", ")})`, value.kind);
    }
    properties(
      value,
      "ownOrder" in value || "lazy" in value ? { ...shapes, ...COMMON } : shapes,
      "kind",
      ...(keys.length === 0 ? ["$schema"] : []),
    );
  }

  function expression(value: unknown): void {
    if (typeof value === "string") references.push(value);
    if (typeof value === "string" || Number.isSafeInteger(value)) return;
    if (!Array.isArray(value)) fail("an integer, a field's name or [operator, a, b]", value);
    const { operands, more } = getOwn(FORMS, value[0]) ?? fail(Object.keys(FORMS).join(" "), value[0]);
    const found = value.length - 1;
    if (more ? found < operands.length : found !== operands.length) {
      fail(`${more ? "at least " : ""}${plural(operands.length, "operand")} for ${quote(value[0])}`, found);
    }
    for (let i = 1; i <= found; i++) at(i, value[i], operands[Math.min(i, operands.length) - 1]);
  }

  /** The alternatives of an `either` differ in their JSON type, which is enough to choose among them. */
  function suits(value: unknown, shape: Shape): boolean {
    if (typeof shape === "string") return SIMPLE[shape]?.[1](value) ?? true;
    if ("values" in shape) return shape.values.includes(value);
    if ("object" in shape) return isFields(value) && !("kind" in value);
    return "list" in shape || "tuple" in shape ? Array.isArray(value) : isFields(value);
  }

  function check(value: unknown, shape: Shape): void {
    if (shape === "node") node(value);
    else if (shape === "expression") expression(value);
    else if (shape === "term") {
      if (typeof value !== "string" && !(Array.isArray(value) && ["at", "previous"].includes(value[0])))
        fail("a field's name", value);
      expression(value);
    } else if (shape === "length") {
      const form = isFields(value) ? Object.keys(LENGTHS).find((name) => name in value) : undefined;
      if (form === undefined) {
        const forms = Object.keys(LENGTHS);
        const meant = suggestion(isFields(value) ? Object.keys(value) : [], forms);
        throw refuse(keys, `expected a length (${forms.join(", ")}), found ${describe(value)}${meant}`);
      }
      properties(value as Fields, LENGTHS[form]);
    } else if (typeof shape === "string") {
      if (!suits(value, shape)) fail(nameOf(shape), value);
      if (shape === "reference") references.push(value as string);
      if (shape === "itemField") references.push(`item.${value}`);
      if (shape === "listed") references.push(value as string, `${value}[]`);
    } else if ("kinds" in shape) node(value, shape.kinds);
    else if ("values" in shape) {
      if (!shape.values.includes(value)) fail(nameOf(shape), value);
    } else if ("either" in shape) {
      const chosen = shape.either.find((option) => suits(value, option));
      check(value, chosen ?? fail(shape.either.map(nameOf).join(" or "), value));
    } else if ("list" in shape) {
      if (!Array.isArray(value)) fail("a list", value);
      if (value.length < (shape.least ?? 0)) throw refuse(keys, "expected at least one item, found none");
      const names = new Set<string>();
      for (const [i, item] of value.entries()) {
        const name = isFields(item) && typeof item.name === "string" ? item.name : undefined;
        if (name !== undefined && names.has(name)) throw refuse(keys, `${quote(name)} is named twice`);
        if (name !== undefined) names.add(name);
        at(name ?? i, item, shape.list);
      }
    } else if ("tuple" in shape) {
      if (!Array.isArray(value) || value.length !== shape.tuple.length) fail("a pair", value);
      for (const [i, part] of shape.tuple.entries()) at(i, value[i], part);
    } else if (!isFields(value)) fail("an object", value);
    else if ("map" in shape) for (const key of Object.keys(value)) at(key, value[key], shape.map);
    else properties(value, shape.object);
  }

  check(data, whole);
  return references;
}
