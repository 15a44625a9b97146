/**
 * The text of one generated function. All of a schema that enters it does so through `literal`.
 *
 * It reads or writes the bytes `b`, also seen as `view`, at `p`. `r` is the reader or writer, `sN` stands for register
 * N, and `depth` counts recursion. A reader has `end`, which is `soft` if more input may follow; a writer has `room`.
 */

import { matches } from "../../base/binary.ts";
import { getOwn } from "../../base/objects.ts";
import type { Limits } from "../io/limits.ts";
import type { Plan } from "./plan.ts";

export function literal(value: string | number | boolean | null): string {
  return typeof value === "number" && value < 0 ? `(${value})` : JSON.stringify(value);
}

/** How a node is read and written. A node that `accepts` turns down is left to its step. */
export interface Emitter<N> {
  /** Whether, at a fixed size and with flat children, its code checks for the end of the bytes only through `need`. */
  readonly isFlat?: boolean;
  /** Whether it is worth leaving the interpreter for, as a node that holds many others is. */
  readonly isEntry?: boolean;
  /** Whether the node has code for reading only, and is left to its step for writing. */
  onlyReads?(node: N): boolean;
  /** Whether its code may stand only at the top of a function, since ordinary input makes it give up. */
  mustLead?(node: N): boolean;
  accepts?(node: N, plan: Plan): boolean;
  /** Returns a variable or a literal that holds the value. */
  read(node: N, plan: Plan, code: Code): string;
  write(node: N, plan: Plan, code: Code, value: string): void;
}

export type Direction = "read" | "write";

/** What the functions of one generated program share. */
export interface Module {
  readonly direction: Direction;
  /** Whether there is a DataView. Making one costs more than it saves on a short input. */
  readonly hasView: boolean;
  readonly limits: Limits;
  /** The name under which the code finds a function or an object of ours. */
  constant(value: unknown): string;
  /** The name of a constructor of plain objects with these keys. */
  maker(keys: readonly string[]): string;
  read(plan: Plan, code: Code): string;
  write(plan: Plan, code: Code, value: string): void;
  /** The name of the function for a plan. */
  functionFor(plan: Plan): string;
  /** Whether a plan takes a fixed number of bytes with no check of its own but `need`. */
  isFlat(plan: Plan): boolean;
}

export class Code {
  readonly module: Module;
  /** The statement that gives up. */
  readonly fail: string;
  end = "end";
  origin = "origin";
  soft = "soft";
  /** Whether the bytes that come next are known to be there. */
  private covered = false;
  private readonly lines: string[] = [];
  private readonly variables = new Set<string>();
  private count = 0;

  constructor(module: Module, fail = "return;") {
    this.module = module;
    this.fail = fail;
  }

  get text(): string {
    return `${this.variables.size > 0 ? `let ${[...this.variables].join(", ")};` : ""}\n${this.lines.join("\n")}`;
  }

  add(line: string): void {
    this.lines.push(line);
  }

  block(head: string, body: () => void): void {
    this.add(`${head} {`);
    body();
    this.add("}");
  }

  /** Declares a variable. */
  let(value = "undefined"): string {
    const name = `v${this.count++}`;
    this.add(`let ${name} = ${value};`);
    return name;
  }

  /** The variable for a register, or for something else about it. */
  register(register: number, prefix = "s"): string {
    this.variables.add(prefix + register);
    return prefix + register;
  }

  require(condition: string): void {
    this.add(`if (!(${condition})) ${this.fail}`);
  }

  call(helper: unknown, ...values: (string | number)[]): string {
    return `${this.module.constant(helper)}(${values.join(", ")})`;
  }

  /** After anything that may have given the writer a larger buffer. */
  reload(): void {
    this.add("b = r.bytes; view = r.view; room = r.room;");
  }

  /** Sees to it that there are so many bytes to read, or room to write them. */
  need(size: string | number): void {
    if (this.covered || size === 0) return;
    if (this.module.direction === "read") this.add(`if (p + ${size} > ${this.end}) ${this.fail}`);
    else {
      this.block(`if (p + ${size} > room)`, () => {
        this.add(`r.pos = p; r.grow(p + ${size});`);
        this.reload();
      });
    }
  }

  /** One check for all that `body` needs. */
  covering(size: string | number, body: () => void): void {
    const { covered } = this;
    this.need(size);
    this.covered = true;
    body();
    this.covered = covered;
  }

  /** Runs `body` with a new origin and, if given, a new end. */
  inside<T>(end: string | undefined, body: () => T): T {
    const outer = { end: this.end, origin: this.origin, soft: this.soft };
    this.origin = this.let("p");
    if (end) Object.assign(this, { end, soft: "false" });
    const result = body();
    Object.assign(this, outer);
    return result;
  }

  read(plan: Plan): string {
    return this.module.read(plan, this);
  }

  write(plan: Plan, value: string): void {
    this.module.write(plan, this, value);
  }

  requireObject(value: string): void {
    this.require(`typeof ${value} === "object" && ${value} !== null && !Array.isArray(${value})`);
  }

  field(value: string, name: string): string {
    return this.let(
      name in Object.prototype ? this.call(getOwn, value, literal(name)) : `${value}[${literal(name)}]`,
    );
  }

  object(fields: readonly (readonly [name: string, value: string])[]): string {
    return this.let(
      `new ${this.module.maker(fields.map(([name]) => name))}(${fields.map(([, value]) => value).join(", ")})`,
    );
  }

  /** Whether `bytes` stand at `at`. */
  matches(at: string, bytes: Uint8Array): string {
    if (bytes.length > 8) return this.call(matches, "b", at, this.module.constant(bytes));
    return Array.from(bytes, (byte, i) => `b[${at} + ${i}] === ${byte}`).join(" && ");
  }

  put(bytes: Uint8Array): void {
    this.need(bytes.length);
    if (bytes.length > 8) this.add(`b.set(${this.module.constant(bytes)}, p);`);
    else this.add(Array.from(bytes, (byte, i) => `b[p + ${i}] = ${byte};`).join(" "));
    this.add(`p += ${bytes.length};`);
  }
}
