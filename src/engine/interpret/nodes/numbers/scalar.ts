import { describe, expected, type Fault } from "../../../../base/error.ts";
import { MORE } from "../../../io/reader.ts";
import type { Role } from "../../../io/trace.ts";
import type { Node } from "../../../language/nodes.ts";
import type { Fixed } from "../../prepare/fixed.ts";
import { type Step, step } from "../../prepare/step.ts";

interface Scalar {
  node: Node;
  fixed: Fixed;
  /** What a valid value is, for error messages. */
  wanted: () => string;
  role?: Role;
  /** Why the bytes at `at` are no valid value. */
  explain?: (view: DataView, at: number, offset: number) => Fault;
}

/** The step for any node of fixed size that is read in one piece. */
export function scalar({ node, fixed, wanted, role = "value", explain }: Scalar): Step {
  const { size } = fixed;
  return step({
    fixed,
    read(reader) {
      if (!reader.has(size)) return MORE;
      const value = fixed.get(reader.view, reader.pos);
      if (value === undefined) throw explain?.(reader.view, reader.pos, reader.offset);
      reader.tracer?.note(role, reader.offset, reader.offset + size, { value, node });
      reader.pos += size;
      return value;
    },
    write(writer, value) {
      const at = writer.claim(size);
      if (fixed.set(writer.view, at, value)) return false;
      throw expected("bad-value", writer.base + at, wanted(), describe(value));
    },
  });
}
