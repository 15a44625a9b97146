import { basicEntry } from "../../../schema/terminfo/basic.ts";
import type { Entry } from "./entry.ts";

/** An ordinary 256-colour terminal, for a program that must start where there is no entry for TERM. */
export const basicTerminal: Entry = /* @__PURE__ */ basicEntry();
