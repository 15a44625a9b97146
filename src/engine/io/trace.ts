import type { Key } from "../../base/error.ts";
import type { Node } from "../language/nodes.ts";
import type { Reader } from "./reader.ts";

export type Role = "group" | "value" | "magic" | "count" | "offset" | "checksum" | "terminator" | "pad" | "unused";

/** The bytes `[start, end)` and what they are. A group covers the spans inside a field. */
export interface Span {
  /** The keys and indexes that lead to the field. */
  path: Key[];
  /** What the bytes are for, such as "value", "count" or "offset". */
  role: Role;
  /** The offset of the first byte. */
  start: number;
  /** The offset just after the last byte. */
  end: number;
  /** What the bytes mean. */
  value?: unknown;
  /** How a number is stored. */
  node?: Node;
  /** For an offset: the size of what it points into, where that is known. */
  extent?: number;
}

/** A turn that the decoder took in the field at `path`: a union's case, a jump to a pointer's target, or a conversion. */
export interface Turn {
  path: Key[];
  at: number;
  case?: string;
  /** It may lie outside the input, in which case an error follows. */
  target?: number;
  /** The other fields that the pointer's offset comes from. */
  sources?: Key[][];
  /** What the conversion gave. */
  value?: unknown;
}

/** Hears of a trace as it is made, so that it need not be kept. It is told of no groups. */
export interface Listener {
  span(span: Span): void;
  turn(turn: Turn): void;
  /**
   * Is told of each checksum once it is verified, with a function that works it out for other bytes of the same
   * layout.
   */
  checksum?(start: number, sumIn: (bytes: Uint8Array) => number | bigint): void;
}

export class Tracer {
  readonly listener: Listener | undefined;
  readonly spans: Span[] = [];
  readonly path: Key[] = [];

  constructor(listener?: Listener) {
    this.listener = listener;
  }

  note(role: Role, start: number, end: number, details: Partial<Span> = {}, ...keys: Key[]): void {
    if (end === start && role !== "value") return;
    const span = { path: this.path.concat(keys), role, start, end, ...details };
    if (this.listener) this.listener.span(span);
    else this.spans.push(span);
  }

  mark(turn: Omit<Turn, "path">): void {
    this.listener?.turn({ path: [...this.path], ...turn });
  }

  /** Runs `read` one key further down the path. A trace has all of its input, so it never suspends. */
  inside(reader: Reader, key: Key, read: (reader: Reader) => unknown): unknown {
    const first = this.spans.length;
    const start = reader.offset;
    this.path.push(key);
    const value = read(reader);
    const end = reader.offset;
    const only = this.spans.length === first + 1 ? this.spans[first] : undefined;
    if (!this.listener && end > start && only?.path.length !== this.path.length) {
      this.spans.splice(first, 0, { path: [...this.path], role: "group", start, end });
    }
    this.path.pop();
    return value;
  }
}
