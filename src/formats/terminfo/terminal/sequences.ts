/** Finds where a control sequence ends, by the grammar of ECMA-48 and the habits of real terminals. */

/** No key and no report is longer, so input that goes on past this is not waited for. */
export const LONGEST = 1024;

/** What follows `ESC [`. The first two break the grammar: the old mouse report, and Linux's F1 to F5. */
const BODY = /^(?:M.{3}|\[[A-E]|(?!M)[0-?]*[ -/]*[@-~])/s;
const BODY_START = /^(?:M.{0,2}|\[|[0-?]*[ -/]*)$/s;

/** The size of the complete sequence that starts `input`, 0 if none does, or "more" if more input could complete one. */
export function sequenceSize(input: string, mayWait: boolean): number | "more" {
  const body = input.slice(2);
  const waits = mayWait && input.length < LONGEST;
  if (input === "\x1b") return waits ? "more" : 0;
  if (input.startsWith("\x1bO")) {
    const [rest] = /^(?:[\d;]*[@-~]|[ -/:<-?])/.exec(body) ?? [];
    return rest ? 2 + rest.length : waits && /^[\d;]*$/.test(body) ? "more" : 0;
  }
  if (!input.startsWith("\x1b[")) return 0;
  // rxvt's keys have at most two digits and no other parameter. A reply about a mode has two numbers before "$y".
  if (/^\d\d?\$/.test(body)) return 3 + body.indexOf("$");
  if (waits && BODY_START.test(body)) return "more";
  const [rest] = BODY.exec(body) ?? /^M$/.exec(body) ?? [];
  return rest ? 2 + rest.length : 0;
}

/** OSC, DCS, APC, PM and SOS. */
export const STRING_START = /^\x1b[\]P_^X]/;

export const [PASTE_START, PASTE_END] = ["\x1b[200~", "\x1b[201~"];

/** The 8-bit controls that stand for Escape and a character. */
const isIntroducer = (byte: string): boolean => "\x8f\x90\x98\x9b\x9d\x9e\x9f".includes(byte);
export const inSevenBits = (input: string): string =>
  isIntroducer(input[0]) ? `\x1b${String.fromCharCode(input.charCodeAt(0) - 0x40)}${input.slice(1)}` : input;
