/**
 * `compile: true`: the functions of run.ts as generated code. The only text that a schema puts into it
 * is field names, as JSON string literals.
 */

import type { Load, Member } from "../interpret/run.ts";
import type { Fixed } from "../interpret/step.ts";

function build<T>(members: readonly Member[], source: string): T | undefined {
  const parts = members.map((_, i) => `f${i}`);
  try {
    return new Function(...parts, `"use strict"; return ${source};`)(...members.map((member) => member.fixed));
  } catch (error) {
    // A content security policy or a runtime flag bans code generation, so the interpreter carries on.
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

/** Leaves member `i`'s value in `v{i}`, or runs `giveUp`. */
function reads(members: readonly Member[], giveUp: string): string {
  const read = ({ at, fixed: { accessor } }: Member, i: number): string =>
    accessor
      ? `const v${i} = view.get${accessor.name}(at + ${at}, ${accessor.little});`
      : `const v${i} = f${i}.get(view, at + ${at}); if (v${i} === undefined) ${giveUp};`;
  return members.map(read).join("\n");
}

/** Names that objects inherit, `__proto__` among them, need the interpreter's care. */
function hasInherited(members: readonly Member[]): boolean {
  return members.some(({ name }) => name in Object.prototype);
}

export function generateLoader(members: readonly Member[]): Load | undefined {
  if (hasInherited(members)) return undefined;
  const stores = members.map(
    ({ name, slot, hidden }, i) =>
      `${slot < 0 ? "" : `slots[${slot}] = v${i};`} ${hidden ? "" : `target[${JSON.stringify(name)}] = v${i};`}`,
  );
  const body = `${reads(members, "return false")} ${stores.join("\n")} return true;`;
  return build(members, `(view, at, target, slots) => { ${body} }`);
}

export function generateRecord(members: readonly Member[], size: number): Fixed | undefined {
  if (hasInherited(members)) return undefined;
  const fields = members.flatMap(({ name, hidden }, i) => (hidden ? [] : [`${JSON.stringify(name)}: v${i}`]));
  const value = `{ ${fields.join(", ")} }`;
  const read = reads(members, "return undefined");
  const sets = members.map(({ name, at }, i) => ` && f${i}.set(view, at + ${at}, value[${JSON.stringify(name)}])`);
  return build(
    members,
    `{
      size: ${size},
      get(view, at) { ${read} return ${value}; },
      getMany(view, at, count) {
        const values = new Array(count);
        for (let i = 0; i < count; i++, at += ${size}) { ${read} values[i] = ${value}; }
        return values;
      },
      set: (view, at, value) =>
        typeof value === "object" && value !== null && !Array.isArray(value)${sets.join("")},
    }`,
  );
}
