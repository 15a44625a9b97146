import { CodecError } from "../../../base/error.ts";
import { formatNumber, formatText } from "./printf.ts";
import type { Template } from "./template.ts";

/** A 32-bit integer, or a string with one character for each byte. */
export type Operand = number | string;

const MAX_OUTPUT = 1 << 20;
/** As in tparm, a push past this is lost. */
const STACK_SIZE = 20;
const PADDING = /\$<(?:\d+(?:\.\d*)?|\.\d*)[*/]*>/g;

const OPERATORS: Readonly<Record<string, ((a: number, b: number) => number | boolean) | undefined>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": Math.imul,
  "/": (a, b) => (b === 0 ? 0 : a / b),
  m: (a, b) => (b === 0 ? 0 : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "=": (a, b) => a === b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  A: (a, b) => a !== 0 && b !== 0,
  O: (a, b) => a !== 0 || b !== 0,
};

export function withoutPadding(text: string): string {
  return text.replace(PADDING, "");
}

/** Runs a template. It only ever jumps forward, so it always ends. `finish` sees all but the caller's text. */
export function run(
  template: Template,
  params: Operand[],
  statics: number[],
  finish: (own: string) => string,
): string {
  if (template.isTermcap) params.splice(template.count);
  const stack = Array.from({ length: template.isTermcap ? template.count : 0 }, (_, i) => params[i] ?? 0).reverse();
  const dynamics: number[] = [];
  let [done, own] = ["", ""];
  let incremented = false;

  const push = (value: Operand): void => void (stack.length < STACK_SIZE && stack.push(value));
  const popNumber = (): number => {
    const value = stack.pop();
    return typeof value === "number" ? value : 0;
  };
  const popText = (): string => {
    const value = stack.pop();
    return typeof value === "string" ? value : "";
  };
  const variablesFor = (letter: number): number[] | undefined =>
    letter >= 0x41 && letter <= 0x5a ? statics : letter >= 0x61 && letter <= 0x7a ? dynamics : undefined;

  function increment(): void {
    for (let i = 0; i < 2 && !incremented; i++) {
      const value = params[i] ?? 0;
      if (typeof value !== "number") continue;
      params[i] = (value + 1) | 0;
      // tparm puts these at the bottom of the stack, which swaps them if there are two.
      if (template.isTermcap && i < stack.length) stack[i] = params[i];
    }
    incremented = true;
  }

  for (let at = 0; at < template.source.length; ) {
    const instruction = template.at(at);
    const { code, number, conversion } = instruction;
    const offset = at;
    at = instruction.next;
    switch (code) {
      case "":
        own += instruction.text;
        break;
      case "%":
        own += "%";
        break;
      case "d":
      case "o":
      case "x":
      case "X":
        own += formatNumber(popNumber(), code, conversion);
        break;
      case "c":
        own += String.fromCharCode((popNumber() || 0x80) & 0xff);
        break;
      case "s":
        [done, own] = [done + finish(own) + formatText(popText(), conversion), ""];
        break;
      case "l":
        push(popText().length);
        break;
      case "p":
        if (number >= 0 && number < 9) push(params[number] ?? 0);
        break;
      case "P":
      case "g": {
        const variables = variablesFor(number);
        if (variables && code === "P") variables[number & 31] = popNumber();
        else if (variables) push(variables[number & 31] ?? 0);
        break;
      }
      case "{":
        push(number);
        break;
      case "!":
        push(Number(popNumber() === 0));
        break;
      case "~":
        push(~popNumber());
        break;
      case "i":
        increment();
        break;
      case "t":
      case "e":
        if (code === "e" || popNumber() === 0) at = template.target(instruction);
        break;
      default: {
        const operator = OPERATORS[code];
        const right = operator ? popNumber() : 0;
        if (operator) push(Number(operator(popNumber(), right)) | 0);
      }
    }
    if (done.length + own.length > MAX_OUTPUT) {
      throw new CodecError("limit", `expected at most ${MAX_OUTPUT} bytes of output, found more`, { offset });
    }
  }
  return done + finish(own);
}
