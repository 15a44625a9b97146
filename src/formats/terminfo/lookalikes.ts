/** Files that are often mistaken for compiled entries. */

import { toByteString } from "../../base/binary.ts";
import { CodecError } from "../../base/error.ts";

/** No file needs more bytes than this to be known. */
export const HEAD_SIZE = 16;

const DUMP = "a curses screen dump";
const SOURCE = "text; if it is terminfo source, compile it first";

const SIGNATURES: readonly (readonly [string, string])[] = [
  ["\x1b\x01", DUMP],
  ["\x1c\x01", DUMP],
  ["\x1d\x01", DUMP],
  ["\x88\x88\x88\x88", DUMP],
  ["NBCDB\n", "NetBSD's terminfo.cdb database, which holds many entries"],
  ["\xef\xbb\xbf", SOURCE],
  ["\xff\xfe", SOURCE],
  ["\xfe\xff", SOURCE],
];

const isText = (head: string): boolean => /^[\t\n\r -~][\t\n\r -~\x80-\xff]*$/.test(head);

/** Whether more bytes could change what `explainWrongMagic` says. */
export function undecided(bytes: Uint8Array): boolean {
  const head = toByteString(bytes);
  if (SIGNATURES.some(([signature]) => head.startsWith(signature))) return false;
  return head.length < HEAD_SIZE && (isText(head) || SIGNATURES.some(([signature]) => signature.startsWith(head)));
}

export function identify(bytes: Uint8Array): string | undefined {
  const head = toByteString(bytes.subarray(0, HEAD_SIZE));
  return SIGNATURES.find(([signature]) => head.startsWith(signature))?.[1] ?? (isText(head) ? SOURCE : undefined);
}

/** Says what the file is, if `error` is about its magic and it is something known. */
export function explainWrongMagic(error: unknown, bytes: Uint8Array): unknown {
  if (!(error instanceof CodecError) || error.code !== "bad-magic") return error;
  const found = identify(bytes);
  const reason = found ? `expected compiled terminfo, found ${found}` : `not compiled terminfo: ${error.reason}`;
  return new CodecError("bad-magic", reason, { offset: 0, path: "magic" });
}
