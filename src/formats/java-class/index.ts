/** Java class files, and the encoding of their strings. */

import { classFile } from "../../../schema/java-class.ts";

/** Java's UTF-8 stores each half of a surrogate pair apart, and NUL as two bytes. */
const modifiedUtf8 = {
  decode(stored: string): string | undefined {
    if (!/^(?:[\x01-\x7f]|[\xc0-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})*$/.test(stored)) return undefined;
    return stored.replace(/[\xc0-\xef][\x80-\xbf]+/g, (unit) => {
      const [lead, ...rest] = Array.from(unit, (byte) => byte.charCodeAt(0));
      return String.fromCharCode(rest.reduce((code, byte) => (code << 6) | (byte & 0x3f), lead & 0x1f));
    });
  },
  encode: (value: string): string =>
    value.replace(/[^\x01-\x7f]/g, (unit) => {
      const code = unit.charCodeAt(0);
      const lead = code < 0x800 ? [0xc0 | (code >> 6)] : [0xe0 | (code >> 12), 0x80 | ((code >> 6) & 0x3f)];
      return String.fromCharCode(...lead, 0x80 | (code & 0x3f));
    }),
};

export const options = { functions: { modifiedUtf8 } };

export default classFile;

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
