import type { CodecError } from "../base/error.ts";
import { hidesNothing } from "../database/store.ts";
import { complain, warn } from "./output.ts";
import { BAD_INPUT, OK } from "./status.ts";

/** Reports what is wrong in a database while the work goes on. */
export class Problems {
  status = OK;

  about(label: string): (error: CodecError) => void {
    return (error) => {
      if (hidesNothing(error)) return warn(`${label}: ${error.message}`);
      complain(`${label}: ${error.message}`);
      this.status = BAD_INPUT;
    };
  }
}
