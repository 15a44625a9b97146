import { KINDS } from "../../../schema/terminfo/capabilities.ts";
import { VARIANTS } from "../../../schema/terminfo/variants.ts";
import { quote } from "../../base/error.ts";
import { readableNarrow, readerFor } from "./codecs.ts";
import type { Entry } from "./entry.ts";

/** Why a valid file, which decodes to `entry`, will not load everywhere. */
export function portabilityWarnings(bytes: Uint8Array, { layout }: Entry): string[] {
  const { legacy } = VARIANTS;
  const { width, extended } = readerFor()(bytes);
  const warnings: string[] = [];
  if (width === "wide")
    warnings.push("the entry has 32-bit numbers, so ncurses before 6.1, as on macOS, will not load it");
  if (bytes.length > legacy.bytes)
    warnings.push(`the entry has ${bytes.length} bytes, and older readers stop at ${legacy.bytes}`);
  if (layout?.namesSize) {
    warnings.push(
      `the entry has a names field of ${layout.namesSize} bytes, and readers that follow term(5) stop at ${legacy.names}`,
    );
  }
  if (width === "narrow" && extended && !readableNarrow(extended)) {
    warnings.push(
      "the extended section is too large for magic 0432, so ncurses will not load it; encode the entry as wide",
    );
  }
  for (const item of KINDS.flatMap((kind) => layout?.extended?.order?.[kind] ?? [])) {
    if (typeof item !== "string")
      warnings.push(
        `no lookup reaches the extended capability ${quote(item[0])}, because its name is empty or already in use`,
      );
  }
  return warnings;
}
