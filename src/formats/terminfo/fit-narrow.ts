import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import type { Dialect } from "../../../schema/terminfo/dialects/index.ts";
import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { setOwn } from "../../base/objects.ts";
import { readable } from "../text.ts";
import { asLegacy, MAX_NARROW, readableNarrow } from "./codecs.ts";
import { type Entry, valuesOf } from "./entry.ts";
import { fromEntry } from "./from-entry.ts";
import { namesOf } from "./names.ts";

type OnLoss = (loss: string) => void;

/** The description gives way first, then the last aliases. */
function fitNames(names: readonly string[], onLoss: OnLoss): string[] {
  const fitted = [...names];
  const excess = (): number => fitted.join("|").length + 1 - VARIANTS.legacy.names;
  if (excess() > 0 && fitted.length > 1) {
    const description = fitted[fitted.length - 1];
    fitted[fitted.length - 1] = description.slice(0, Math.max(1, description.length - excess()));
    onLoss(`shortened the description to "${readable(fitted[fitted.length - 1])}"`);
  }
  while (excess() > 0 && fitted.length > 2)
    onLoss(`dropped ${readable(fitted.splice(-2, 1)[0])} from the names field`);
  return fitted;
}

/** High function keys are missed least. After them, the longest strings save the most. */
function expendable({ strings }: Entry): string[] {
  const keyNumber = (name: string): number => Number(/^kf(\d\d)$/.exec(name)?.[1] ?? 0);
  const rank = (name: string): number => (keyNumber(name) > 12 ? keyNumber(name) : 0);
  return Object.keys(strings).sort(
    (a, b) => rank(b) - rank(a) || (strings[b]?.length ?? 0) - (strings[a]?.length ?? 0),
  );
}

/** A copy of `entry` that a variant with 16-bit numbers can hold. Each thing that this costs goes to `onLoss`. */
export function fitNarrow(
  entry: Entry,
  format: "legacy" | "extended",
  dialect: Dialect | undefined,
  onLoss: OnLoss,
): Entry {
  const known = namesOf(dialect);
  const fitted: Entry = { names: fitNames(entry.names, onLoss), booleans: {}, numbers: {}, strings: {} };
  for (const kind of KINDS) {
    for (const [name, value] of Object.entries(valuesOf(entry, kind))) {
      const isLarge = typeof value === "number" && value > MAX_NARROW;
      if ((known.byName.get(name)?.kind ?? (format === "extended" && kind)) !== kind)
        onLoss(`dropped ${readable(name)}`);
      else {
        if (isLarge) onLoss(`clamped ${readable(name)} from ${value} to ${MAX_NARROW}`);
        setOwn(valuesOf(fitted, kind), name, isLarge ? MAX_NARROW : value);
      }
    }
    for (const slot of Object.keys(entry.layout?.unnamed?.[kind] ?? {}))
      onLoss(`dropped slot ${slot} of the ${kind}`);
  }
  const fits = (): boolean => {
    const compiled = fromEntry(fitted, known, {});
    return format === "legacy"
      ? asLegacy(compiled, true) !== undefined
      : !compiled.extended || readableNarrow(compiled.extended);
  };
  for (const name of expendable(fitted).filter((each) => format === "legacy" || !known.byName.has(each))) {
    if (fits()) break;
    delete fitted.strings[name];
    onLoss(`dropped ${readable(name)}, to fit in ${VARIANTS.legacy.bytes} bytes`);
  }
  return fitted;
}
