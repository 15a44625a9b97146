/** Changes for readers that look at only a few items of a list, and for sums and products that overflow. */

import { concat, copy } from "../base/binary.ts";
import { formatPath } from "../base/error.ts";
import type { Span } from "../engine/api.ts";
import { isBitNumber } from "../engine/language/bitwise.ts";
import { integerFormatOf } from "../engine/language/descriptors.ts";
import { tailOf } from "../engine/language/length.ts";
import { anyMutation, withoutIndexes } from "./cases.ts";
import type { Mutation, MutationKind } from "./mutation.ts";
import type { Random } from "./random.ts";

/** The bytes of the same field with another number in it. A terminator is a span of its own. */
export function stored({ node }: Span, value: number): Uint8Array | undefined {
  if (isBitNumber(node)) return undefined;
  const bytes = node && integerFormatOf(node)?.bytes(value);
  return node && "length" in node ? bytes?.subarray(0, bytes.length - tailOf(node.length).length) : bytes;
}

/** Whether a kind of change, or a trait that starts with one, comes from this file. */
export const isSweep = (kind: string): boolean => /^(all-|count-(all-)?overflow|several)/.test(kind);

/** A copy with a new number in each span, where that takes as many bytes as the old one. */
function withNumbers(bytes: Uint8Array, spans: readonly Span[], numberFor: (span: Span) => number): Uint8Array {
  const result = copy(bytes);
  for (const span of spans) {
    const own = stored(span, numberFor(span));
    if (own?.length === span.end - span.start) result.set(own, span.start);
  }
  return result;
}

/** The sign bit of a span's number, as far as a double can count. */
const halfOf = ({ start, end }: Span): number => 2 ** (8 * Math.min(end - start, 6) - 1);

const mutation = (kind: MutationKind, path: string, what: string, apply: Mutation["apply"]): Mutation => ({
  kind,
  path,
  description: `${path}: ${what}`,
  isHeader: true,
  apply,
});

/** Each kind of damage, done to all the offsets of one list. */
function offsetSweeps(bytes: Uint8Array, spans: readonly Span[], offsets: readonly Span[]): Mutation[] {
  const [first] = offsets;
  const path = offsets.length === 1 ? formatPath(first.path) : withoutIndexes(formatPath(first.path));
  const [size, half] = [first.extent ?? bytes.length, halfOf(first)];
  const all = (number: number): Uint8Array => withNumbers(bytes, offsets, () => number);
  const numbers = {
    "at-end": size,
    "past-end": size + 1,
    "far-past-end": half - 1,
    negative: -3,
    "far-negative": -half,
  };
  const sweeps = Object.entries(numbers).map(([name, number]) =>
    mutation(`all-offsets-${name as keyof typeof numbers}`, path, `every offset changed to ${number}`, () =>
      all(number),
    ),
  );

  // Only a table says what its offsets count from. Its last byte ends its last string.
  const table = formatPath(first.path.slice(0, -2));
  const isInTable = (span: Span): boolean => formatPath(span.path.slice(0, -2)) === table;
  const end = spans
    .filter((span) => span.role === "terminator" && span.start > first.start && isInTable(span))
    .at(-1)?.end;
  if (first.extent === undefined || end === undefined || size < 2) return sweeps;
  const largest = Math.max(...spans.filter(isInTable).map(({ extent }) => extent ?? 0));
  const sizes = spans
    .filter(({ role, start, value }) => role === "count" && start < first.start && value === largest)
    .slice(-1);
  const toLast = (): Uint8Array => all(size - 2);
  const without = (file: Uint8Array): Uint8Array => concat([file.subarray(0, end - 1), file.subarray(end)]);
  const last = "every offset leads to the last string, whose terminator is";
  return [
    ...sweeps,
    mutation("all-unterminated", path, `${last} overwritten`, () => toLast().fill(0x41, end - 1, end)),
    mutation("all-unterminated-shortened", path, `${last} left out of the table and its size`, () =>
      without(withNumbers(toLast(), sizes, () => largest - 1)),
    ),
    mutation("all-unterminated-cut", path, `${last} left out, though the size counts it`, () => without(toLast())),
  ];
}

/** Counts that change their sign, or wrap round to their true size, when they are doubled, quadrupled or summed. */
function overflows(bytes: Uint8Array, counts: readonly Span[]): Mutation[] {
  const ways: [string, (span: Span) => number][] = [
    ["is negative when doubled", (span) => (5 / 8) * halfOf(span) + Number(span.value)],
    ["is its own size when doubled", (span) => halfOf(span) + Number(span.value)],
    ["is its own size when quadrupled", (span) => halfOf(span) / 2 + Number(span.value)],
  ];
  const changed = (kind: MutationKind, path: string, spans: readonly Span[]): Mutation[] =>
    ways.map(([what, numberFor]) =>
      mutation(kind, path, `changed to a number that ${what}`, () => withNumbers(bytes, spans, numberFor)),
    );
  return [
    ...counts.flatMap((span) => changed("count-overflow", formatPath(span.path), [span])),
    ...(counts.length > 1 ? changed("count-all-overflow", "every count", counts) : []),
  ];
}

export function sweepsOf(bytes: Uint8Array, spans: readonly Span[]): Mutation[] {
  const [lists, counts] = [new Map<string, Span[]>(), new Map<string, Span>()];
  for (const span of spans) {
    if (span.role !== "offset" && span.role !== "count") continue;
    const field = withoutIndexes(formatPath(span.path));
    if (span.role === "count" && span.end > span.start && !counts.has(field)) counts.set(field, span);
    // An absent item stays absent, so that shrinking a file also finds the item that matters.
    if (span.role === "offset" && ["number", "bigint"].includes(typeof span.value))
      (lists.get(field) ?? lists.set(field, []).get(field))?.push(span);
  }
  return [
    ...[...lists.values()].flatMap((offsets) => offsetSweeps(bytes, spans, offsets)),
    ...overflows(bytes, [...counts.values()]),
  ];
}

/** Several changes to one file. Those that keep its size are laid over one another, and a cut comes last. */
export function together(bytes: Uint8Array, parts: readonly Mutation[]): Mutation {
  if (parts.length === 1) return parts[0];
  function apply(): Uint8Array {
    const result = copy(bytes);
    let { length } = bytes;
    for (const { kind, apply: applyOne } of parts) {
      const own = applyOne() ?? bytes;
      if (kind === "cut") length = Math.min(length, own.length);
      if (own.length === bytes.length)
        for (let i = 0; i < own.length; i++) if (own[i] !== bytes[i]) result[i] = own[i];
    }
    return copy(result, 0, length);
  }
  return {
    kind: "several",
    path: "",
    description: parts.map(({ description }) => description).join("; "),
    isHeader: false,
    apply,
    parts,
  };
}

export function anyFew(random: Random, bytes: Uint8Array, plan: readonly Mutation[]): Mutation | undefined {
  const fitting = plan.filter(({ kind }) => kind !== "missing-pad" && kind !== "limit-plus-one");
  const parts = Array.from({ length: random.nextInt(2, 3) }, () => anyMutation(random, fitting) ?? []).flat();
  return parts.length > 0 ? together(bytes, parts) : undefined;
}

/** The same changes, with one of them left out. */
export const fewer = (bytes: Uint8Array, { parts = [] }: Mutation): Mutation[] =>
  parts.map((_part, i) => together(bytes, parts.toSpliced(i, 1)));
