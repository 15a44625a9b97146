/** The sequence of test files for a schema. */

import { hex } from "../base/binary.ts";
import { toJson } from "../base/json.ts";
import { codec } from "../engine/codec.ts";
import type { CodecOptions } from "../engine/interpreted.ts";
import type { Node } from "../engine/language/nodes.ts";
import type { Mutant, Mutation, Verdict } from "./mutation.ts";
import { Mutator } from "./mutators.ts";
import { oneIn, pick, type Random, seeded } from "./random.ts";
import { constantsOf } from "./survey.ts";
import { valueSampler } from "./values.ts";

export interface Case {
  /** A few words, for a file's name. */
  label: string;
  description: string;
  verdict: Verdict;
  bytes: Uint8Array;
  /** What it means, as JSON, unless it is damaged. */
  expected: unknown;
}

export function mutantLabel({ kind, path }: Pick<Mutant, "kind" | "path">): string {
  return `${kind} ${path}`.trim();
}

/** Each change to each header field, and each other kind of change once for each field that is not an item. */
export function systematic(plan: readonly Mutation[]): Mutation[] {
  const key = ({ kind, path, isHeader, description }: Mutation): string =>
    `${kind} ${path.replace(/\[\d+]/g, "")} ${isHeader && !path.includes("[") ? description : ""}`;
  return [...new Map(plan.map((mutation) => [key(mutation), mutation])).values()];
}

/** Each kind is as likely, however many places it has. */
export function anyMutation(random: Random, plan: readonly Mutation[]): Mutation | undefined {
  const kind = pick(random, [...new Set(plan.map((mutation) => mutation.kind))]);
  return pick(
    random,
    plan.filter((mutation) => mutation.kind === kind),
  );
}

const FIRST_VALUES = 10;

/** Never ends: valid values, then systematic changes to the richest of them, then both at random. */
export function* schemaCases(schema: Node, seed: number, options: CodecOptions = {}): Generator<Case> {
  const random = seeded(seed);
  const { decode } = codec(schema, options);
  const values = valueSampler(schema, options);
  const mutator = new Mutator(schema, undefined, options);
  const valid = (): Case => {
    const { bytes, value } = values.sample(random);
    return { label: "value", description: "a generated value", verdict: "valid", bytes, expected: toJson(value) };
  };
  function* mutated(mutation: Mutation | undefined): Generator<Case> {
    const mutant = mutation && mutator.make(mutation);
    if (!mutant) return;
    const expected = mutant.verdict === "damaged" ? undefined : toJson(decode(mutant.bytes));
    yield { ...mutant, label: mutantLabel(mutant), expected };
  }

  const first = Array.from({ length: FIRST_VALUES }, valid);
  yield* first;
  const plans = first.map(({ bytes }) => systematic(mutator.plan(bytes)));
  for (const mutation of plans.sort((a, b) => b.length - a.length)[0]) yield* mutated(mutation);
  for (;;) {
    const next = valid();
    if (oneIn(random, 2)) yield next;
    else yield* mutated(anyMutation(random, mutator.plan(next.bytes)));
  }
}

/** AFL++ takes no longer token. */
const MAX_TOKEN = 128;

/** A dictionary for AFL++ and libFuzzer: the schema's constants, the edges of integers, and `words`. */
export function dictionary(schema: Node, words: readonly Uint8Array[] = []): string {
  const edges = [
    "00 00",
    "ff ff",
    "fe ff",
    "ff fe",
    "ff 7f",
    "7f ff",
    "00 80",
    "80 00",
    "ff ff ff ff",
    "ff ff ff 7f",
  ];
  const tokens = [...constantsOf(schema), ...words].map((bytes) => hex(bytes.subarray(0, MAX_TOKEN)));
  return [...new Set([...tokens, ...edges])]
    .map((token, i) => `token_${i}="\\x${token.replaceAll(" ", "\\x")}"\n`)
    .join("");
}

/** The same change in another file's plan: at the same place if it has that, else at another item. */
export function likeOf(
  { kind, path, description }: Omit<Mutation, "isHeader" | "apply">,
  plan: readonly Mutation[],
) {
  const field = (text: string): string => text.replace(/\[\d+]/g, "");
  const alike = plan.filter((other) => other.kind === kind && field(other.path) === field(path));
  return (
    alike.find((other) => other.description === description) ??
    alike.find((other) => other.path === path) ??
    alike.at(-1)
  );
}
