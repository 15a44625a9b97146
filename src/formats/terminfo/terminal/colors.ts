/** Finds the best that a terminal can do for a color. */

import { CodecError, describe } from "../../../base/error.ts";

const BASIC = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"] as const;

/** A name, an index into the 256-color palette, `"#rrggbb"` or `"#rgb"`, or red, green and blue from 0 to 255. */
export type Color = (typeof BASIC)[number] | `bright-${(typeof BASIC)[number]}` | number | `#${string}` | Rgb;

export type Rgb = readonly [red: number, green: number, blue: number];

const isByte = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 255;

/** An index, or red, green and blue. */
export function parseColor(color: Color): number | Rgb {
  if (isByte(color) || (Array.isArray(color) && color.length === 3 && color.every(isByte)))
    return color as number | Rgb;
  const text = typeof color === "string" ? color : "";
  if (/^#[\da-f]{3}$/i.test(text)) return parseColor(text.replace(/\w/g, "$&$&") as Color);
  if (/^#[\da-f]{6}$/i.test(text))
    return [1, 3, 5].map((at) => Number.parseInt(text.slice(at, at + 2), 16)) as unknown as Rgb;
  const index = [...BASIC, ...BASIC.map((name) => `bright-${name}`)].indexOf(text);
  if (index >= 0) return index;
  const wanted = `a color's name such as "red" or "bright-red", an index from 0 to 255, "#rrggbb", "#rgb" or [red, green, blue]`;
  throw new CodecError("bad-argument", `expected ${wanted}, found ${describe(color)}`);
}

/** xterm's palette. A user may have changed the first 16. */
export function rgbOf(index: number): Rgb {
  if (index === 7 || index === 8) return index === 7 ? [229, 229, 229] : [127, 127, 127];
  if (index < 16) return [1, 2, 4].map((bit) => (index & bit ? (index < 8 ? 205 : 255) : 0)) as unknown as Rgb;
  if (index >= 232) return Array(3).fill(8 + 10 * (index - 232)) as unknown as Rgb;
  const levels = [36, 6, 1].map((weight) => Math.floor((index - 16) / weight) % 6);
  return levels.map((level) => level && 55 + 40 * level) as unknown as Rgb;
}

/** The levels of the cube of 64 colors, and of the 8 greys, that follow the first 16 of 88 colors. */
const [CUBE_88, GREYS_88] = [
  [0, 139, 205, 255],
  [46, 92, 115, 139, 162, 185, 208, 231],
];

function rgbAmong88(index: number): Rgb {
  const levels =
    index < 80
      ? [16, 4, 1].map((weight) => CUBE_88[Math.floor((index - 16) / weight) % 4])
      : Array(3).fill(GREYS_88[index - 80]);
  return levels as unknown as Rgb;
}

/** A color whose parts are no further apart than this is a grey. */
const GREY_SPREAD = 48;

/** The index, among `count` colors, that is nearest to a color. */
export function nearestIndex(color: number | Rgb, count: 8 | 16 | 88 | 256): number {
  // Bright black is meant to be seen on black.
  if (color === 8 && count === 8) return 7;
  if (typeof color === "number" && (color < 16 || count === 256)) return color % count;
  const wanted = typeof color === "number" ? rgbOf(color) : color;
  const [least, most] = [Math.min(...wanted), Math.max(...wanted)];
  const greys = count === 8 ? [0, 7] : [0, 7, 8, 15];
  const all = Array.from({ length: count }, (_, index) => index);
  // By distance alone, a middle grey is nearer to yellow than to black or white.
  const candidates = count > 16 ? all.slice(16) : most - least <= GREY_SPREAD ? greys : all;
  const distance = (index: number): number =>
    (count === 88 ? rgbAmong88 : rgbOf)(index).reduce((sum, part, i) => sum + (part - wanted[i]) ** 2, 0);
  return candidates.reduce((best, index) => (distance(index) < distance(best) ? index : best));
}

/** The parameter of `setaf` on a direct-color terminal, whose lowest `indexed` values stand for palette colors. */
export function directValue(color: number | Rgb, indexed: number): number {
  if (typeof color === "number" && color < indexed) return color;
  const [red, green, blue] = typeof color === "number" ? rgbOf(color) : color;
  const value = (red << 16) | (green << 8) | blue;
  // The least trace of green keeps a dark blue from being taken for an index.
  return value < indexed ? value + 0x100 : value;
}
