/** Text and bytes. */

import { copy, SMALL, toByteString, utf8Text } from "../../base/binary.ts";
import { isBytes } from "../../base/typed-arrays.ts";
import { mostBuffers } from "../io/limits.ts";
import type { Length } from "../language/length.ts";
import { tailOf } from "../language/length.ts";
import type { BytesSchema, Encoding, TextSchema } from "../language/text.ts";
import type { Code, Emitter } from "./code.ts";
import { isEmittableLength, measuring, readLength, writeCount } from "./lengths.ts";
import type { Plan } from "./plan.ts";
import { asciiText, LONG_TEXT, putUtf8, shortText } from "./runtime.ts";

function readWhole(length: Length, plan: Plan, code: Code, decode: (size: string) => string): string {
  const size = readLength(length, plan, code);
  code.need(size);
  const value = code.let(decode(size));
  code.add(`p += ${size} + ${tailOf(length).length};`);
  return value;
}

export const byteString: Emitter<BytesSchema> = {
  accepts: ({ length }) => isEmittableLength(length),
  read({ length }, plan, code) {
    code.require(`++r.buffers <= ${mostBuffers(code.module.limits)}`);
    return readWhole(
      length,
      plan,
      code,
      (size) => `lent ? new Uint8Array(lent, lentAt + p, ${size}) : ${code.call(copy, "b", "p", `p + ${size}`)}`,
    );
  },
  write({ length }, plan, code, value) {
    code.require(code.call(isBytes, value));
    const size = code.let(`${value}.length`);
    const put = (): void => {
      code.need(size);
      code.add(
        `if (${size} > ${SMALL / 2}) b.set(${value}, p); else for (let i = 0; i < ${size}; i++) b[p + i] = ${value}[i];`,
      );
      code.add(`p += ${size};`);
    };
    if ("terminator" in length) return measuring(length, plan, code, put);
    writeCount(length, size, plan, code);
    put();
  },
};

interface Coding {
  /** Reads text that is long, or that has a byte above `most`. */
  readLong: unknown;
  /** The largest byte that is a character by itself. */
  most: number;
}

/** Undefined for an encoding that is left to the interpreter. */
const CODINGS: Record<Encoding, Coding | undefined> = {
  bytes: { readLong: toByteString, most: 0xff },
  ascii: { readLong: asciiText, most: 0x7f },
  "utf-8": { readLong: utf8Text, most: 0x7f },
  "utf-16le": undefined,
  "utf-16be": undefined,
};
const mostOf = (encoding: Encoding): number | undefined => CODINGS[encoding]?.most;

export const textString: Emitter<TextSchema> = {
  accepts: ({ length, encoding }) => isEmittableLength(length) && CODINGS[encoding] !== undefined,
  read({ length, encoding }, plan, code) {
    const value = readWhole(length, plan, code, (size) => {
      const long = code.call(CODINGS[encoding]?.readLong, "b", "p", `p + ${size}`);
      return `(${size} <= ${SMALL} ? ${code.call(shortText(), "b", "p", size, `${mostOf(encoding)}`)} : undefined) ?? ${long}`;
    });
    code.require(`${value} !== undefined`);
    return value;
  },
  write({ length, encoding }, plan, code, value) {
    code.require(`typeof ${value} === "string"`);
    measuring(length, plan, code, () => {
      const size = code.let(`${value}.length`);
      code.need(size);
      const done = code.let("0");
      code.block(
        `${encoding === "utf-8" ? `if (${size} < ${LONG_TEXT}) ` : ""}for (; ${done} < ${size}; ${done}++)`,
        () => {
          code.add(
            `const unit = ${value}.charCodeAt(${done}); if (unit > ${mostOf(encoding)}) break; b[p + ${done}] = unit;`,
          );
        },
      );
      code.add(`if (${done} === ${size}) p += ${size};`);
      code.block("else", () => {
        if (encoding !== "utf-8") return code.add(code.fail);
        code.add(`p = ${code.call(putUtf8, "r", "p", value)};`);
        code.reload();
      });
    });
  },
};
