import { copy } from "../../../base/binary.ts";
import { CodecError, Fault, guardCallback } from "../../../base/error.ts";
import { getOwn } from "../../../base/objects.ts";
import type { Reader } from "../../io/reader.ts";
import { MORE, NONE, WAIT } from "../../io/reader.ts";
import type { Search } from "../../io/search.ts";
import type { Writer } from "../../io/writer.ts";
import type { Functions } from "../../language/convert.ts";
import type { ReconcileSchema, Rules } from "../../language/reconcile.ts";
import type { Context } from "../prepare/context.ts";
import { conversion } from "../prepare/functions.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";

/** How many bytes `identify` is shown. */
const HEAD_SIZE = 16;

/** Runs a rule. Its `CodecError` becomes a fault of this node, and so gets the rest of its path. */
function applied<T>(offset: number, rule: () => T): T {
  const outcome = guardCallback(() => {
    try {
      return { value: rule() };
    } catch (error) {
      if (error instanceof CodecError) return { error };
      throw error;
    }
  })(undefined);
  if (!outcome.error) return outcome.value;
  const { code, reason, path } = outcome.error;
  throw Object.assign(new Fault(code, offset + outcome.error.offset, reason), { tail: path });
}

const headAt = ({ bytes, base, filled }: Reader, start: number): Uint8Array =>
  copy(bytes, start - base, Math.min(filled, start - base + HEAD_SIZE));

function explained(error: unknown, rules: Rules, head: Uint8Array, start: number): unknown {
  const found = error instanceof Fault && applied(start, () => rules.identify?.(head));
  return found ? new Fault("unsupported", start, `this is ${found}, which is not supported`) : error;
}

/** The functions as `open` and `encodeStream` see them. */
export function forStreams(functions: Functions = {}): Functions {
  const reduced = (each: Functions[string]): Functions[string] =>
    (each as Rules | undefined)?.wholeOnly
      ? { identify: (head: Uint8Array) => (each as Rules).identify?.(head) }
      : each;
  return Object.fromEntries(Object.entries(functions).map(([name, each]) => [name, reduced(each)]));
}

/** In the log of decisions: a value whose bytes the rules have made, so that the steps cannot read them back. */
class Written {
  readonly value: unknown;
  readonly size: number;

  constructor(value: unknown, size: number) {
    this.value = value;
    this.size = size;
  }
}

export function onlyIdentifies(name: string, { job }: Context): boolean {
  const rules = getOwn(job.functions ?? {}, name) as Partial<Rules> | undefined;
  return typeof rules?.identify === "function" && !rules.decode && !rules.encode;
}

function identifying(inner: Step, rules: Rules): Step {
  return around(inner, {
    read(reader) {
      if (reader.log) return inner.read(reader);
      const { frames, offset } = reader;
      if (frames.length === 0 && reader.upTo(HEAD_SIZE) === WAIT) return MORE;
      const [head, start] = (frames.pop() ?? [headAt(reader, offset), offset]) as [Uint8Array, number];
      try {
        const value = inner.read(reader);
        if (value === MORE) frames.push([head, start]);
        return value;
      } catch (error) {
        throw explained(error, rules, head, start);
      }
    },
  });
}

export function reconcileStep({ type, name }: ReconcileSchema, context: Context): Step {
  // This refuses a name that has no pair of functions.
  if (!onlyIdentifies(name, context)) conversion(name, context, true);
  const rules = context.job.functions?.[name] as Rules;
  const inside = Object.assign(context.child(), { tag: context.tag, lazy: false });
  const inner = inside.buildValue(type);
  const register = context.register();

  if (onlyIdentifies(name, context)) return identifying(inner, rules);

  /** A search meets the same value in each attempt, and a rule that encodes may run a whole search of its own. */
  const refusals = new WeakMap<Search, Map<unknown, CodecError>>();

  function rule({ search }: Writer, value: unknown): unknown {
    const earlier = search && refusals.get(search)?.get(value);
    if (earlier) throw earlier;
    try {
      return rules.encode(value as never);
    } catch (error) {
      if (search && error instanceof CodecError)
        refusals.set(search, (refusals.get(search) ?? new Map()).set(value, error));
      throw error;
    }
  }

  /** A value of the wrong shape makes a rule trip. The schema can say better what is wrong with it. */
  function reconciled(writer: Writer, value: unknown): unknown {
    try {
      return applied(writer.offset, () => rule(writer, value));
    } catch (error) {
      if (!(error instanceof Fault)) inner.write(writer, value);
      throw error;
    }
  }

  return around(inner, {
    read(reader) {
      const logged = reader.log?.values.get(reader.decision);
      if (logged instanceof Written) {
        if (!reader.has(logged.size)) return MORE;
        reader.pos += logged.size;
        return logged.value;
      }
      const [start, hold] =
        reader.frames.length > 0 ? (reader.frames.pop() as number[]) : [reader.offset, reader.hold];
      if (reader.hold === NONE) reader.hold = start;
      let value: unknown;
      try {
        value = inner.read(reader);
      } catch (error) {
        throw reader.log ? error : explained(error, rules, headAt(reader, start), start);
      }
      if (value === MORE) {
        reader.frames.push([start, hold]);
        return MORE;
      }
      reader.hold = hold;
      if (reader.log) return reader.log.values.get(reader.decision);
      const bytes = reader.bytes.subarray(start - reader.base, reader.pos);
      return applied(start, () => rules.decode(value as never, bytes)) ?? value;
    },
    write(writer, value) {
      const updated = reconciled(writer, value);
      // A later expression must see what is written, as it will in the decoder.
      writer.registers[register] = updated;
      const bytes = rules.write && applied(writer.offset, () => rules.write?.(updated as never));
      writer.log?.values.set(writer.decision, bytes ? new Written(updated, bytes.length) : updated);
      if (bytes) writer.put(bytes);
      else writer.writeWhole(inner, updated);
      return false;
    },
  });
}
