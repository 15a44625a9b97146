/** Parses the `%` language, as forgivingly as tparm: what it does not know, it skips. */

import { type Conversion, readConversion } from "./printf.ts";

interface Instruction {
  /** The letter after `%`; "" for plain text, and "{" for both forms of constant. */
  code: string;
  text: string;
  /** A constant, a parameter's index, a variable's character code, or the offset to jump to. */
  number: number;
  conversion: Conversion;
  /** The offset of what follows. */
  next: number;
}

/** The offset after the `%;` that ends a conditional, or after its next `%e` if `stopAtElse`. */
function skip(source: string, from: number, stopAtElse: boolean): number {
  let depth = 0;
  for (let at = source.indexOf("%", from); at >= 0; at = source.indexOf("%", at + 2)) {
    const code = source[at + 1];
    if (code === "?") depth++;
    else if (code === ";" ? depth-- === 0 : code === "e" && stopAtElse && depth === 0) return at + 2;
  }
  return source.length;
}

function parse(source: string, start: number): Instruction {
  if (source[start] !== "%") {
    const found = source.indexOf("%", start);
    const next = found < 0 ? source.length : found;
    return { code: "", text: source.slice(start, next), number: 0, conversion: readConversion("", 0), next };
  }
  const conversion = readConversion(source, start + 1);
  let code = source[conversion.end] ?? ";";
  let next = conversion.end + 1;
  let number = -1;
  if (code === "p") number = source.charCodeAt(next++) - "1".charCodeAt(0);
  else if (code === "P" || code === "g") number = source.charCodeAt(next++);
  else if (code === "'") {
    [code, number] = ["{", source.charCodeAt(next) || 0];
    next += 2;
  } else if (code === "{") {
    for (number = 0; source[next] >= "0" && source[next] <= "9"; next++) {
      number = (Math.imul(number, 10) + Number(source[next])) | 0;
    }
    next++;
  }
  return { code, text: "", number, conversion, next };
}

/** Instructions by offset, parsed when first reached: a jump can land inside what looked like a constant. */
export class Template {
  readonly source: string;
  /** Strings from termcap have no `%p`, and expect their parameters on the stack. */
  readonly isTermcap: boolean;
  /** How many parameters it takes. */
  readonly count: number;
  /** Which parameters are used as text, by index. */
  readonly isText: boolean[] = [];
  private readonly instructions = new Map<number, Instruction>();

  constructor(source: string) {
    this.source = source;
    let [depth, implicit, last, explicit] = [0, 0, -1, 0];
    for (let at = 0; at < source.length; at = this.at(at).next) {
      const { code, number } = this.at(at);
      if (code === "") continue;
      const pops = "doxXc+-*/mAO&|^=<>".includes(code);
      const isUnary = code === "!" || code === "~";
      if ((pops || isUnary || code === "s" || code === "l") && depth <= 0 && implicit < 2) implicit++;
      if ((code === "s" || code === "l") && last >= 0) this.isText[last] = true;
      if (code === "p" && number >= 0 && number < 9) [last, explicit] = [number, Math.max(explicit, number + 1)];
      if (pops || isUnary || code === "{") last = -1;
      depth += pops ? -1 : Number("pg{".includes(code));
    }
    this.isTermcap = explicit === 0;
    this.count = explicit || implicit;
  }

  at(offset: number): Instruction {
    let instruction = this.instructions.get(offset);
    if (!instruction) {
      instruction = parse(this.source, offset);
      this.instructions.set(offset, instruction);
    }
    return instruction;
  }

  /** Where a failed `%t`, or a `%e` that is reached, goes on. */
  target(jump: Instruction): number {
    if (jump.number < 0) jump.number = skip(this.source, jump.next, jump.code === "t");
    return jump.number;
  }
}

const CACHED = { count: 512, length: 4096 };
const cache = new Map<string, Template>();

export function templateOf(source: string): Template {
  let template = cache.get(source);
  if (!template) {
    template = new Template(source);
    if (cache.size === CACHED.count) cache.clear();
    if (source.length <= CACHED.length) cache.set(source, template);
  }
  return template;
}
