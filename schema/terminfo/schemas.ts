import type { Schema } from "../../src/engine/language/infer.ts";
import { type Compiled, type Format, terminfo, VARIANTS } from "./variants.ts";

/** The three variants, with the manual's limits. */
export const schemas: Readonly<Record<Format, Schema<Compiled>>> = {
  legacy: terminfo(VARIANTS.legacy),
  extended: terminfo(VARIANTS.extended),
  wide: terminfo(VARIANTS.wide),
};
