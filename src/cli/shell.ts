import { octal, printable, toUtf8 } from "../formats/text.ts";

/** A word as sh reads it back. */
export function shellWord(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The same with no control character in it, for a word that does not end in a line break. */
export function printableWord(word: string): string {
  if (printable(word) === word) return shellWord(word);
  return `"$(printf %b ${shellWord(word.replaceAll("\\", "\\\\").replace(/[^ -~]/gu, (character) => octal(toUtf8(character)).replaceAll("\\", "\\0")))})"`;
}
