import type { Kind } from "../../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../../schema/terminfo/dialects/index.ts";
import { concat } from "../../base/binary.ts";
import { plural, quote } from "../../base/error.ts";
import { locate } from "../../database/lookup.ts";
import { decode } from "../../formats/terminfo/decode.ts";
import { type Parameter, render } from "../../formats/terminfo/expansion/expand.ts";
import { templateOf } from "../../formats/terminfo/expansion/template.ts";
import { namesOf } from "../../formats/terminfo/names.ts";
import { type EntryView, view } from "../../formats/terminfo/view.ts";
import { readable, toUtf8 } from "../../formats/text.ts";
import { about, readCompiled } from "../input.ts";
import { complain, isTerminal, print } from "../output.ts";
import { BAD_USAGE, failed, UsageError } from "../status.ts";

interface Options {
  terminal?: string;
  dialect?: Dialect;
}

/** tput's exit statuses. */
const [PRESENT, ABSENT, UNKNOWN_TERMINAL, UNKNOWN_CAPABILITY] = [0, 1, 3, 4];

/** The arguments of a `get` that has no option but a leading -T, which needs no parser. */
export function plainArguments([command, ...rest]: string[]): Parameters<typeof get> | undefined {
  const terminal = rest[0] === "-T" ? rest.splice(0, 2)[1] : undefined;
  const isPlain = command === "get" && rest.length > 0 && !rest.some((word) => word.startsWith("-"));
  return isPlain ? [rest[0], rest.slice(1), { terminal }] : undefined;
}

function kindIn(entry: EntryView, bytes: Uint8Array, name: string, dialect?: Dialect): Kind | undefined {
  if (entry.flag(name)) return "booleans";
  if (entry.number(name) !== undefined) return "numbers";
  if (entry.string(name) !== undefined) return "strings";
  const { byName, byLongName } = namesOf(dialect);
  const standard = byName.get(name) ?? byLongName.get(name);
  if (standard) return standard.kind;
  // An extended name is known, though absent, if the entry cancels it or lists it with no value.
  const whole = decode(bytes, { dialect });
  const has = (kind: Kind): boolean =>
    Object.hasOwn(whole[kind], name) || (whole.layout?.extended?.valueless?.[kind]?.includes(name) ?? false);
  return (["booleans", "numbers", "strings"] as const).find(has);
}

/** As in tput, the screen's size comes from the environment or the window before the entry. */
function screenSize(name: string, entry: EntryView, { terminal }: Options): number | undefined {
  const isWidth = name === "cols" || name === "columns";
  if (!isWidth && name !== "lines") return undefined;
  const told = terminal === undefined ? Number(process.env[isWidth ? "COLUMNS" : "LINES"]) : 0;
  if (Number.isInteger(told) && told > 0) return told;
  const window = isTerminal(1) ? process.stdout : isTerminal(2) ? process.stderr : undefined;
  return (isWidth ? window?.columns : window?.rows) || entry.number(name) || (isWidth ? 80 : 24);
}

function parameters(name: string, capability: string, words: string[]): Parameter[] {
  if (words.length === 0) return [];
  const { isText, count } = templateOf(capability);
  if (words.length > count)
    throw new UsageError(`${name} takes ${plural(count, "parameter")} on this terminal, not ${words.length}`);
  return words.map((word, i) => {
    if (isText[i]) return word;
    const [, sign, digits] = /^([-+]?)(0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.exec(word) ?? [];
    const size = /^0\d/.test(digits) ? Number.parseInt(digits, 8) : Number(digits);
    if (size < 2 ** 32) return sign === "-" ? -size : size;
    throw new UsageError(`parameter ${i + 1} of ${name} must be a 32-bit number, not ${quote(word)}`);
  });
}

function printString(entry: EntryView, name: string, words: string[]): number {
  const isClear = name === "clear" || name === "clear_screen";
  const capability = entry.string(name);
  if (capability === undefined) return isClear ? BAD_USAGE : ABSENT;
  // As in tput, `clear` also clears the scrollback.
  const parts = [
    render(entry, name, ...parameters(name, capability, words)),
    isClear ? render(entry, "E3") : undefined,
  ];
  print(concat(parts.filter((part) => part !== undefined)));
  return PRESENT;
}

export function get(capability: string, words: string[], options: Options): number {
  const { terminal, dialect } = options;
  if (terminal === undefined && !process.env.TERM) throw new UsageError("TERM is not set; give -T NAME");
  let bytes: Uint8Array;
  let entry: EntryView;
  try {
    bytes = (terminal?.includes("/") ? readCompiled(terminal) : locate(terminal)).bytes;
    entry = about(terminal ?? "$TERM", () => view(bytes, { dialect }));
  } catch (error) {
    return failed(error, UNKNOWN_TERMINAL);
  }

  const name = toUtf8(capability);
  const kind = kindIn(entry, bytes, name, dialect);
  if (kind === "strings") return printString(entry, name, words);
  if (kind === undefined && name !== "longname") {
    complain(`unknown capability ${quote(capability)}`);
    return UNKNOWN_CAPABILITY;
  }
  if (words.length > 0) throw new UsageError(`${capability} takes no parameters`);
  if (kind === "booleans") return entry.flag(name) ? PRESENT : ABSENT;
  print(
    kind ? `${screenSize(name, entry, options) ?? entry.number(name) ?? -1}\n` : readable(entry.names.at(-1) ?? ""),
  );
  return PRESENT;
}
