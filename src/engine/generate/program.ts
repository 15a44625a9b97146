/** Puts the functions for a plan together, and compiles them. */

import { setOwn } from "../../base/objects.ts";
import type { Many } from "../interpret/prepare/step.ts";
import type { Limits } from "../io/limits.ts";
import { MORE, type Reader } from "../io/reader.ts";
import type { Writer } from "../io/writer.ts";
import type { Node } from "../language/nodes.ts";
import { Code, type Emitter, literal, type Module } from "./code.ts";
import { emitterOf, isCovered } from "./coverage.ts";
import { invoke } from "./emitters.ts";
import type { Plan } from "./plan.ts";
import { compiled } from "./runtime.ts";

/** Returns the value and leaves its end in `r.pos`, or returns undefined. */
export type QuickRead = (
  r: Pick<Reader, "pos" | "items" | "buffers" | "lends">,
  b: Uint8Array,
  view: DataView | undefined,
  p: number,
  end: number,
  soft: boolean,
  origin: number,
  depth: number,
) => unknown;

/** Returns where the bytes end, or undefined. */
export type QuickWrite = (
  r: Pick<Writer, "bytes" | "room" | "items">,
  value: unknown,
  p: number,
  origin: number,
  depth: number,
) => number | undefined;

/** A function with more nodes than this is split, or the runtime would not optimise it. */
const LARGE = 120;

const LENDING = "const lent = r.lends ? b.buffer : undefined, lentAt = r.lends ? b.byteOffset : 0;";

export class Generated implements Module {
  readonly direction: Module["direction"];
  readonly hasView: boolean;
  readonly limits: Limits;
  private readonly constants = new Map<unknown, string>();
  private readonly functions = new Map<Plan, string>();
  private readonly texts: string[] = [];
  private readonly entry: Plan;
  /** The registers that some expression reads. */
  private readonly wanted: Set<number>;

  constructor(entry: Plan, direction: Module["direction"], limits: Limits, hasView = true) {
    this.entry = entry;
    this.direction = direction;
    this.limits = limits;
    this.hasView = hasView;
    this.wanted = new Set(
      entry.root.all().flatMap(({ names }) => [...names.values()].map(({ register }) => register)),
    );
  }

  constant(value: unknown): string {
    if (!this.constants.has(value)) this.constants.set(value, `c${this.constants.size}`);
    return this.constants.get(value) as string;
  }

  /** Literals share their layouts with all others in the process, and were at times forty times slower for it. */
  maker(keys: readonly string[]): string {
    const stores = keys.map((key, i) =>
      key === "__proto__" ? `setOwn(this, "__proto__", v${i});` : `this[${literal(key)}] = v${i};`,
    );
    const text = `function Object(${keys.map((_, i) => `v${i}`).join(", ")}) { ${stores.join(" ")} }`;
    const { makers } = this.entry.root;
    const made = makers.get(text) ?? compiled<{ prototype: object }>(`return ${text};`, { setOwn });
    made.prototype = Object.prototype;
    makers.set(text, made);
    return this.constant(made);
  }

  private isSplit(plan: Plan): boolean {
    const { parent, node, step } = plan;
    return (
      node.kind === "struct" &&
      plan.children.length > 0 &&
      parent !== undefined &&
      parent.all().length > LARGE &&
      !step.hidden &&
      plan.isClosed
    );
  }

  isFlat(plan: Plan): boolean {
    const isFixed = plan.step.size !== undefined && emitterOf(plan)?.isFlat === true;
    return (
      isFixed &&
      isCovered(plan, this.direction) &&
      !this.isSplit(plan) &&
      plan.children.every((child) => this.isFlat(child))
    );
  }

  private show({ context }: Plan, code: Code, value: string): void {
    const own = context.offers.get("");
    if (own && own.derivations.length === 0 && !own.list && this.wanted.has(own.register))
      code.add(`${code.register(own.register)} = ${value};`);
  }

  /** Runs the interpreter's step from here. */
  private callStep(plan: Plan, code: Code, call: string): string {
    const isRead = this.direction === "read";
    const [bound, depth] = [code.let("r.bound"), code.let("r.depth")];
    const origin = code.let("r.origin");
    for (const { register } of plan.imports()) code.add(`r.registers[${register}] = ${code.register(register)};`);
    code.add(`r.pos = p; r.origin = r.base + ${code.origin}; r.depth = depth;`);
    // A function is not told that it is in a region, except by an end that is not the reader's own.
    if (isRead)
      code.add(
        `if (${code.end} < r.end || (!${code.soft} && r.isSoft) || ${code.end !== "end"}) { r.bound = r.base + ${code.end}; r.updateEnd(); }`,
      );
    else code.add("r.bound = undefined;");
    const value = code.let(`${this.constant(plan.step)}.${call}`);
    if (isRead) code.require(`${value} !== ${this.constant(MORE)}`);
    code.add(`p = r.pos; r.bound = ${bound}; r.origin = ${origin}; r.depth = ${depth};`);
    if (isRead) code.add("r.updateEnd();");
    else code.reload();
    for (const { register } of plan.exports()) code.add(`${code.register(register)} = r.registers[${register}];`);
    return value;
  }

  read(plan: Plan, code: Code): string {
    const emitter = isCovered(plan, "read") ? emitterOf(plan) : undefined;
    const value = !emitter
      ? this.callStep(plan, code, "read(r)")
      : this.isSplit(plan)
        ? invoke(plan, code, "depth")
        : emitter.read(plan.node, plan, code);
    this.show(plan, code, value);
    return value;
  }

  write(plan: Plan, code: Code, value: string): void {
    this.show(plan, code, value);
    if (isCovered(plan, "write")) {
      if (this.isSplit(plan)) invoke(plan, code, "depth", value);
      else emitterOf(plan)?.write(plan.node, plan, code, value);
      return;
    }
    // A step may put another value than the given one in its field's register, as a `readOnly` number does.
    const own = plan.context.register();
    const isNamed = this.wanted.has(own);
    if (isNamed) code.add(`r.registers[${own}] = ${code.register(own)};`);
    this.callStep(plan, code, `write(r, ${value})`);
    if (isNamed) code.add(`${code.register(own)} = r.registers[${own}];`);
  }

  private lending(plan: Plan): string {
    return plan.all().some(({ node }) => node.kind === "bytes") ? LENDING : "";
  }

  functionFor(plan: Plan, isEntry = false): string {
    const name =
      (isEntry ? undefined : this.functions.get(plan)) ?? `f${this.functions.size}${isEntry ? "entry" : ""}`;
    if (!isEntry && this.functions.has(plan)) return name;
    if (!isEntry) this.functions.set(plan, name);
    const code = new Code(this);
    const emitter = emitterOf(plan) as Emitter<Node>;
    for (const { register } of isEntry ? plan.imports() : [])
      code.add(`${code.register(register)} = r.registers[${register}];`);
    const value =
      this.direction === "read"
        ? emitter.read(plan.node, plan, code)
        : emitter.write(plan.node, plan, code, "value");
    for (const { register } of isEntry ? plan.exports() : [])
      code.add(`r.registers[${register}] = ${code.register(register)};`);
    this.texts.push(
      this.direction === "read"
        ? `function ${name}(r, b, view, p, end, soft, origin, depth) { ${this.lending(plan)} ${code.text}\nr.pos = p; return ${value}; }`
        : `function ${name}(r, value, p, origin, depth) { let { bytes: b, view, room } = r; ${code.text}\nreturn p; }`,
    );
    return name;
  }

  private compile<T>(result: string): T {
    const constants = Object.fromEntries([...this.constants].map(([value, name]) => [name, value]));
    return compiled(`${this.texts.join("\n")}\nreturn ${result};`, constants);
  }

  one<T extends QuickRead | QuickWrite>(): T {
    return this.compile(this.functionFor(this.entry, true));
  }

  /** The loop of `Many`, for a plan that stands alone. */
  many(): Many {
    const { entry, limits } = this;
    const code = new Code(this, "break values;");
    const value = emitterOf(entry)?.read(entry.node, entry, code);
    return this.compile(`(r, values, most, as) => {
        const { bytes: b, view, depth, filled } = r, isRecord = as === "records";
        ${this.lending(entry)}
        let p = r.pos, good = p, items = r.items, buffers = r.buffers, end = r.end, origin = r.origin - r.base, soft = r.isSoft;
        const stop = isRecord ? filled : end;
        try {
          values: for (let i = values.length; i < most && p < stop; i++) {
            if (isRecord) { r.items = 0; r.buffers = 0; origin = p; end = filled - p > ${limits.maxBytes} ? p + ${limits.maxBytes} : filled; soft = true; }
            ${code.text}
            if (as === "uncounted" && ++r.items > ${limits.maxItems}) break;
            values.push(${value}); good = p; items = r.items; buffers = r.buffers;
          }
        } catch {}
        r.pos = good; r.items = items; r.buffers = buffers;
    }`);
  }
}
