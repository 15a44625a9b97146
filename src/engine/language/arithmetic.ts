/** Each operator twice: exactly, on fractions of bigints, and quickly, on safe integers. */

/** The denominator is above 0. */
export type Ratio = readonly [numerator: bigint, denominator: bigint];

interface Arithmetic {
  /** Anything but a safe integer means that `exact` must decide. */
  quick(a: number, b: number): number;
  /** Undefined where there is no answer. */
  exact(a: Ratio, b: Ratio): Ratio | undefined;
}

const { NaN: UNSURE } = Number;
const MAX_SHIFT = 1024n;

function quotient([a, b]: Ratio, [c, d]: Ratio): Ratio | undefined {
  if (c === 0n) return undefined;
  return c > 0n ? [a * d, b * c] : [-a * d, -b * c];
}

const floor = ([a, b]: Ratio): Ratio => [a / b - (a % b < 0n ? 1n : 0n), 1n];

function comparison(holds: (a: number | bigint, b: number | bigint) => boolean): Arithmetic {
  return { quick: (a, b) => (holds(a, b) ? 1 : 0), exact: ([a, b], [c, d]) => [holds(a * d, c * b) ? 1n : 0n, 1n] };
}

/** A fraction has no bits, so it is cut to an integer first. */
function bitwise(quick: Arithmetic["quick"], exact: (a: bigint, b: bigint) => bigint | undefined): Arithmetic {
  return {
    quick,
    exact([a, b], [c, d]) {
      const result = exact(a / b, c / d);
      return result === undefined ? undefined : [result, 1n];
    },
  };
}

const isWord = (a: number): boolean => a >>> 0 === a;
const scale = (by: number): number => (by >= 0 && by < 53 ? 2 ** by : UNSURE);
const isShift = (by: bigint): boolean => by >= 0n && by <= MAX_SHIFT;

export const ARITHMETIC = {
  "+": { quick: (a, b) => a + b, exact: ([a, b], [c, d]) => [a * d + c * b, b * d] },
  "-": { quick: (a, b) => a - b, exact: ([a, b], [c, d]) => [a * d - c * b, b * d] },
  "*": { quick: (a, b) => a * b + 0, exact: ([a, b], [c, d]) => [a * c, b * d] },
  "/": { quick: (a, b) => (a % b === 0 ? a / b + 0 : UNSURE), exact: quotient },
  "//": {
    quick: (a, b) => (a >= 0 && b > 0 ? (a - (a % b)) / b : UNSURE),
    exact: (a, b) => (b[0] === 0n ? undefined : floor(quotient(a, b) as Ratio)),
  },
  "%": {
    quick: (a, b) => (a % b) + 0,
    exact: ([a, b], [c, d]) => (c === 0n ? undefined : [(a * d) % (c * b), b * d]),
  },
  "&": bitwise(
    (a, b) => (isWord(a) && isWord(b) ? (a & b) >>> 0 : UNSURE),
    (a, b) => a & b,
  ),
  "|": bitwise(
    (a, b) => (isWord(a) && isWord(b) ? (a | b) >>> 0 : UNSURE),
    (a, b) => a | b,
  ),
  "<<": bitwise(
    (a, b) => a * scale(b),
    (a, b) => (isShift(b) ? a << b : undefined),
  ),
  ">>": bitwise(
    (a, b) => Math.floor(a / scale(b)),
    (a, b) => (b >= 0n ? a >> b : undefined),
  ),
  "==": comparison((a, b) => a === b),
  "!=": comparison((a, b) => a !== b),
  "<": comparison((a, b) => a < b),
  "<=": comparison((a, b) => a <= b),
  ">": comparison((a, b) => a > b),
  ">=": comparison((a, b) => a >= b),
} satisfies Record<string, Arithmetic>;
