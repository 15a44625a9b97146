import type { Format, StoredBoolean } from "../variants.ts";
import { aix } from "./aix.ts";
import { hpux } from "./hpux.ts";
import type { Order } from "./order.ts";
import { osf1 } from "./osf1.ts";

/** The order of a file's standard capabilities: ncurses', or a vendor's. */
export type Dialect = "ncurses" | "svr4" | "aix" | "hpux" | "osf1";

export interface DialectData {
  order: Order;
  /** How it stores a cancelled boolean. */
  cancelled: StoredBoolean;
  /** The one variant that its reader takes, if it takes only one. */
  only?: Format;
}

export const DIALECTS: Readonly<Record<Dialect, DialectData>> = {
  ncurses: { order: {}, cancelled: "cancelled" },
  svr4: {
    order: { booleans: ["bw..lpix"], numbers: ["cols..bitype"], strings: ["cbt..slength"] },
    cancelled: "cancelled-svr4",
    only: "legacy",
  },
  aix: { order: aix, cancelled: "cancelled" },
  hpux: { order: hpux, cancelled: "cancelled" },
  osf1: { order: osf1, cancelled: "cancelled" },
};
