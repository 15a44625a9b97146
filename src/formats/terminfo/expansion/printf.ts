/** The `%[:][flags][width][.precision]` before a conversion letter. */
export interface Conversion {
  left: boolean;
  zero: boolean;
  space: boolean;
  alternate: boolean;
  width: number;
  precision: number | undefined;
  /** The offset of the letter. */
  end: number;
}

/** tparm drops a conversion's flags and width past this. */
const MAX_WIDTH = 10_000;

/** "-" is a flag only after ":", since `%-` subtracts. "+" is never one: tparm always adds. */
const FORM = /[#\d .]*(?::[-#\d .:]*)?/y;

export function readConversion(source: string, start: number): Conversion {
  FORM.lastIndex = start;
  const form = FORM.exec(source)?.[0] ?? "";
  const parts = /^([-# 0]*)([1-9]\d*)?(?:\.(\d*))?$/.exec(form.replaceAll(":", ""));
  const usable = parts && !(Number(parts[2]) > MAX_WIDTH || Number(parts[3]) > MAX_WIDTH);
  const [, flags = "", width = "0", precision] = usable ? parts : [];
  return {
    left: flags.includes("-"),
    zero: flags.includes("0"),
    space: flags.includes(" "),
    alternate: flags.includes("#"),
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    end: start + form.length,
  };
}

function pad(text: string, { left, width }: Conversion): string {
  return left ? text.padEnd(width) : text.padStart(width);
}

export function formatText(text: string, conversion: Conversion): string {
  return pad(text.slice(0, conversion.precision), conversion);
}

export function formatNumber(value: number, letter: string, conversion: Conversion): string {
  const { precision, alternate } = conversion;
  const magnitude = letter === "d" ? Math.abs(value) : value >>> 0;
  let digits =
    precision === 0 && value === 0 ? "" : magnitude.toString(letter === "d" ? 10 : letter === "o" ? 8 : 16);
  digits = (letter === "X" ? digits.toUpperCase() : digits).padStart(precision ?? 0, "0");
  let prefix = "";
  if (letter === "d") prefix = value < 0 ? "-" : conversion.space ? " " : "";
  else if (alternate && letter === "o") prefix = digits.startsWith("0") ? "" : "0";
  else if (alternate && value !== 0) prefix = `0${letter}`;
  if (conversion.zero && !conversion.left && precision === undefined) {
    digits = digits.padStart(conversion.width - prefix.length, "0");
  }
  return pad(prefix + digits, conversion);
}
