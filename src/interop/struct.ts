import { matches } from "../base/binary.ts";
import { type Fields, getOwn, setOwn } from "../base/objects.ts";
import { firstConstant } from "../engine/language/descriptors.ts";
import { declaredRange } from "../engine/language/integers.ts";
import { isWeak } from "../engine/language/names.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import { partName, Scope } from "../engine/language/scope.ts";
import type { Field } from "../engine/language/struct.ts";
import type { Translated } from "./backend.ts";
import { inRange } from "./numbers.ts";
import { type Place, refuse, type Session, type Variable } from "./session.ts";

type Translate<T> = (node: Node, place: Place) => Translated<T>;

/** Adds the variables that a field offers to `scope`, and returns what gives them their values. */
function bind({ name, type }: Field, scope: Place["scope"]): (value: unknown) => void {
  const isNameable = !isWeak(type);
  const parts =
    type.kind === "bits"
      ? type.fields.map((part) => part.name)
      : type.kind === "flags"
        ? Object.keys(type.masks)
        : [];
  const whole: Variable = { value: undefined };
  if (isNameable) scope.declare(name, whole);
  const variables = parts.map((part): [string, Variable] => [part, { value: undefined }]);
  for (const [part, variable] of variables) scope.declare(partName(name, part), variable);
  return (value) => {
    whole.value = value;
    for (const [part, variable] of variables) variable.value = getOwn(value as Fields, part);
  };
}

export function struct<T>(
  node: NodeOf<"struct">,
  session: Session<T>,
  { keys, scope }: Place,
  translate: Translate<T>,
): Translated<T> {
  const { backend } = session;
  const fields = node.fields.map((field) => {
    const { name, type } = field;
    const inner = new Scope(scope);
    const translated = translate(type.kind === "derived" ? type.type : type, {
      keys: [...keys, name],
      scope: inner,
    });
    for (const [part, variable] of inner.own) scope.declare(partName(name, part), variable);
    const keep = bind(field, scope);
    const variable = scope.find(name) as Variable;
    const raise = (value: unknown): unknown => {
      keep(value);
      return type.kind === "derived" ? undefined : value;
    };
    const lowerInto = (parts: unknown[], i: number, value: unknown): void => {
      if (type.kind !== "derived") {
        parts[i] = translated.lower(value as never);
        keep(value);
        return;
      }
      const range = type.type.kind === "integer" ? declaredRange(type.type) : ([0, 0] as [number, number]);
      parts[i] = translated.lower(Math.min(Math.max(0, range[0]), range[1]) as never);
      variable.value = Number.NaN;
      variable.settle = (settled) => {
        parts[i] = inRange(settled, range);
      };
    };
    return { name, type: backend.map(translated.type, raise), lowerInto };
  });
  return {
    type: backend.map(backend.sequence(fields.map((field) => field.type)), (values: unknown[]) => {
      const result: Fields = {};
      for (const [i, { name }] of fields.entries()) if (values[i] !== undefined) setOwn(result, name, values[i]);
      return result;
    }),
    lower(value: Fields) {
      const parts: unknown[] = [];
      for (const [i, { name, lowerInto }] of fields.entries()) lowerInto(parts, i, getOwn(value, name));
      return parts;
    },
  };
}

/** Alternatives, of which `choose` picks one on decode. */
export function alternatives<T>(session: Session<T>, options: readonly Translated<T>[], choose: () => number) {
  const { backend } = session;

  let chosen = -1;
  const parts = options.map(({ type }, i) => backend.optional(backend.sequence([type]), () => chosen === i));
  const decide = session.probe(() => {
    chosen = choose();
  });
  return {
    type: backend.map(backend.sequence([decide, ...parts]), (values: unknown[][]) => values[chosen + 1]?.[0]),
    lowerAs: (index: number, value: unknown): unknown[] => [
      undefined,
      ...options.map((option, i) => (i === index ? [option.lower(value as never)] : undefined)),
    ],
  };
}

export function union<T>(
  node: NodeOf<"union">,
  session: Session<T>,
  place: Place,
  translate: Translate<T>,
): Translated<T> {
  const magics = node.cases.map(({ type }) => firstConstant(type));
  const options = node.cases.map(({ name, type }): Translated<T> => {
    const inner = translate(type, { keys: [...place.keys, name], scope: new Scope(place.scope) });
    return { ...inner, type: session.backend.map(inner.type, (value: Fields) => ({ [node.tag]: name, ...value })) };
  });
  const found = (index: number, what: unknown): number =>
    index >= 0 ? index : refuse("one of the union's cases", what);
  const stands = (magic: (typeof magics)[number]): boolean =>
    !magic || matches(session.at.ahead.subarray(0, session.left), magic.at, magic.bytes);
  const { type, lowerAs } = alternatives(session, options, () => found(magics.findIndex(stands), session.at.ahead));
  const indexOf = (tag: unknown): number =>
    found(
      node.cases.findIndex(({ name }) => name === tag),
      tag,
    );
  return { type, lower: (value: Fields) => lowerAs(indexOf(getOwn(value, node.tag)), value) };
}
