/** Changes to a valid file, found from its trace. */

import { concat, copy, hex, sameBytes } from "../base/binary.ts";
import { CodecError, formatPath } from "../base/error.ts";
import type { Codec, CodecOptions, Span } from "../engine/api.ts";
import { codec } from "../engine/codec.ts";
import { isBitNumber } from "../engine/language/bitwise.ts";
import { integerFormatOf } from "../engine/language/descriptors.ts";
import type { Node } from "../engine/language/nodes.ts";
import { likeOf } from "./cases.ts";
import { limitBreakers } from "./limits.ts";
import type { Mutant, Mutation, MutationKind, Verdict } from "./mutation.ts";
import { constantsOf } from "./survey.ts";
import { isSweep, stored, sweepsOf } from "./sweeps.ts";

function numberChanges({ role, value, node, extent }: Span, size: number): [MutationKind, number][] {
  const n = Number(value);
  const format = node && integerFormatOf(node);
  if (role === "offset") {
    const end = extent ?? size;
    return [
      ["offset-at-end", end],
      ["offset-past-end", end + 1],
      ["offset-negative", -3],
    ];
  }
  return [
    ["count-plus-one", n + 1],
    ["count-minus-one", n - 1],
    ["count-zero", 0],
    ["count-negative", -1],
    ["count-huge", format?.largest ?? format?.range[1] ?? n],
  ];
}

/** The size of the run of magics and counts that each such span is in. */
function headerSizes(spans: readonly Span[]): Map<Span, number> {
  const runs: Span[][] = [];
  for (const span of spans.filter(({ role }) => role === "magic" || role === "count")) {
    if (runs.at(-1)?.at(-1)?.end === span.start) runs[runs.length - 1].push(span);
    else runs.push([span]);
  }
  return new Map(runs.flatMap((run) => run.map((span) => [span, run[run.length - 1].end - run[0].start] as const)));
}

export class Mutator {
  private readonly format: Codec<unknown>;
  private readonly magics: Uint8Array[];
  private readonly breakers: ReturnType<typeof limitBreakers>;
  private readonly judge: ((bytes: Uint8Array) => Verdict) | undefined;

  constructor(schema: Node, judge?: (bytes: Uint8Array) => Verdict, options: CodecOptions = {}) {
    this.format = codec(schema, options);
    this.magics = [...new Map(constantsOf(schema).map((bytes) => [hex(bytes), bytes])).values()];
    this.breakers = limitBreakers(schema, options);
    this.judge = judge;
  }

  /** By default, a file is valid if it decodes and is what the encoder would write. */
  verdict(bytes: Uint8Array): Verdict {
    if (this.judge) return this.judge(bytes);
    let decoded = false;
    try {
      const value = this.format.decode(bytes);
      decoded = true;
      return sameBytes(this.format.encode(value), bytes) ? "valid" : "tolerated";
    } catch (error) {
      if (error instanceof CodecError) return decoded ? "tolerated" : "damaged";
      throw error;
    }
  }

  make({ kind, path, description, apply }: Mutation): Mutant | undefined {
    const bytes = apply();
    return bytes && { bytes, kind, path, description, verdict: this.verdict(bytes) };
  }

  /** Every change that applies to a valid file. Those to magics, counts and limits come first. */
  plan(bytes: Uint8Array): Mutation[] {
    const { spans, error } = this.format.trace(bytes);
    if (error) throw error;
    const cuts = new Set<number>();
    const headers = headerSizes(spans);
    const all = spans.flatMap((span) => {
      if (span.role === "group" || span.start === span.end) return [];
      const isNew = !cuts.has(span.start);
      cuts.add(span.start);
      return this.changes(bytes, span, isNew, headers.get(span) ?? 0);
    });
    all.push(...this.breakers(bytes, spans));
    return [...all.filter((each) => each.isHeader), ...all.filter((each) => !each.isHeader)];
  }

  /** The changes that reach many fields at once, and the counts that overflow. */
  sweeps(bytes: Uint8Array): Mutation[] {
    return sweepsOf(bytes, this.format.trace(bytes).spans).map((sweep) => ({
      ...sweep,
      // A number whose size varies may not fit its place, and is then left as it is.
      apply: () => [sweep.apply()].find((changed) => changed && !sameBytes(changed, bytes)),
    }));
  }

  /** The change in another file that is most like this one. */
  like(mutant: Mutant, bytes: Uint8Array): Mutation | undefined {
    return likeOf(mutant, isSweep(mutant.kind) ? this.sweeps(bytes) : this.plan(bytes));
  }

  private changes(bytes: Uint8Array, span: Span, withCut: boolean, header: number): Mutation[] {
    const { role, start, end } = span;
    const path = formatPath(span.path);
    const own = bytes.subarray(start, end);
    const changes: Mutation[] = [];
    const add = (kind: MutationKind, what: string, apply: () => Uint8Array): void => {
      const description = `${path || "the value"} at byte ${start}: ${what}`;
      changes.push({ kind, path, description, isHeader: role === "count" || role === "magic", apply });
    };
    const replace = (kind: MutationKind, what: string, by: Uint8Array | undefined): void => {
      if (by && !sameBytes(by, own))
        add(kind, what, () => concat([bytes.subarray(0, start), by, bytes.subarray(end)]));
    };

    if (role === "count" || role === "offset") {
      for (const [kind, to] of numberChanges(span, bytes.length))
        replace(kind, `${span.value} changed to ${to}`, stored(span, to));
    } else if (role === "magic") {
      const others = [
        ...this.magics.filter((magic) => magic.length === own.length),
        copy(own).reverse(),
        own.map((byte) => ~byte),
      ];
      for (const other of new Map(others.map((each) => [hex(each), each])).values()) {
        replace("swapped-magic", `${hex(own)} changed to ${hex(other)}`, other);
      }
    } else if (role === "terminator")
      replace(
        "missing-terminator",
        "the terminator overwritten",
        own.map((byte) => byte ^ 0x41),
      );
    else if (role === "pad") replace("missing-pad", "the pad left out", new Uint8Array(0));
    else if (role === "checksum")
      replace("wrong-checksum", "one bit of the checksum flipped", own.with(0, own[0] ^ 1));
    // Added to the header's size, such a count of bytes, shorts or words comes to 0, and passes a careless check.
    for (const size of role === "count" ? new Set([header, header / 2, header / 4, 2]) : []) {
      if (size < 2 || !Number.isInteger(size)) continue;
      const { length } = changes;
      replace("count-negative", `${span.value} changed to ${-size}`, stored(span, -size));
      if (changes.length > length) changes[length].isVariation = size !== header;
    }
    const kind = span.node?.kind;
    if (kind === "digits") replace("bad-digit", "a digit changed to ?", own.with(0, 0x3f));
    for (
      let bit = 0;
      (kind === "bits" || kind === "flags" || isBitNumber(span.node)) && bit < 8 * own.length;
      bit++
    ) {
      replace("flipped-bit", `bit ${bit} flipped`, own.with(bit >> 3, own[bit >> 3] ^ (0x80 >> (bit & 7))));
    }
    if (withCut) add("cut", "the file cut off here", () => copy(bytes, 0, start));
    return changes;
  }
}
