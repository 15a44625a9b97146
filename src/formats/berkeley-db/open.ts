import { CodecError } from "../../base/error.ts";
import type { HashFile, RandomAccess } from "./file.ts";
import { openHash9 } from "./read9.ts";
import { openHash185 } from "./read185.ts";

/** Opens whichever container's magic is there; undefined if neither's is. */
export function openHash(file: RandomAccess): HashFile | undefined {
  for (const open of [openHash185, openHash9]) {
    try {
      return open(file);
    } catch (error) {
      const beforeMagic = error instanceof CodecError && ["", "magic"].includes(error.path);
      if (!beforeMagic || error.code === "unsupported") throw error;
    }
  }
  return undefined;
}
