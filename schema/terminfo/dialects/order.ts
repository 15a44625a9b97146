import type { Capability, Kind } from "../capabilities.ts";

/**
 * A slot order, as its difference from the standard one. A kind that is left out is the same. A string
 * lists standard capabilities, where "a..b" is a run of them; a triple is the vendor's own.
 */
export type Order = { readonly [K in Kind]?: readonly (string | Capability)[] };
