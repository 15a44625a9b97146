import { describe, expected, quote } from "../../../../base/error.ts";
import type { Role } from "../../../io/trace.ts";
import { capacity, declaredRange } from "../../../language/integers.ts";
import { type NamedInteger, namedValues } from "../../../language/named.ts";
import type { Node } from "../../../language/nodes.ts";
import type { IntegerSchema } from "../../../language/numbers.ts";
import type { Context } from "../../prepare/context.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import type { Step } from "../../prepare/step.ts";
import { scalar } from "./scalar.ts";

/** An integer of up to 32 bits, with a range of plain values and some values that stand for others. */
export class Integer implements Fixed {
  readonly size: number;
  /** Whether every raw value is itself. */
  readonly isPlain: boolean;
  readonly little: boolean;
  /** The size, negated if signed: one switch then picks the accessor. */
  readonly form: number;
  readonly min: number;
  readonly max: number;
  readonly meanings: Map<number, unknown>;
  private readonly stored: Map<unknown, number>;
  /** `meanings` from `first` on as an array, where they lie close together. */
  private readonly table: unknown[];
  private readonly first: number;
  private readonly sparse: boolean;
  /** Every raw value from `low` to `high` is valid, and those below 0 stand for something. */
  private readonly low: number;
  private readonly high: number;

  constructor(node: NamedInteger) {
    const type = (node.kind === "integer" ? node : node.type) as IntegerSchema;
    const named = namedValues(node);
    this.size = type.bits / 8;
    this.little = type.endian === "little";
    this.form = type.signed ? -this.size : this.size;
    [this.min, this.max] = node.kind === "enumeration" ? [1, 0] : declaredRange(type);
    this.meanings = new Map(named);
    this.stored = new Map(named.map(([raw, meaning]) => [meaning, raw]));
    const raws = [...this.meanings.keys()].sort((a, b) => a - b);
    this.first = raws[0] ?? 0;
    const span = raws.length === 0 ? 0 : raws[raws.length - 1] - this.first + 1;
    this.sparse = span > 256;
    this.table = [];
    for (let i = 0; i < span && !this.sparse; i++) this.table.push(this.meanings.get(this.first + i));
    const isPlain = (raw: number): boolean => raw >= this.min && raw <= this.max;
    let [low, high] = [0, -1];
    while (this.meanings.has(low - 1)) low--;
    while (this.meanings.has(high + 1) || isPlain(high + 1)) high = isPlain(high + 1) ? this.max : high + 1;
    // Small enough for `allUpTo` to subtract in 32 bits.
    [this.low, this.high] = [low, Math.min(high, 2 ** 30 - 1)];
    this.isPlain = node.kind === "integer" && node.min === undefined && node.max === undefined;
  }

  load(view: DataView, at: number): number {
    switch (this.form) {
      case -2:
        return view.getInt16(at, this.little);
      case 2:
        return view.getUint16(at, this.little);
      case 1:
        return view.getUint8(at);
      case 4:
        return view.getUint32(at, this.little);
      case -4:
        return view.getInt32(at, this.little);
      case -1:
        return view.getInt8(at);
      default:
        return this.load24(view, at);
    }
  }

  private load24(view: DataView, at: number): number {
    const low = view.getUint16(this.little ? at : at + 1, this.little);
    const raw = (view.getUint8(this.little ? at + 2 : at) << 16) | low;
    return this.form < 0 ? (raw << 8) >> 8 : raw;
  }

  store(view: DataView, at: number, raw: number): void {
    if (this.size === 2) view.setUint16(at, raw, this.little);
    else if (this.size === 1) view.setUint8(at, raw);
    else if (this.size === 4) view.setUint32(at, raw, this.little);
    else {
      view.setUint16(this.little ? at : at + 1, raw, this.little);
      view.setUint8(this.little ? at + 2 : at, raw >> 16);
    }
  }

  /** What `raw` stands for, if it is not a plain number. */
  meaning(raw: number): unknown {
    const index = raw - this.first;
    if (index >= 0 && index < this.table.length) return this.table[index];
    return this.sparse ? this.meanings.get(raw) : undefined;
  }

  /** The inverse of `get`, before storing. */
  rawOf(value: unknown): number | undefined {
    if (typeof value !== "number") return this.stored.get(value);
    const plain = value >= this.min && value <= this.max && Number.isInteger(value);
    return plain && this.meaning(value) === undefined ? value : undefined;
  }

  get(view: DataView, at: number): unknown {
    const raw = this.load(view, at);
    if (this.isPlain) return raw;
    const meaning = this.meaning(raw);
    if (meaning !== undefined) return meaning;
    return raw >= this.min && raw <= this.max ? raw : undefined;
  }

  getMany(view: DataView, at: number, count: number): unknown[] | undefined {
    const values = new Array<unknown>(count);
    for (let i = 0; i < count; i++) {
      const value = this.get(view, at + i * this.size);
      if (value === undefined) return undefined;
      values[i] = value;
    }
    return values;
  }

  /** A quick proof that a list is valid, with no value above `most`. It fails on some lists that are. */
  allUpTo(view: DataView, at: number, count: number, most: number): boolean {
    const { low, size, form } = this;
    const high = Math.min(most, this.high);
    const end = at + count * size;
    // A sign bit is set for each value out of range. A branch for each would mostly be guessed wrong.
    let signs = 0;
    let next = at;
    if (form === 1) for (; next < end; next++) signs |= high - view.getUint8(next);
    if (form === -2 && this.little) {
      for (; next + 4 <= end; next += 4) {
        const pair = view.getInt32(next, true);
        const first = (pair << 16) >> 16;
        const second = pair >> 16;
        signs |= (first - low) | (high - first) | (second - low) | (high - second);
      }
    }
    for (; next < end; next += size) {
      const raw = this.load(view, next);
      if (raw < low || raw > high) return false;
    }
    return signs >= 0;
  }

  checkMany(view: DataView, at: number, count: number): boolean {
    if (this.isPlain || this.allUpTo(view, at, count, this.high)) return true;
    for (let i = 0; i < count; i++) if (this.get(view, at + i * this.size) === undefined) return false;
    return true;
  }

  set(view: DataView, at: number, value: unknown): boolean {
    const raw = this.rawOf(value);
    if (raw !== undefined) this.store(view, at, raw);
    return raw !== undefined;
  }

  wanted(): string {
    const range = this.min <= this.max ? [`an integer from ${this.min} to ${this.max}`] : [];
    const named = [...this.meanings].map(([raw, meaning]) => `${describe(meaning)} (stored as ${raw})`);
    return [...range, ...named].join(" or ");
  }
}

export function checkedInteger(node: NamedInteger, context: Context, room?: [number, number]): Integer {
  const type = (node.kind === "integer" ? node : node.type) as IntegerSchema;
  if (type !== node) refuseNewOptions(type, context);
  const [floor, ceiling] = room ?? capacity(type);
  const [min, max] = declaredRange(type);
  if (min < floor || max > ceiling || min > max) {
    context.fail(`expected a range within ${floor} to ${ceiling}, found ${min} to ${max}`);
  }
  const named = namedValues(node);
  if (node.kind === "enumeration" && named.length === 0) context.fail("expected at least one value, found none");
  for (const [raw] of named) {
    if (raw < floor || raw > ceiling) context.fail(`expected values from ${floor} to ${ceiling}, found ${raw}`);
  }
  if ([0, 1].some((side) => new Set(named.map((pair) => pair[side])).size < named.length)) {
    context.fail("expected each stored value and each meaning only once, found a duplicate");
  }
  return new Integer(node);
}

export function integerStep(node: NamedInteger, context: Context, role: Role = "value"): Step {
  const integer = checkedInteger(node, context);
  return scalar({
    node,
    role,
    fixed: integer,
    wanted: () => integer.wanted(),
    explain(view, at, offset) {
      const raw = integer.load(view, at);
      const code = role !== "count" ? "bad-value" : raw > integer.max ? "limit" : "bad-length";
      return expected(code, offset, integer.wanted(), raw);
    },
  });
}

const KNOWN_OPTIONS = ["kind", "bits", "signed", "endian", "min", "max", "ownOrder", "lazy"];

/** For a node that works on the raw bytes of a number inside it, and so would ignore any new option of that number. */
export function refuseNewOptions(number: Node, context: Context): void {
  if (!("endian" in number)) context.fail(`${number.kind}() must be inside bitwise()`);
  const other = Object.entries(number).find(([key, value]) => value !== undefined && !KNOWN_OPTIONS.includes(key));
  if (other) context.fail(`a number with the option ${quote(other[0])} cannot be used here`);
}
