import { fromByteString, type OwnBytes } from "../../../base/binary.ts";
import { CodecError, describe } from "../../../base/error.ts";
import { getOwn, isFields } from "../../../base/objects.ts";
import { toUtf8 } from "../../text.ts";
import type { Entry } from "../entry.ts";
import { longNamesOf } from "../long-names.ts";
import { namesOf } from "../names.ts";
import type { EntryView, NameOf } from "../view.ts";
import { type Operand, run, withoutPadding } from "./machine.ts";
import { templateOf } from "./template.ts";

/** A number wraps to 32 bits. A string is written as UTF-8. */
export type Parameter = number | string;

const MAX_PARAMETERS = 9;

function operands(params: readonly Parameter[]): Operand[] {
  if (params.length > MAX_PARAMETERS) {
    throw new CodecError("bad-argument", `expected at most ${MAX_PARAMETERS} parameters, found ${params.length}`);
  }
  return params.map((param, i) => {
    if (typeof param === "string") return toUtf8(param);
    if (Number.isSafeInteger(param)) return param | 0;
    throw new CodecError("bad-argument", `expected an integer or a string, found ${describe(param)}`, {
      path: `p${i + 1}`,
    });
  });
}

function checked(capability: string): string {
  const offset = typeof capability === "string" ? capability.search(/[^\0-\xff]/) : 0;
  if (offset < 0) return capability;
  const reason = `expected a capability with one character for each byte, found ${describe(capability)}`;
  throw new CodecError("bad-argument", reason, { offset });
}

function lookUp(entry: Entry | EntryView, name: string): string | null | undefined {
  if (!isFields(entry))
    throw new CodecError("bad-argument", `expected an entry or a view, found ${describe(entry)}`);
  if (!("strings" in entry)) return (entry as EntryView).string(name);
  const { strings } = entry as Entry;
  return getOwn(
    strings,
    Object.hasOwn(strings, name) ? name : (longNamesOf(namesOf()).byLongName.get(name)?.name ?? name),
  );
}

/**
 * Fills in parameters, and keeps the static variables (`%PA` to `%PZ`) from one call to the next. Keep one for
 * each terminal.
 * @example
 * const expander = new Expander();
 * expander.expand("%p1%PA", 65);
 * expander.expand("%gA%c"); // => Uint8Array.of(65)
 */
export class Expander {
  readonly #statics: number[] = [];

  /**
   * The function `expand`, with this expander's static variables.
   * @throws CodecError if a parameter is neither an integer nor a string, or the output passes 1 MiB.
   * @example
   * new Expander().expand("%p1%c", 65); // => Uint8Array.of(65)
   */
  expand(capability: string, ...params: Parameter[]): OwnBytes {
    return fromByteString(run(templateOf(checked(capability)), operands(params), this.#statics, (text) => text));
  }

  /**
   * The function `render`, with this expander's static variables.
   * @throws CodecError if a parameter is neither an integer nor a string, or the output passes 1 MiB.
   * @example
   * new Expander().render(basicTerminal, "bel"); // => Uint8Array.of(7)
   */
  render(entry: Entry | EntryView, name: NameOf<"strings">, ...params: Parameter[]): OwnBytes | undefined {
    const capability = lookUp(entry, name) ?? undefined;
    if (capability === undefined) return undefined;
    // As in tput: in a string that takes no parameters, "%" is an ordinary character.
    if (params.length === 0) return fromByteString(withoutPadding(checked(capability)));
    return fromByteString(run(templateOf(checked(capability)), operands(params), this.#statics, withoutPadding));
  }
}

/**
 * Fills in a capability's parameters, as tparm does. Padding such as `$<2>` stays in place.
 * @throws CodecError if a parameter is neither an integer nor a string, or the output passes 1 MiB.
 * @example
 * new TextDecoder().decode(expand("%p1%d;%p2%d", 4, 9)); // => "4;9"
 */
export function expand(capability: string, ...params: Parameter[]): OwnBytes {
  return new Expander().expand(capability, ...params);
}

/**
 * Gives a capability's bytes, without padding and ready to write. It returns undefined if the terminal lacks the
 * capability.
 * @throws CodecError if a parameter is neither an integer nor a string, or the output passes 1 MiB.
 * @example
 * new TextDecoder().decode(render(basicTerminal, "cup", 4, 9)); // => "\x1b[5;10H"
 */
export function render(
  entry: Entry | EntryView,
  name: NameOf<"strings">,
  ...params: Parameter[]
): OwnBytes | undefined {
  return new Expander().render(entry, name, ...params);
}
