/** "tolerated": a reader may take it or refuse it. */
export type Verdict = "valid" | "tolerated" | "damaged";

export type MutationKind =
  | `count-${"plus-one" | "minus-one" | "zero" | "negative" | "huge"}`
  | `offset-${"at-end" | "past-end" | "negative"}`
  | `missing-${"terminator" | "pad"}`
  | "cut"
  | "swapped-magic"
  | "wrong-checksum"
  | "limit-plus-one"
  | "flipped-bit"
  | "bad-digit"
  | `count-${"overflow" | "all-overflow"}`
  | `all-offsets-${"at-end" | "past-end" | "far-past-end" | "negative" | "far-negative"}`
  | `all-unterminated${"" | "-shortened" | "-cut"}`
  | "several";

/** A file with one deliberate change. */
export interface Mutant {
  /** The changed file. */
  bytes: Uint8Array;
  /** The kind of change. */
  kind: MutationKind;
  /** The field that was changed. */
  path: string;
  /** The change and its place, in words. */
  description: string;
  /** What a reader should do with it. */
  verdict: Verdict;
}

/** A change that is not made until it is wanted. `apply` gives undefined if it turns out to be impossible. */
export interface Mutation extends Pick<Mutant, "kind" | "path" | "description"> {
  isHeader: boolean;
  /** One of several alike, which only random cases need try. */
  isVariation?: boolean;
  /** For several changes at once: each of them. */
  parts?: readonly Mutation[];
  apply(): Uint8Array | undefined;
}
