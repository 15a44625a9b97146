/** Files that pass a declared limit by one and are otherwise right, made by lengthening a string in them. */

import { concat } from "../base/binary.ts";
import { CodecError, formatPath, type Key } from "../base/error.ts";
import { isBytes } from "../base/typed-arrays.ts";
import type { CodecOptions, Span } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import type { Node } from "../engine/language/nodes.ts";
import type { Mutation } from "./mutation.ts";
import { nodesOf, unlimited } from "./survey.ts";

/** Larger limits would make files too large to be worth running. */
const LARGEST = 1 << 20;
/** How many strings to try from each end of the file. */
const CANDIDATES = 3;

function lengthened(value: unknown, [key, ...rest]: readonly Key[], by: number): unknown {
  // A path into what a conversion has replaced leads nowhere.
  if (key !== undefined && (typeof value !== "object" || value === null)) return value;
  if (key === undefined) {
    return isBytes(value) ? concat([value, new Uint8Array(by).fill(0x61)]) : `${value}${"a".repeat(by)}`;
  }
  const inner = lengthened(Reflect.get(value as object, key), rest, by);
  return Array.isArray(value) ? value.with(key as number, inner) : { ...(value as object), [key]: inner };
}

export function limitBreakers(
  schema: Node,
  options: CodecOptions,
): (bytes: Uint8Array, spans: readonly Span[]) => Mutation[] {
  const loose = codec(unlimited(schema), options);
  const sizes = new Set(nodesOf(schema, "limit").map((node) => node.bytes));

  return (bytes, spans) => {
    const isString = ({ role, value, node }: Span): boolean =>
      role === "value" && !node && (typeof value === "string" || isBytes(value));
    const strings = spans.filter(isString);

    function breaker(
      path: string,
      limit: number,
      after: number,
      measure: (bytes: Uint8Array) => number,
    ): Mutation[] {
      const apply = (): Uint8Array | undefined => {
        const later = strings.filter((span) => span.start >= after);
        const by = limit + 1 - measure(bytes);
        for (const { path: keys } of by > 0 ? [...later.slice(-CANDIDATES), ...later.slice(0, CANDIDATES)] : []) {
          try {
            const result = loose.encode(lengthened(loose.decode(bytes), keys, by));
            if (measure(result) === limit + 1) return result;
          } catch (error) {
            if (!(error instanceof CodecError)) throw error;
          }
        }
        return undefined;
      };
      const description = `${path || "the size"}: ${limit + 1}, where the limit is ${limit}`;
      return limit < LARGEST ? [{ kind: "limit-plus-one", path, description, isHeader: true, apply }] : [];
    }

    const ofCounts = spans.flatMap(({ role, node, path: keys, end }) => {
      if (role !== "count" || node?.kind !== "integer" || node.max === undefined) return [];
      const path = formatPath(keys);
      const isSame = (span: Span): boolean => span.role === "count" && formatPath(span.path) === path;
      return breaker(path, node.max, end, (file) => Number(loose.trace(file).spans.find(isSame)?.value));
    });
    return [...ofCounts, ...[...sizes].flatMap((size) => breaker("", size, 0, (file) => file.length))];
  };
}
