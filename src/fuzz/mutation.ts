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
  | "bad-digit";

export interface Mutant {
  bytes: Uint8Array;
  kind: MutationKind;
  /** The field that was changed. */
  path: string;
  description: string;
  verdict: Verdict;
}

/** A change that is not made until it is wanted. `apply` gives undefined if it turns out to be impossible. */
export interface Mutation extends Pick<Mutant, "kind" | "path" | "description"> {
  isHeader: boolean;
  /** One of several alike, which only random cases need try. */
  isVariation?: boolean;
  apply(): Uint8Array | undefined;
}
