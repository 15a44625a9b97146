/** Rebuilds a schema from another library's nodes. The engine's own reader and writer play no part. */

import { sameBytes } from "../base/binary.ts";
import { codec } from "../engine/codec.ts";
import { bothOrders } from "../engine/language/either-order.ts";
import { BYTE, isInBytes } from "../engine/language/length.ts";
import { constantBytes } from "../engine/language/markers.ts";
import type { Node, NodeOf } from "../engine/language/nodes.ts";
import { Scope } from "../engine/language/scope.ts";
import type { Backend, Translated } from "./backend.ts";
import { textOrBytes, withLength } from "./lengths.ts";
import { coded, number } from "./numbers.ts";
import { type Place, refuse, Session } from "./session.ts";
import { stringTable } from "./string-table.ts";
import { alternatives, struct, union } from "./struct.ts";
import { untranslatable } from "./untranslatable.ts";

class Translator<T> {
  readonly session: Session<T>;
  private readonly backend: Backend<T>;

  constructor(backend: Backend<T>) {
    this.backend = backend;
    this.session = new Session(backend);
  }

  readonly translate = (node: Node, place: Place): Translated<T> => {
    const { session, translate } = this;
    const lacking = untranslatable(node);
    if (lacking) session.unsupported(lacking, place);
    const inside = (type: Node): Translated<T> => translate(type, { ...place, scope: new Scope(place.scope) });
    switch (node.kind) {
      case "integer":
      case "bigInteger":
      case "float":
        return number(node, session, place);
      case "enumeration":
      case "sentinels":
      case "flags":
      case "bits":
        return coded(node, session, place);
      case "constant":
        return this.filler(() => constantBytes(node) as Uint8Array);
      case "align":
        return this.filler(
          () => new Uint8Array((node.to - ((session.at.offset - session.origin) % node.to)) % node.to),
        );
      case "announce":
        return this.filler(() => new Uint8Array(0));
      case "bytes":
      case "text":
        return textOrBytes(node, session, place);
      case "array":
        return this.array(node, inside(node.item), place);
      case "struct":
        return struct(node, session, place, translate);
      case "union":
        return union(node, session, place, translate);
      case "eitherOrder":
        return union(bothOrders(node), session, place, translate);
      case "when": {
        const { evaluate } = session.formula(node.test, place);
        const options = (node.otherwise ? [node.type, node.otherwise] : [node.type]).map(inside);
        const { type, lowerAs } = alternatives(session, options, () => (evaluate() ? 0 : 1));
        return { type, lower: (value) => lowerAs(evaluate() ? 0 : 1, value) };
      }
      case "optional": {
        const { type, lowerAs } = alternatives(session, [inside(node.type)], () => (session.left > 0 ? 0 : 1));
        return { type, lower: (value) => lowerAs(value === undefined ? 1 : 0, value) };
      }
      case "region":
        return this.region(node, inside(node.type), place);
      case "limit":
        return this.enclosed(inside(node.type), undefined, undefined, node.bytes);
      case "stringTable":
        return stringTable(node, session, place);
      default:
        return session.unsupported(node.kind, place);
    }
  };

  /** Bytes that hold no value, and must be as `wanted` gives them. */
  private filler(wanted: () => Uint8Array): Translated<T> {
    const { backend, session } = this;
    const check = (bytes: Uint8Array): void =>
      void (sameBytes(bytes, wanted()) || refuse(`the bytes ${wanted()}`, `${bytes}`));
    return {
      type: session.only(1, [
        session.probe(),
        backend.map(
          backend.buffer(() => wanted().length),
          check,
        ),
      ]),
      lower() {
        const bytes = wanted();
        session.at.offset += bytes.length;
        return [undefined, bytes];
      },
    };
  }

  private array({ length }: NodeOf<"array">, item: Translated<T>, place: Place): Translated<T> {
    const { backend, session } = this;
    if ("terminator" in length) return session.unsupported("an array with a terminator", place);
    const unit = "rest" in length || isInBytes(length) ? "bytes" : "items";
    const content = (count: () => number): Translated<T> => {
      const items = {
        type: backend.array(item.type, count, unit),
        lower: (values: never[]) => values.map(item.lower),
      };
      return "rest" in length || unit === "items" ? items : this.enclosed(items, count);
    };
    return withLength(length, BYTE, session, place, content, (values: unknown[], size) =>
      unit === "items" ? values.length : size,
    );
  }

  private region({ length, padded }: NodeOf<"region">, inner: Translated<T>, place: Place): Translated<T> {
    const known = padded && "count" in length ? this.session.formula(length.count, place).evaluate : undefined;
    return withLength(
      length,
      BYTE,
      this.session,
      place,
      (size) => this.enclosed(inner, size, known),
      (_value, size) => size,
    );
  }

  /** Starts a new origin. With `size`, it is a region, which `padTo` says how to fill on encode. */
  enclosed(
    inner: Translated<T>,
    size?: () => number,
    padTo?: () => number,
    limit = Number.POSITIVE_INFINITY,
  ): Translated<T> {
    const { backend, session } = this;
    let outer = [0, 0];
    let unread = 0;
    const enter = (regionSize?: number): void => {
      outer = [session.origin, session.end];
      session.origin = session.at.offset;
      if (regionSize !== undefined) session.end = session.origin + regionSize;
    };
    const leave = (): void => {
      const used = session.at.offset - session.origin;
      unread = size ? session.end - session.at.offset : 0;
      if (used > limit || unread < 0) refuse(`at most ${Math.min(limit, used + unread)} bytes`, used);
      [session.origin, session.end] = outer;
    };
    return {
      type: session.only(1, [
        session.probe(() => enter(size?.())),
        inner.type,
        session.probe(leave),
        backend.buffer(() => unread),
      ]),
      lower(value) {
        enter(Number.POSITIVE_INFINITY);
        const lowered = inner.lower(value);
        const padding = new Uint8Array(Math.max(0, session.origin + (padTo?.() || 0) - session.at.offset));
        session.at.offset += padding.length;
        leave();
        return [undefined, lowered, undefined, padding];
      },
    };
  }
}

export function translate<T>(schema: Node, backend: Backend<T>): Translated<T> {
  // A function that the schema names is to be called untranslatable, not missing, so any name finds one here.
  const anything = Object.assign(() => 0, { decode: () => 0, encode: () => 0 });
  codec(schema, {
    functions: new Proxy({}, { get: () => anything, getOwnPropertyDescriptor: () => ({ configurable: true }) }),
  });
  const translator = new Translator(backend);
  const { session } = translator;
  const root = translator.translate(schema, { keys: [], scope: new Scope() });

  const reset = (): void => {
    session.origin = session.at.offset;
    session.end = Number.POSITIVE_INFINITY;
  };
  // binary-parser gives a short buffer, and restructure a short array, where the input ends too soon.
  let available = 0;
  const start = session.probe(() => {
    reset();
    available = session.at.ahead.length;
  });
  const finish = session.probe(() => {
    if (session.at.offset - session.origin > available)
      refuse(`${session.at.offset - session.origin} bytes`, available);
  });
  return {
    type: session.only(1, [start, root.type, finish]),
    lower(value) {
      reset();
      return [undefined, root.lower(value), undefined];
    },
  };
}
