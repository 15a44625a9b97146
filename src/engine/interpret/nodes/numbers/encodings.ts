import type { Role } from "../../../io/trace.ts";
import { isBitNumber } from "../../../language/bitwise.ts";
import type { CountSchema } from "../../../language/numbers.ts";
import type { Context } from "../../prepare/context.ts";
import { bitEncoding } from "../bits/numbers.ts";
import { digitsEncoding } from "./digits.ts";
import type { NumberEncoding } from "./numeral.ts";
import { varintEncoding } from "./varint.ts";

/** Undefined for an integer of whole bytes, which has only one form. */
export function encodingOf(node: CountSchema, context: Context, role: Role): NumberEncoding | undefined {
  if (isBitNumber(node)) return bitEncoding(node, context, role);
  if (node.kind === "varint") return varintEncoding(node, context, role);
  return node.kind === "digits" ? digitsEncoding(node, context, role) : undefined;
}
