import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { quote } from "../../base/error.ts";
import { readableNarrow, readerFor } from "./codecs.ts";
import type { Entry } from "./entry.ts";

/** Why a valid file, which decodes to `entry`, will not load everywhere. */
export function portabilityWarnings(bytes: Uint8Array, { layout }: Entry): string[] {
  const { legacy } = VARIANTS;
  const { width, extended } = readerFor().decode(bytes);
  const warnings: string[] = [];
  if (width === "wide") warnings.push("32-bit numbers: ncurses before 6.1, as on macOS, will not load it");
  if (bytes.length > legacy.bytes) warnings.push(`${bytes.length} bytes: older readers stop at ${legacy.bytes}`);
  if (layout?.namesSize) {
    warnings.push(
      `a names field of ${layout.namesSize} bytes: readers that keep to the manual stop at ${legacy.names}`,
    );
  }
  if (width === "narrow" && extended && !readableNarrow(extended)) {
    warnings.push("an extended section too large for magic 0432: ncurses will not load it; encode it as wide");
  }
  for (const item of KINDS.flatMap((kind) => layout?.extended?.order?.[kind] ?? [])) {
    if (typeof item !== "string") warnings.push(`an extended capability ${quote(item[0])} that no lookup reaches`);
  }
  return warnings;
}
