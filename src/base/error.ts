import { isBytes, typedArrayName } from "./typed-arrays.ts";

/** The kind of a failure. Unlike a message, a code never changes. */
export type ErrorCode =
  | "truncated"
  | "trailing"
  | "unterminated"
  | "limit"
  | "checksum"
  | "bad-magic"
  | "bad-value"
  | "bad-length"
  | "bad-offset"
  | "bad-schema"
  | "bad-argument"
  | "unsupported"
  | "syntax"
  | "loop"
  | "not-found"
  | "conflict"
  | "io";

export type Key = string | number;

/** One problem in a text, with the line that holds it. Lines and columns count from 1. */
export interface Diagnostic {
  /** An error stops the work, and a warning does not. */
  severity: "error" | "warning";
  /** What is wrong, without the place. */
  message: string;
  /** The source file's name. */
  file: string;
  /** The number of the line. */
  line: number;
  /** The number of the column. */
  column: number;
  /** The text of the line. */
  text: string;
}

interface Details {
  /** The offset of the byte at fault. */
  offset?: number;
  /** The field at fault, such as "readings[0].kind". */
  path?: string;
  /** The error that led to this one. */
  cause?: unknown;
  /** Each problem that was found in source text. */
  diagnostics?: readonly Diagnostic[];
}

/** A path for a message, in which a part that repeats many times is given once. */
function shortened(path: string): string {
  if (path.length < 120) return path;
  return path.replace(
    /((?:\.[\w$]{1,40}|\[\d{1,10}]){1,4}?)\1{3,}(?![\w$])/g,
    (run, part) => `(${part} ${run.length / part.length} times)`,
  );
}

/** The command has its own copy of this class, and a schema's module may throw that of the library. */
const BRAND: unique symbol = Symbol.for("termcodec.CodecError");

/**
 * The error for every failure. Its message gives the field, the byte and the reason.
 * @example
 * new CodecError("bad-value", "too large", { path: "x", offset: 3 }).message; // => "x at byte 3: too large"
 */
export class CodecError extends Error {
  static {
    Object.defineProperty(CodecError.prototype, BRAND, { value: true });
    Object.defineProperty(CodecError, Symbol.hasInstance, {
      value(this: unknown, value: unknown): boolean {
        if (this !== CodecError) return Function.prototype[Symbol.hasInstance].call(this, value);
        return value instanceof Error && BRAND in value;
      },
    });
  }

  /** Always "CodecError". */
  override readonly name = "CodecError";
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** In the input when reading, in the output when writing; 0 where no byte is at fault. */
  readonly offset: number;
  /** The field at fault, such as `points[2].x`; empty for the whole. */
  readonly path: string;
  /** The message without the path and the offset. */
  readonly reason: string;
  /** Every problem found, when the input was a text. */
  readonly diagnostics: readonly Diagnostic[];

  /** Makes an error, as your own conversions and rules may do. */
  constructor(code: ErrorCode, reason: string, { offset, path = "", cause, diagnostics = [] }: Details = {}) {
    const place = [shortened(path), offset === undefined ? "" : `at byte ${offset}`].filter(Boolean).join(" ");
    super(place ? `${place}: ${reason}` : reason, cause === undefined ? undefined : { cause });
    this.code = code;
    this.offset = offset ?? 0;
    this.path = path;
    this.reason = reason;
    this.diagnostics = diagnostics;
  }
}

/** A failure on its way up. Each enclosing node adds its key, so a run that succeeds builds no path. */
export class Fault {
  readonly code: ErrorCode;
  readonly offset: number;
  readonly reason: string;
  readonly keys: Key[] = [];
  /** The end of the path, where a function of the caller's has given one. */
  tail = "";

  constructor(code: ErrorCode, offset: number, reason: string) {
    this.code = code;
    this.offset = offset;
    this.reason = reason;
  }
}

/** Carries what the caller's own function threw past the code that would take it for ours. */
class CallbackError {
  readonly error: unknown;

  constructor(error: unknown) {
    this.error = error;
  }
}

/** Wraps a function of the caller's, so that `publish` hands on what it throws unchanged. */
export function guardCallback<A, R>(call: (argument: A) => R): (argument: A) => R {
  return (argument) => {
    try {
      return call(argument);
    } catch (error) {
      throw new CallbackError(error);
    }
  };
}

export function expected(code: ErrorCode, offset: number, wanted: string, found: string | number): Fault {
  return new Fault(code, offset, `expected ${wanted}, found ${found}`);
}

export function within(error: unknown, ...keys: Key[]): unknown {
  if (error instanceof Fault) error.keys.unshift(...keys);
  return error;
}

/** Told by its words, since a getter of the caller's may throw a RangeError too. */
export function isExhaustion(error: unknown): error is Error {
  const { name, message } = (error ?? {}) as Partial<Error>;
  const isOfKind = name === "RangeError" || name === "InternalError";
  return (
    isOfKind &&
    /call stack|too much recursion|allocation failed|out of memory|invalid (typed )?(array|string)( buffer)? length/i.test(
      String(message),
    )
  );
}

export function publish(error: unknown, offset?: number): unknown {
  if (error instanceof CallbackError) return error.error;
  if (error instanceof Fault) {
    return new CodecError(error.code, error.reason, {
      offset: error.offset,
      path: joinPaths(formatPath(error.keys), error.tail),
    });
  }
  // Raised limits can ask for more stack or a larger buffer than the runtime has.
  if (isExhaustion(error)) {
    return new CodecError("limit", `the runtime's own limit was reached (${error.message})`, { offset });
  }
  return error;
}

export const joinPaths = (outer: string, inner: string): string =>
  outer && /^[^[]/.test(inner) ? `${outer}.${inner}` : outer + inner;

export function formatPath(keys: readonly Key[]): string {
  let path = "";
  for (const key of keys) {
    if (typeof key === "number") path += `[${key}]`;
    else if (/^[\w$]+$/.test(key)) path += path ? `.${key}` : key;
    else path += `[${quote(key)}]`;
  }
  return path;
}

/** Quotes text so that it is safe to print: JSON leaves DEL and the C1 controls as they are. */
export function quote(text: string): string {
  return JSON.stringify(text).replace(/[\x7f-\x9f]/g, (c) => `\\u00${c.charCodeAt(0).toString(16)}`);
}

/** A name for a message: as it is, or in quotes if it holds a control character. */
export const nameInMessage = (name: string): string => (/[\0-\x1f\x7f-\x9f]/.test(name) ? quote(name) : name);

export function describe(value: unknown): string {
  if (typeof value === "string") return value.length > 40 ? `${quote(value.slice(0, 40))}...` : quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (value === undefined) return "nothing";
  if (Array.isArray(value)) return "an array";
  if (ArrayBuffer.isView(value))
    return isBytes(value) ? "bytes" : `a view (${typedArrayName(value) ?? "DataView"})`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : nouns}`;
}
