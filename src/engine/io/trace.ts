import type { Key } from "../../base/error.ts";
import { around, type Step } from "../interpret/step.ts";
import type { Node } from "../language/nodes.ts";
import type { Reader } from "./reader.ts";

export type Role = "group" | "value" | "magic" | "count" | "offset" | "checksum" | "terminator" | "pad" | "unused";

/** The bytes `[start, end)` and what they are. A group covers the spans inside a field. */
export interface Span {
  path: Key[];
  role: Role;
  start: number;
  end: number;
  value?: unknown;
  /** How a number is stored. */
  node?: Node;
  /** For an offset: the size of what it points into, where that is known. */
  extent?: number;
}

/** A turn that the decoder took in the field at `path`: a union's case, or a jump to a pointer's target. */
export interface Turn {
  path: Key[];
  case?: string;
  target?: number;
}

export class Tracer {
  readonly turns: Turn[] = [];
  readonly spans: Span[] = [];
  readonly path: Key[] = [];

  note(role: Role, start: number, end: number, details: Partial<Span> = {}, ...keys: Key[]): void {
    if (end > start || role === "value") {
      this.spans.push({ path: [...this.path, ...keys], role, start, end, ...details });
    }
  }

  mark(turn: Omit<Turn, "path">): void {
    this.turns.push({ path: [...this.path], ...turn });
  }

  /** Runs `read` one key further down the path. A trace has all of its input, so it never suspends. */
  inside(reader: Reader, key: Key, read: (reader: Reader) => unknown): unknown {
    const first = this.spans.length;
    const start = reader.offset;
    this.path.push(key);
    const value = read(reader);
    const end = reader.offset;
    const only = this.spans.length === first + 1 ? this.spans[first] : undefined;
    if (end > start && only?.path.length !== this.path.length) {
      this.spans.splice(first, 0, { path: [...this.path], role: "group", start, end });
    }
    this.path.pop();
    return value;
  }
}

export function traced(inner: Step, key: Key): Step {
  return around(inner, { read: (reader) => reader.tracer?.inside(reader, key, inner.read) });
}
