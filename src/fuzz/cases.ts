/** Test files, and the ways to choose changes to them. */

import { hex } from "../base/binary.ts";
import { CodecError, quote } from "../base/error.ts";
import type { Node } from "../engine/language/nodes.ts";
import type { Mutant, Mutation, Verdict } from "./mutation.ts";
import { pick, type Random } from "./random.ts";
import { constantsOf } from "./survey.ts";

export interface Case {
  /** A few words, for a file's name. */
  label: string;
  description: string;
  verdict: Verdict;
  bytes: Uint8Array;
  /** What it means, as JSON, unless it is damaged. */
  expected: unknown;
  /** What in it a reader could trip over. Findings are told apart by these. */
  traits: string[];
}

export function mutantLabel({ kind, path }: Pick<Mutant, "kind" | "path">): string {
  return `${kind} ${path}`.trim();
}

export const withoutIndexes = (path: string): string => path.replace(/\[\d+]/g, "");

/** Each change to each header field, and each other kind of change once for each field that is not an item. */
export function systematic(plan: readonly Mutation[]): Mutation[] {
  const key = ({ kind, path, isHeader, description }: Mutation): string =>
    `${kind} ${withoutIndexes(path)} ${isHeader && !path.includes("[") ? description : ""}`;
  return [
    ...new Map(
      plan.filter(({ isVariation }) => !isVariation).map((mutation) => [key(mutation), mutation]),
    ).values(),
  ];
}

/** Each kind is as likely, however many places it has. */
export function anyMutation(random: Random, plan: readonly Mutation[]): Mutation | undefined {
  const kind = pick(random, [...new Set(plan.map((mutation) => mutation.kind))]);
  return pick(
    random,
    plan.filter((mutation) => mutation.kind === kind),
  );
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
  const alike = plan.filter((other) => other.kind === kind && withoutIndexes(other.path) === withoutIndexes(path));
  const newValue = (text: string): string => text.slice(text.lastIndexOf(" to "));
  return (
    alike.find((other) => other.description === description) ??
    alike.find((other) => other.path === path && newValue(other.description) === newValue(description)) ??
    alike.find((other) => other.path === path) ??
    alike.at(-1)
  );
}

/** One of the user's own files. */
export interface Sample {
  name: string;
  bytes: Uint8Array;
}

export function decodeSample<T>({ name, bytes }: Sample, decode: (bytes: Uint8Array) => T): T {
  try {
    return decode(bytes);
  } catch (error) {
    throw error instanceof CodecError
      ? new CodecError(error.code, `the sample ${quote(name)} is not valid: ${error.message}`)
      : error;
  }
}

/** Eight hex digits that stand for some bytes, by FNV-1a. */
export function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}
