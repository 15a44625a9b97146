/** Builds a value for any schema from a run of choices. */

import { fromByteString } from "../base/binary.ts";
import { isFields, setOwn } from "../base/objects.ts";
import { WIDEST_NUMBER } from "../engine/language/bits.ts";
import type { BitFieldSchema } from "../engine/language/bitwise.ts";
import type { DerivedSchema } from "../engine/language/derived.ts";
import { countRange, integerFormatOf } from "../engine/language/descriptors.ts";
import { NO_ITEM } from "../engine/language/evaluate.ts";
import type { Expression } from "../engine/language/expression.ts";
import { capacity } from "../engine/language/integers.ts";
import { unwrapped } from "../engine/language/names.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import type { CountSchema } from "../engine/language/numbers.ts";
import type { RecurseSchema, RecursiveSchema } from "../engine/language/recursive.ts";
import { Scope } from "../engine/language/scope.ts";
import type { Choices } from "./choices.ts";
import { makeConverted, makeCustom } from "./conversions.ts";
import { type Leaf, leafValue, numberSize } from "./leaves.ts";
import { makeArray, makeSized, makeSlotted, makeStringTable, makeText } from "./sequences.ts";
import { DEPTH, MAX_COUNT, Space } from "./space.ts";
import { makeComputed, makePointer, makeStruct, makeUnion } from "./structures.ts";
import { type Survey, staticSize } from "./survey.ts";
import { Unknowns } from "./unknowns.ts";
import type { Named, Offers } from "./variables.ts";
import { DEAD_END, decided, Variable } from "./variables.ts";

/** Where a node stands: what it can name, and what it offers to later ones, with "" for its own value. */
export interface Site {
  scope: Scope<Named>;
  offers: Offers;
  /** The name of its field, if some expression uses that. */
  name: string | undefined;
  index: number;
  /** What the item before offers, in the nearest array. */
  previous?: Offers | undefined;
}

export class Builder {
  readonly choices: Choices;
  readonly survey: Survey;
  readonly space: Space;
  /** What each value that a function has given was made from. */
  readonly origins: Map<unknown, unknown>;
  private readonly definitions = new Map<string, [Node, Site]>();

  constructor(survey: Survey, choices: Choices, origins = new Map<unknown, unknown>()) {
    this.origins = origins;
    this.survey = survey;
    this.choices = choices;
    this.space = new Space(choices);
  }

  build(): unknown {
    const site = { scope: new Scope<Named>(), offers: new Map(), name: undefined, index: 0 };
    return decided(
      this.space.within(Number.POSITIVE_INFINITY, false, () => this.value(this.survey.root, site)),
      this.choices,
    );
  }

  unknowns(expression: Expression, { scope, index, previous }: Site): Unknowns {
    const { choices, survey, space } = this;
    const left = space.end - space.pos;
    const places = {
      index: new Variable({ value: index }),
      position: new Variable({ value: space.pos }),
      remaining: new Variable(space.exact ? { value: left } : { max: Math.min(left, MAX_COUNT) }),
    };
    return new Unknowns(expression, {
      scope,
      places,
      choices,
      previous(name) {
        const held = previous?.get(name) ?? previous?.get("");
        if (held instanceof Variable && held.isOpen) held.assign(Number.NaN);
        return previous ? held : NO_ITEM;
      },
      call: (name, value) => survey.call(name, decided(value, choices)),
    });
  }

  value(node: Node, site: Site): unknown {
    return (MAKERS[node.kind] as Maker<Node>)(node, site, this);
  }

  /** `value`, which is also offered under the site's name. */
  named(node: Node, site: Site): unknown {
    const value = this.value(node, site);
    if (site.name === undefined || value === undefined || site.offers.has("")) return value;
    const tested = this.survey.literalsFor(site.name, unwrapped(node));
    const variable = new Variable({
      value: tested.length > 0 ? [...tested, value][this.choices.index(tested.length + 1)] : value,
    });
    site.offers.set("", variable);
    return variable;
  }

  recursive({ name, type }: RecursiveSchema, site: Site): unknown {
    this.definitions.set(name, [type, site]);
    return this.value(type, site);
  }

  recurse({ name }: RecurseSchema): unknown {
    const { choices, space } = this;
    if (++space.depth > 8 * DEPTH) throw DEAD_END;
    const { lengthCap } = choices;
    choices.lengthCap = Math.min(lengthCap, 2);
    const [type, site] = this.definitions.get(name) as [Node, Site];
    const value = this.value(type, { ...site, offers: new Map(), name: undefined });
    choices.lengthCap = lengthCap;
    space.depth--;
    return value;
  }
}

type Maker<N> = (node: N, site: Site, builder: Builder) => unknown;

const skip: Maker<Node> = (node, _site, { space }) => {
  space.pos += staticSize(node);
};

/** A bit field with the width that its expression has here. */
function withWidth(node: BitFieldSchema, site: Site, builder: Builder): BitFieldSchema {
  const width = builder.unknowns(node.width, site).evaluate();
  if (!(width >= 0 && width <= WIDEST_NUMBER)) throw DEAD_END;
  return { ...node, width, signed: node.signed && width > 0 };
}

const number: Maker<CountSchema | DerivedSchema> = (node, site, builder) => {
  const { space, choices } = builder;
  const stated = node.kind === "derived" ? node.type : node;
  const type = stated.kind === "bitField" ? withWidth(stated, site, builder) : stated;
  const isDerived = node !== stated;
  const [min, max] = countRange(type);
  const variable =
    site.name === undefined
      ? undefined
      : new Variable({ min, max, isBig: integerFormatOf(type).bigRange !== undefined, isDerived });
  if (variable) site.offers.set("", variable);
  const value = isDerived ? undefined : (variable ?? leafValue(type as CountSchema, choices));
  space.pos += numberSize(type, value);
  return value;
};

const leaf: Maker<Leaf> = (node, { offers }, { space, choices, survey }) => {
  space.pos += staticSize(node);
  const value = leafValue(node, choices);
  if (!isFields(value)) return value;
  for (const [name, part] of Object.entries(value)) {
    const member = node.kind === "bits" ? node.fields.find((field) => field.name === name) : undefined;
    if (!survey.isNamed(name)) continue;
    const isFree = member && !member.values && member.width <= WIDEST_NUMBER;
    const [min, max] = isFree ? capacity({ bits: member.width, signed: member.signed ?? false }) : [0, 0];
    const variable = new Variable(isFree ? { min, max, isDerived: member.derived === true } : { value: part });
    offers.set(name, variable);
    if (member?.derived) delete value[name];
    else setOwn(value, name, variable);
  }
  return value;
};

const limited: Maker<NodeOf<"limit" | "exact">> = (node, site, builder) => {
  const { space } = builder;
  const most = Math.min(node.kind === "limit" ? node.bytes : space.end, space.end - space.pos);
  return space.within(most, false, () => builder.value(node.type, site));
};

const MAKERS: { [K in Node["kind"]]: Maker<NodeOf<K>> } = {
  integer: number,
  bigInteger: number,
  varint: number,
  digits: number,
  bitField: number,
  expGolomb: number,
  custom: makeCustom,
  bitwise({ type }, site, builder) {
    const { space } = builder;
    const { pos } = space;
    const value = space.within(8 * (space.end - pos), false, () => builder.value(type, site));
    space.pos = pos + Math.ceil((space.pos - pos) / 8);
    return value;
  },
  derived: number,
  float: leaf,
  enumeration: leaf,
  sentinels: leaf,
  flags: leaf,
  bits: leaf,
  constant: skip,
  announce: skip,
  checksum: skip,
  align({ to }, _site, { space }) {
    space.pos += (to - (space.pos % to)) % to;
  },
  computed: makeComputed,
  convert: makeConverted,
  bytes: ({ length }, site, builder) =>
    fromByteString(makeText({ kind: "text", encoding: "bytes", length }, site, builder)),
  text: makeText,
  array: makeArray,
  struct: makeStruct,
  union: makeUnion,
  eitherOrder: makeUnion,
  when(node, site, builder) {
    const test = builder.unknowns(node.test, site);
    if (test.isOpen && builder.choices.index(2) === 1) test.favour();
    const taken = test.evaluate() ? node.type : node.otherwise;
    return taken && builder.value(taken, site);
  },
  optional({ type }, site, builder) {
    const { space, choices } = builder;
    const present = space.exact ? space.pos < space.end : space.room(1) > 0 && choices.index(3) > 0;
    return present ? builder.value(type, site) : undefined;
  },
  region: (node, site, builder) => makeSized(node, site, builder, () => builder.value(node.type, site)),
  limit: limited,
  exact: limited,
  reconcile: ({ type }, site, builder) => builder.value(type, site),
  pointer: makePointer,
  slotted: makeSlotted,
  stringTable: makeStringTable,
  recursive: (node, site, builder) => builder.recursive(node, site),
  recurse: (node, _site, builder) => builder.recurse(node),
};
