/** Finds the best that a terminal can do for a color. */

import { CodecError, describe } from "../../../base/error.ts";

const BASIC = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"] as const;

/** A name, an index into the 256-color palette, `"#rrggbb"`, or red, green and blue from 0 to 255. */
export type Color = (typeof BASIC)[number] | `bright-${(typeof BASIC)[number]}` | number | `#${string}` | Rgb;

export type Rgb = readonly [red: number, green: number, blue: number];

const isByte = (value: unknown): value is number =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 255;

/** An index, or red, green and blue. */
export function parseColor(color: Color): number | Rgb {
  if (isByte(color) || (Array.isArray(color) && color.length === 3 && color.every(isByte)))
    return color as number | Rgb;
  const text = typeof color === "string" ? color : "";
  if (/^#[\da-f]{6}$/i.test(text))
    return [1, 3, 5].map((at) => Number.parseInt(text.slice(at, at + 2), 16)) as unknown as Rgb;
  const index = [...BASIC, ...BASIC.map((name) => `bright-${name}`)].indexOf(text);
  if (index >= 0) return index;
  const wanted = `a color's name such as "red" or "bright-red", an index from 0 to 255, "#rrggbb" or [red, green, blue]`;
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

/** The index, among `count` colors, that is nearest to a color. */
export function nearestIndex(color: number | Rgb, count: 8 | 16 | 256): number {
  if (typeof color === "number" && color < Math.max(count, 16)) return color % count;
  const wanted = typeof color === "number" ? rgbOf(color) : color;
  const distance = (index: number): number =>
    rgbOf(index).reduce((sum, part, i) => sum + (part - wanted[i]) ** 2, 0);
  let best = count === 256 ? 16 : 0;
  for (let index = best + 1; index < count; index++) if (distance(index) < distance(best)) best = index;
  return best;
}

/** The parameter of `setaf` on a direct-color terminal, whose lowest `indexed` values stand for palette colors. */
export function directValue(color: number | Rgb, indexed: number): number {
  if (typeof color === "number" && color < indexed) return color;
  const [red, green, blue] = typeof color === "number" ? rgbOf(color) : color;
  const value = (red << 16) | (green << 8) | blue;
  // The least trace of green keeps a dark blue from being taken for an index.
  return value < indexed ? value + 0x100 : value;
}
