/** Termcap's names and strings, as terminfo's. */

import { capabilities, KINDS, type Kind } from "../../../../schema/terminfo/capabilities.ts";
import { TERMCAP_ALIASES, WITH_PARAMETERS } from "../../../../schema/terminfo/termcap.ts";
import { getOwn, once } from "../../../base/objects.ts";

export const pairsIn = (list: string): Map<string, string> =>
  new Map(list.split(/\s+/).map((pair) => pair.split("=") as [string, string]));

const tables = once(() => {
  const names = new Map<string, [Kind, string][]>();
  for (const kind of KINDS) {
    for (const [name, , termcap] of capabilities[kind])
      names.set(termcap, [[kind, name], ...(names.get(termcap) ?? [])]);
  }
  return { names, aliases: pairsIn(TERMCAP_ALIASES), parametric: new Set(WITH_PARAMETERS.split(/\s+/)) };
});

/** The terminfo name for a termcap one. "ma" and "MT" each name two types, and a cancelled "ma" is the number. */
export function fromTermcapName(name: string, kind: Kind | undefined): string | undefined {
  const found = tables().names.get(name);
  const wanted = kind ?? (name === "ma" ? "numbers" : undefined);
  return (found?.find(([own]) => own === wanted) ?? found?.[0])?.[1];
}

/** The usual termcap name for a vendor's; "" for one that is ignored. */
export const usualTermcapName = (name: string): string | undefined => tables().aliases.get(name);

/** Termcap's codes work on one parameter after another, where terminfo's work on a stack. */
class Translation {
  private output = "";
  private rest: string;
  private next = 1;
  /** The parameter that is on top of the stack, and those under it. */
  private top = 0;
  private readonly under: number[] = [];
  private readonly modes = new Set<string>();

  constructor(text: string) {
    this.rest = text;
  }

  private take(length: number): string {
    const taken = this.rest.slice(0, length);
    this.rest = this.rest.slice(length);
    return taken;
  }

  private swapped(parameter: number): number {
    return this.modes.has("r") && (parameter === 1 || parameter === 2) ? 3 - parameter : parameter;
  }

  private push(which = this.next, times = 1): string {
    const parameter = this.swapped(which);
    const pushes = `%p${String.fromCharCode((0x30 + parameter) & 0xff)}`.repeat(times);
    if (this.top === parameter) return times > 1 ? `${pushes}%Pa${"%ga".repeat(times)}` : pushes;
    if (this.top !== 0) this.under.push(this.top);
    this.top = parameter;
    const flip = (mode: string, mask: number): string =>
      parameter < 3 && this.modes.has(mode) ? `%{${mask}}%^` : "";
    return pushes + flip("n", 96) + flip("m", 127);
  }

  private used(code: string): string {
    this.top = this.under.pop() ?? 0;
    this.next++;
    return code;
  }

  /** The next character as a constant. Escapes are read once more here, as in tic. */
  private constant(): string {
    const [spelled] = /^(?:\\[0-3]\d*|[\\^]?[\s\S])?/.exec(this.rest) as RegExpExecArray;
    this.take(spelled.length);
    let code = spelled.charCodeAt(spelled.length - 1) || 0;
    if (/^\\[0-3]/.test(spelled))
      code = [...spelled.slice(1)].reduce((sum, digit) => (8 * sum + Number(digit)) & 0xff, 0);
    else if (spelled[0] === "^") code = spelled === "^?" ? 127 : spelled === "^" ? 0 : code & 0x1f;
    const character = String.fromCharCode(code);
    return /[!-~]/.test(character) && !",'\\:".includes(character)
      ? `%'${character}'`
      : code === 0
        ? ""
        : `%{${code}}`;
  }

  /** GNU's %a, with an operator and an operand. */
  private arithmetic(): string {
    if (!/^[=+*/-][pc][\s\S]/.test(this.rest)) return `${this.push()}${this.constant()}%+`;
    const [operator, source] = this.take(2);
    let text = operator === "=" ? "" : this.push();
    text += source === "c" ? this.constant() : this.push(this.next + this.take(1).charCodeAt(0) - 0x40);
    if (source === "p" && this.next !== this.top) this.top = this.under.pop() ?? 0;
    if (operator === "=") this.top = this.swapped(this.next);
    return operator === "=" ? text : `${text}%${operator}`;
  }

  /** Undefined for a code that termcap does not have. */
  private code(letter: string): string | undefined {
    if ("rmn".includes(letter)) this.modes.add(letter);
    if (letter === "f" || letter === "b") this.next += letter === "f" ? 1 : -1;
    if ("rmnfb".includes(letter)) return "";
    if ("%i\\".includes(letter)) return `%${letter}`;
    if ("6B".includes(letter)) return `${this.push()}%{10}%/%{16}%*${this.push()}%{10}%m%+`;
    if ("8D".includes(letter)) return `${this.push(this.next, 2)}%{2}%*%-`;
    if (letter === ">")
      return this.rest.length < 2
        ? "%>"
        : `${this.push(this.next, 2)}%?${this.constant()}%>%t${this.constant()}%+%;`;
    if (letter === "a") return this.arithmetic();
    if (letter === "+") return this.used(`${this.push()}${this.constant()}%+%c`);
    if (letter === "-") return this.used(`${this.constant()}${this.push()}%-%c`);
    if (letter === "0" && /^[23]/.test(this.rest)) return this.code(this.take(1));
    const format = getOwn({ s: "%s", ".": "%c", 2: "%2d", 3: "%3d", d: "%d" }, letter);
    return format && this.used(this.push() + format);
  }

  run(onUnknown: (code: string) => void): string {
    for (let at = this.rest.indexOf("%"); at >= 0; at = this.rest.indexOf("%")) {
      this.output += this.take(at + 1).slice(0, -1);
      const letter = this.take(1);
      const code = letter === "" ? undefined : this.code(letter);
      if (code === undefined) onUnknown(`%${letter}`);
      this.output += code ?? `%${letter}`;
    }
    return this.output + this.rest;
  }
}

/** A leading number is padding. `name` is terminfo's. */
export function fromTermcapString(name: string, text: string, onUnknown: (code: string) => void): string {
  if (name === "acsc" || name === "fln" || /^OTG.$/.test(name)) return text;
  const [padding = ""] = /^\d[\d*.]*/.exec(text) ?? [];
  const rest = text.slice(padding.length);
  return (
    (tables().parametric.has(name) ? new Translation(rest).run(onUnknown) : rest) + (padding && `$<${padding}/>`)
  );
}
