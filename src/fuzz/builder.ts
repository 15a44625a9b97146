/** Builds a value for any schema from a run of choices, keeping count of the bytes that it will take. */

import { fromByteString } from "../base/binary.ts";
import { type Fields, setOwn } from "../base/objects.ts";
import type { Expression } from "../engine/language/expression.ts";
import { varintBytes } from "../engine/language/integers.ts";
import type { Length } from "../engine/language/length.ts";
import { isReferenced, TESTABLE, unwrapped } from "../engine/language/names.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import { isStored } from "../engine/language/pointer.ts";
import type { Encoding } from "../engine/language/text.ts";
import type { Choices } from "./choices.ts";
import { isBig, leafValue, numberRange, textValue } from "./leaves.ts";
import { type Survey, staticSize } from "./survey.ts";
import { chooseCount, DEAD_END, drawLength, evaluate, isOpen, type Scope, solve } from "./variables.ts";

/** Past these, every choice is the simplest, which is how recursion ends. */
const FUEL = 3000;
const DEPTH = 4;
/** A count that another field forces can be huge. */
const MAX_COUNT = 1 << 20;
/** How often one value may start a region again. */
const RETRIES = 20;

export class Builder {
  private readonly choices: Choices;
  private readonly survey: Survey;
  private readonly definitions = new Map<string, [Node, Scope]>();
  /** Run at the end, when every field that a length could settle has been. */
  private readonly finishers: (() => void)[] = [];
  private pos = 0;
  /** Where the enclosing region or limit ends. `exact` if it must be filled. */
  private end = Number.POSITIVE_INFINITY;
  private exact = false;
  /** Whether a slotted page has taken up the slack in the region. */
  private filled = false;
  private depth = 0;
  private retries = 0;

  constructor(survey: Survey, choices: Choices) {
    this.survey = survey;
    this.choices = choices;
  }

  build(): unknown {
    const value = this.value(this.survey.root, new Map());
    for (const finish of this.finishers) finish();
    return value;
  }

  private get isSpent(): boolean {
    return this.depth >= DEPTH || this.choices.made.length > FUEL;
  }

  /** How many items of `size` bytes may follow. */
  private room(size: number): number {
    return this.isSpent ? 0 : Math.floor((this.end - this.pos) / Math.max(1, size));
  }

  private value(node: Node, scope: Scope): unknown {
    const { choices } = this;
    switch (node.kind) {
      case "align":
        this.pos += (node.to - (this.pos % node.to)) % node.to;
        return undefined;
      case "bytes":
        return fromByteString(this.text("bytes", node.length, scope));
      case "text":
        return this.text(node.encoding, node.length, scope);
      case "array":
        return this.array(node, scope);
      case "struct":
        return this.struct(node, new Map(scope));
      case "eitherOrder":
      case "union": {
        const { cases, flat } = this.survey.casesOf(node);
        const { name, type } = cases[choices.index(this.isSpent && flat > 0 ? flat : cases.length)];
        return { [node.tag]: name, ...(this.value(type, scope) as Fields) };
      }
      case "when": {
        const taken = evaluate(node.test, scope, choices) ? node.type : node.otherwise;
        return taken && this.value(taken, scope);
      }
      case "optional": {
        const present = this.exact ? this.pos < this.end : this.room(1) > 0 && choices.index(3) > 0;
        return present ? this.value(node.type, scope) : undefined;
      }
      case "region":
        return this.sized(node.length, scope, node.padded, () => this.value(node.type, scope));
      case "limit":
        return this.within(Math.min(node.bytes, this.end - this.pos), false, () => this.value(node.type, scope));
      case "pointer":
        if (isStored(node.offset)) this.pos += staticSize(node.offset);
        else if (isOpen(node.offset, scope)) this.placeLater(node.offset, scope);
        return this.value(node.type, scope);
      case "slotted": {
        const items = this.items(
          chooseCount(node.count, scope, choices, this.room(4 * staticSize(node.item))),
          () => {
            this.pos += staticSize(node.offset);
            return this.within(this.end - this.pos, false, () => this.value(node.item, scope));
          },
        );
        this.filled = true;
        return items;
      }
      case "stringTable":
        return this.stringTable(node, scope);
      case "recursive":
        this.definitions.set(node.name, [node.type, scope]);
        return this.value(node.type, scope);
      case "recurse": {
        if (++this.depth > 8 * DEPTH) throw DEAD_END;
        const { appetite } = choices;
        choices.appetite = Math.min(appetite, 2);
        const value = this.value(...(this.definitions.get(node.name) as [Node, Scope]));
        choices.appetite = appetite;
        this.depth--;
        return value;
      }
      case "constant":
      case "announce":
      case "checksum":
      case "derived":
        this.pos += staticSize(node);
        return undefined;
      default: {
        const value = leafValue(node, choices);
        this.pos += node.kind === "varint" ? varintBytes(value as number, node.signed).length : staticSize(node);
        return value;
      }
    }
  }

  /** A field that gives a pointer's offset: a derived one is the encoder's to fill, a plain one must be far enough. */
  private placeLater(offset: Expression, scope: Scope): void {
    this.finishers.unshift(() => {
      if (isOpen(offset, scope)) solve(offset, this.pos, scope, this.choices);
    });
  }

  private struct({ fields }: NodeOf<"struct">, scope: Scope): Fields {
    const result: Fields = {};
    for (const { name, type } of fields) {
      const inner = type.kind === "derived" ? type.type : unwrapped(type);
      const isNamed = isReferenced(name, this.survey.references);
      const isNumber = inner.kind === "integer" || inner.kind === "varint" || inner.kind === "bigInteger";
      if (isNamed && isNumber && (type === inner || type.kind === "derived")) {
        const [min, max] = numberRange(inner);
        const variable = { value: undefined as unknown, min, max };
        scope.set(name, variable);
        this.pos += staticSize(type);
        if (type.kind === "derived") continue;
        setOwn(result, name, 0);
        this.finishers.push(() => {
          const value = (variable.value as number | undefined) ?? this.choices.integer(min, max);
          setOwn(result, name, isBig(inner) ? BigInt(value) : value);
        });
        continue;
      }
      const tested = isNamed && inner.kind === "text" ? this.survey.literalsFor(name) : [];
      let value = type.kind === "struct" ? this.nested(name, type, scope) : this.value(type, scope);
      if (tested.length > 0) value = [...tested, value][this.choices.index(tested.length + 1)];
      if (value !== undefined) setOwn(result, name, value);
      if (isNamed && (isNumber || TESTABLE.has(inner.kind))) scope.set(name, { value, min: 0, max: 0 });
      if (type.kind === "bits" || type.kind === "flags") {
        for (const [part, each] of Object.entries(value as Fields))
          scope.set(`${name}.${part}`, { value: each, min: 0, max: 0 });
      }
    }
    return result;
  }

  /** A struct whose fields can be named from outside, as "name.field". */
  private nested(name: string, node: NodeOf<"struct">, scope: Scope): Fields {
    const own = new Map(scope);
    const value = this.struct(node, own);
    const added = [...own].filter(([part, variable]) => scope.get(part) !== variable);
    for (const [part, variable] of added) scope.set(`${name}.${part}`, variable);
    return value;
  }

  /** How many items of `size` bytes a length is to give, once its prefix is counted. */
  private count(length: Length, size: number, scope: Scope): number {
    if ("count" in length) return chooseCount(length.count, scope, this.choices, this.room(size));
    if ("rest" in length && this.exact) return Math.floor((this.end - this.pos) / size);
    this.pos +=
      "prefix" in length
        ? staticSize(length.prefix)
        : "terminator" in length
          ? [length.terminator].flat().length * size
          : 0;
    const [min, max] = "prefix" in length ? numberRange(length.prefix) : [0, MAX_COUNT];
    return Math.max(min, 0) + drawLength(this.choices, max - Math.max(min, 0), this.room(size));
  }

  private text(encoding: Encoding, length: Length, scope: Scope): string {
    const unit = encoding.startsWith("utf-16") ? 2 : 1;
    const inBytes = "unit" in length && length.unit === "bytes";
    const count = this.count(length, inBytes ? 1 : unit, scope);
    const units = inBytes ? ("prefix" in length ? Math.floor(count / unit) : count / unit) : count;
    if (!Number.isInteger(units) || units > MAX_COUNT) throw DEAD_END;
    this.pos += units * unit;
    return textValue(
      this.choices,
      encoding,
      units,
      "terminator" in length ? [length.terminator].flat().slice(0, 1) : [],
    );
  }

  /** Call it just after the count was drawn, so that an item and its share of the count can go together. */
  private items(count: number, item: (index: number) => unknown): unknown[] {
    if (count > MAX_COUNT) throw DEAD_END;
    const { made, items, latestCount } = this.choices;
    return Array.from({ length: count }, (_, index) => {
      const from = made.length;
      const value = item(index);
      items.push({ count: latestCount, index, from, to: made.length });
      return value;
    });
  }

  private array({ item, length }: NodeOf<"array">, scope: Scope): unknown[] {
    if ("unit" in length && length.unit === "bytes") {
      return this.sized(length, scope, false, () =>
        this.array({ kind: "array", item, length: { rest: true } }, scope),
      ) as unknown[];
    }
    if ("rest" in length && this.exact) {
      const items: unknown[] = [];
      while (this.pos < this.end) items.push(this.value(item, scope));
      return items;
    }
    const before = this.pos;
    const count = this.count(length, Math.max(1, staticSize(item)), scope);
    if ("terminator" in length) this.pos = before;
    const items = this.items(count, () => this.value(item, scope));
    if ("terminator" in length) this.pos += [length.terminator].flat().length;
    return items;
  }

  /** Builds content with a new origin, in at most `size` bytes. It tries again if that fails. */
  private within(size: number, exact: boolean, content: () => unknown): unknown {
    const { pos, end, exact: wasExact, filled, depth, choices, finishers } = this;
    const [made, pending, appetite] = [choices.made.length, finishers.length, choices.appetite];
    for (;;) {
      Object.assign(this, { pos: 0, end: size, exact, filled: false, depth });
      const value = content();
      if (exact && !this.filled ? this.pos === size : this.pos <= size) {
        Object.assign(this, { pos: pos + this.pos, end, exact: wasExact, filled });
        choices.appetite = appetite;
        return value;
      }
      if (choices.isReplay || ++this.retries > RETRIES) throw DEAD_END;
      choices.rewind(made);
      finishers.length = pending;
    }
  }

  /** Content that is measured in bytes. Its size is forced, or else it settles the length. */
  private sized(length: Length, scope: Scope, padded: boolean | undefined, content: () => unknown): unknown {
    const forced = "count" in length ? !isOpen(length.count, scope) : "rest" in length && this.exact;
    if ("prefix" in length) this.pos += staticSize(length.prefix);
    const start = this.pos;
    const most = "prefix" in length ? numberRange(length.prefix)[1] : Number.POSITIVE_INFINITY;
    const size = forced ? this.count(length, 1, scope) : Math.min(most, this.end - this.pos);
    const value = this.within(size, forced && !padded, content);
    if (forced) this.pos = start + size;
    else if ("count" in length) solve(length.count, this.pos - start, scope, this.choices);
    if ("terminator" in length) this.pos += [length.terminator].flat().length;
    return value;
  }

  private stringTable({ lists, size }: NodeOf<"stringTable">, scope: Scope): Fields {
    const result: Fields = {};
    let used = 0;
    for (const { name, count, offset } of lists) {
      const meanings = offset.kind === "sentinels" ? offset.values.map(([, meaning]) => meaning) : [];
      const item = (): unknown => {
        this.pos += staticSize(offset);
        const index = this.choices.index(meanings.length + 2);
        if (index < meanings.length) return meanings[index];
        const text = this.text("bytes", { terminator: 0 }, scope);
        used += text.length + 1;
        return text;
      };
      setOwn(result, name, this.items(chooseCount(count, scope, this.choices, this.room(8)), item));
    }
    solve(size, used, scope, this.choices);
    return result;
  }
}
