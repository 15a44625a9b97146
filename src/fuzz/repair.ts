/** Puts a file's checksums right again after a mutation, so that a reader gets as far as the damage. */

import { copy, sameBytes } from "../base/binary.ts";
import type { CodecOptions, Span } from "../engine/api.ts";
import { walker } from "../engine/checked.ts";
import { integerFormatOf } from "../engine/language/descriptors.ts";
import type { Node } from "../engine/language/nodes.ts";

export function repairer(
  schema: Node,
  options: CodecOptions,
): (original: Uint8Array, mutant: Uint8Array) => Uint8Array {
  const walk = walker(schema, options);
  return (original, mutant) => {
    // The checksums are found in the original, so they stand at the same places only if nothing has moved.
    if (mutant.length !== original.length) return mutant;
    const repaired = copy(mutant);
    const fields = new Map<number, Span>();
    walk(original, {
      span: (span) => span.role === "checksum" && fields.set(span.start, span),
      turn() {},
      checksum(start, sumIn) {
        const { node, end } = fields.get(start) ?? { end: start };
        const isDamagedItself = !sameBytes(original.subarray(start, end), mutant.subarray(start, end));
        if (node && !isDamagedItself && sumIn(repaired) !== sumIn(original))
          repaired.set(integerFormatOf(node)?.bytes(sumIn(repaired)) ?? [], start);
      },
    });
    return repaired;
  };
}
