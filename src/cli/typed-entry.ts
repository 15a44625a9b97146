/** An entry as JSON, which may have been typed by hand. */

import { formatPath } from "../base/error.ts";
import { isFields } from "../base/objects.ts";
import { encode } from "../formats/terminfo/encode.ts";
import type { EncodeOptions, Entry } from "../formats/terminfo/entry.ts";
import { checkSections, completed } from "../formats/terminfo/from-entry.ts";
import { accentIn, mistakesIn } from "../formats/terminfo/mistakes.ts";
import { namesOf } from "../formats/terminfo/names.ts";
import type { Input } from "./input.ts";
import { JsonText } from "./json-input.ts";

/** Several times what the largest entry has. */
const MAX_VALUES = 500_000;

export function encodeTyped(input: Input, options: EncodeOptions): { bytes: Uint8Array; warnings: string[] } {
  const json = new JsonText(input, MAX_VALUES);
  const bytes = json.located(() => {
    if (isFields(json.value)) checkSections(json.value);
    return encode(json.value as Entry, options);
  });
  const entry = completed(json.value as Entry);
  const mistakes = mistakesIn(entry, namesOf(options.dialect));
  // Strings hold such bytes with good reason, but those are printed as escapes, and an accent is typed as it is.
  const accents = Object.entries(entry.strings).flatMap(([name, value]) => {
    const message = accentIn(value ?? "");
    return message ? { keys: ["strings", name], message } : [];
  });
  const all = [...mistakes, ...accents].slice(0, 100);
  const places = json.locate(all.map(({ keys }) => formatPath(keys)));
  const warnings = all.flatMap(({ keys, message }, i) => {
    const { line, spelling = "" } = places[i];
    return i >= mistakes.length && !/[\xa1-\xff]/.test(spelling)
      ? []
      : `line ${line}: ${formatPath(keys)}: ${message}`;
  });
  return { bytes, warnings: [...json.warnings, ...warnings] };
}
