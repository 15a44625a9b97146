/** The functions that tar's schemas name. */

import type { Infer } from "termcodec/engine";
import type { layouts, plainMember, stored } from "../../../schema/tar.ts";

type Stored = Infer<ReturnType<typeof stored>>;

const numberOf = (size: number) => ({
  decode: (field: Stored): number =>
    field.form === "octal" ? field.value : field.large.value - (field.form === "negative" ? 2 ** 48 : 0),
  encode: (value: number): Stored =>
    value < 0
      ? { form: "negative", large: { value: value + 2 ** 48 } }
      : value < 8 ** (size - 1)
        ? { form: "octal", value }
        : { form: "binary", large: { value } },
});

const paxSize = (records: { key: string; value: string }[]): number =>
  Number(records.findLast(({ key }) => key === "size")?.value ?? -1);

function sum(header: Uint8Array): number {
  let total = 0;
  for (let i = 0; i < header.length; i++) total += header[i];
  return total;
}

export const layoutOptions = {
  maxBytes: 2 ** 30,
  functions: { sum, paxSize, id: numberOf(8), time: numberOf(12) },
};

export type Tar = Infer<typeof layouts, typeof layoutOptions.functions>;
export type PlainMember = Infer<typeof plainMember, typeof layoutOptions.functions>;
