/** Reads a terminal's reports of the mouse. */

import { type Meaning, meaning } from "./key-names.ts";

/** What a mouse report says. */
export interface MouseReport {
  /** The button. It is "none" for a move with no button held, and for a release in the old form, which does not say. */
  button: "left" | "middle" | "right" | "none" | `wheel-${"up" | "down" | "left" | "right"}` | `button-${number}`;
  /** What happened. A turn of the wheel is a press. */
  action: "press" | "release" | "move";
  /** The column, counted from 1 as the terminal reports it. */
  column: number;
  /** The row, counted from 1. */
  row: number;
}

const BUTTONS = ["left", "middle", "right", "none", "wheel-up", "wheel-down", "wheel-left", "wheel-right"] as const;

/** The old form adds this to each number, so that it can be printed. */
const BIAS = 32;

function report(code: number, column: number, row: number, isRelease: boolean): Meaning & MouseReport {
  const number = (code & 3) | ((code & 0xc0) >> 4);
  const action = code & 32 ? "move" : isRelease || number === 3 ? "release" : "press";
  return {
    ...meaning("mouse", 1 + ((code >> 2) & 7)),
    button: BUTTONS[number] ?? `button-${number}`,
    action,
    column,
    row,
  };
}

/** `body` is what follows `ESC [` in a complete sequence. */
export function mouseReport(body: string): (Meaning & MouseReport) | undefined {
  if (body.length === 4 && body[0] === "M") {
    // A position past 223 wraps round, and xterm sends a NUL for it.
    const [code, column, row] = [1, 2, 3].map((at) => (body.charCodeAt(at) - BIAS) & 0xff);
    return report(code, column, row, false);
  }
  const [, mark, code, column, row, last] = /^(<?)(\d+);(\d+);(\d+)([Mm])$/.exec(body) ?? [];
  // Without the mark it is rxvt's form, whose code has the old bias.
  if (!last || (!mark && (last === "m" || Number(code) < BIAS))) return undefined;
  return report(Number(code) - (mark ? 0 : BIAS), Number(column), Number(row), last === "m");
}
