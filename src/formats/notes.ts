/** What the formats' rules share: notes of how a file was decoded, and refusals. */

import { bytes, CodecError, codec, computed, struct } from "termcodec/engine";

type Noted = { $kept?: Record<string, unknown> };

/** Leaves a note on a decoded object. It goes in `$kept`, so it travels with the object, also through JSON. */
export function note(object: object, name: string, content: unknown): void {
  const noted: Noted = object;
  noted.$kept ??= {};
  noted.$kept[name] = content;
}

export function noteOn<T>(object: object, name: string): T | undefined {
  return (object as Noted).$kept?.[name] as T | undefined;
}

/** A copy without `$kept`. */
export function bare<T extends object>(object: T): T {
  const { $kept: _kept, ...rest } = object as Noted;
  return rest as T;
}

const shown = (value: unknown): string => (typeof value === "string" ? JSON.stringify(value) : String(value));

/** Refuses a field that no longer agrees with the rest of the file. */
export function disagree(path: string, wanted: unknown, found: unknown, why: string): never {
  throw new CodecError("bad-value", `expected ${shown(wanted)}, ${why}, found ${shown(found)}`, { path });
}

export function refuse(path: string, reason: string): never {
  throw new CodecError("bad-value", reason, { path });
}

/** Notes if a decoded object breaks a rule already, so that `enforce` lets it be written back. */
export function excuse<T extends object>(object: T, rule: (object: T, path: string) => void): void {
  try {
    rule(object, "");
  } catch (error) {
    if (!(error instanceof CodecError)) throw error;
    note(object, "excused", true);
  }
}

export function enforce<T extends object>(object: T, path: string, rule: (object: T, path: string) => void): void {
  if (!noteOn(object, "excused")) rule(object, path);
}

const summer = codec(struct({ data: bytes({ rest: true }), sum: computed(["call", "crc32", "data"]) }), {
  copy: false,
  maxBytes: 2 ** 32,
});

/** A number by which to tell later whether some bytes have changed. */
export const fingerprint = (data: Uint8Array): number => summer.decode(data).sum;

/** The value of some bytes, or undefined if the codec refuses them. */
export function decodedBy<T>(format: { decode(data: Uint8Array): T }, data: Uint8Array): T | undefined {
  try {
    return format.decode(data);
  } catch (error) {
    if (error instanceof CodecError) return undefined;
    throw error;
  }
}
