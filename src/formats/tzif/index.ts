/** Time zone files, and their transitions. */

import { codec, type Infer } from "termcodec/engine";
import { file } from "../../../schema/tzif.ts";

export const options = {};

export default file;

export const tzif = codec(file);

/** Each change of a zone's clocks, in seconds since 1970. */
export function transitions(
  zone: Infer<typeof file>,
): { time: bigint; offset: number; isDst: boolean; name: string }[] {
  const { times, typeAfter, types, names } = zone.wide ?? zone;
  return times.map((time, i) => {
    const { offset, isDst, nameAt } = types[typeAfter[i]];
    return {
      time: BigInt(time),
      offset,
      isDst: isDst !== 0,
      name: names.slice(nameAt, names.indexOf("\0", nameAt)),
    };
  });
}

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
