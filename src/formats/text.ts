/** Text as people's editors save it. */

import { fromByteString, toByteString, utf8Text } from "../base/binary.ts";
import { CodecError } from "../base/error.ts";

/** By the byte order mark, or else by the zero bytes that ASCII has in UTF-16. */
function utf16Order([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0) ? "utf-16be" : undefined;
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new CodecError("syntax", `the text is not valid ${encoding.toUpperCase()}; save it as UTF-8`);
  }
}

function refuseUtf32([a, b, c, d]: Uint8Array): void {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new CodecError("unsupported", "the text is UTF-32; save it as UTF-8");
  }
}

/** Decodes UTF-8 or UTF-16, and drops a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  refuseUtf32(bytes);
  return decodeAs(utf16Order(bytes) ?? "utf-8", bytes);
}

/** Text as its UTF-8 bytes, one character for each. */
export function toUtf8(text: string): string {
  return /[^\0-\x7f]/.test(text) ? toByteString(new TextEncoder().encode(text)) : text;
}

/** One character for each byte. UTF-16 becomes UTF-8; any other encoding passes through. */
export function toRawText(input: string | Uint8Array): string {
  if (typeof input === "string") return toUtf8(input);
  refuseUtf32(input);
  return utf16Order(input) ? toUtf8(decodeText(input)) : toByteString(input);
}

const OCTAL = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;

/** Each byte as `\ooo`. */
export function octal(bytes: string): string {
  return bytes.replace(/[\s\S]/g, OCTAL);
}

const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^ -~]/g;

/** Bytes as text that is safe to print: UTF-8 stays readable, and controls and stray bytes become `\ooo`. */
export function readable(bytes: string): string {
  return bytes.replace(UTF8_SEQUENCE, (sequence) => {
    const text = new TextDecoder().decode(Uint8Array.from(sequence, (byte) => byte.charCodeAt(0)));
    return /^[^\p{C}\p{Z}\ufffd]$/u.test(text) ? text : octal(sequence);
  });
}

/** Bytes in a message. */
export function quoted(bytes: string): string {
  return `"${readable(bytes.length > 80 ? `${bytes.slice(0, 80)}...` : bytes)}"`;
}

const INVISIBLE: Readonly<Record<string, string | undefined>> = {
  "00A0": "a no-break space",
  "00AD": "a soft hyphen",
  "2003": "an em space",
  "2009": "a thin space",
  "200B": "a zero-width space",
  "200E": "a left-to-right mark",
  "202F": "a narrow no-break space",
  "3000": "an ideographic space",
  FEFF: "a byte order mark",
};

/** The character whose bytes start at `at`, in words if it cannot be seen. */
export function characterAt(bytes: string, at: number): string {
  const [sequence] = /^(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\s\S])/.exec(
    bytes.slice(at, at + 4),
  ) ?? [""];
  if (!readable(sequence).startsWith("\\") || sequence === "\\") return quoted(sequence);
  const text = sequence === "\xa0" ? sequence : utf8Text(fromByteString(sequence), 0, sequence.length);
  if (text === undefined) return `the byte ${octal(sequence)}`;
  const code = (text.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
  return `${INVISIBLE[code] ?? "an invisible character"} (U+${code})`;
}

/** Text with its control characters escaped. */
export function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (character) => octal(toUtf8(character)));
}
