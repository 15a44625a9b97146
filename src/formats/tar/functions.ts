/** The functions that tar's schemas name. */

import type { Infer } from "termcodec/engine";
import type { layouts, plainMember, stored } from "../../../schema/tar.ts";

type Stored = Infer<ReturnType<typeof stored>>;

const BINARY = "\x80\0\0\0\0\0";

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

/** The size as text, so that it can be a derived field in either form. */
const size = {
  decode(field: string): number | undefined {
    if (field.startsWith(BINARY)) return [...field.slice(6)].reduce((n, byte) => 256 * n + byte.charCodeAt(0), 0);
    const digits = /^ *([0-7]*)[ \0]*$/.exec(field)?.[1];
    return digits === undefined ? undefined : Number.parseInt(digits || "0", 8);
  },
  encode(value: number): string | undefined {
    if (value < 8 ** 11) return `${value.toString(8).padStart(11, "0")}\0`;
    const bytes = [5, 4, 3, 2, 1, 0].map((place) => Math.floor(value / 256 ** place) % 256);
    return value < 2 ** 48 ? BINARY + String.fromCharCode(...bytes) : undefined;
  },
};

export function sum(header: Uint8Array | Int8Array): number {
  let total = 0;
  for (let i = 0; i < header.length; i++) total += header[i];
  return total;
}

/** Old Suns added the bytes up as signed numbers. */
export const signedSum = (header: Uint8Array): number =>
  sum(new Int8Array(header.buffer, header.byteOffset, header.length));

export const layoutOptions = {
  maxBytes: 2 ** 30,
  functions: { sum, signedSum, size, paxSize, id: numberOf(8), time: numberOf(12) },
};

export type Tar = Infer<typeof layouts, typeof layoutOptions.functions>;
export type PlainMember = Infer<typeof plainMember, typeof layoutOptions.functions>;
