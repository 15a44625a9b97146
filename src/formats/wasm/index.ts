/** The rules of WebAssembly modules. */

import { type Infer, reconcile } from "termcodec/engine";
import { type SIMPLE_TYPES, type storedType, wasm } from "../../../schema/wasm.ts";

import { disagree, enforce, excuse, refuse } from "../notes.ts";

type StoredType = Infer<typeof storedType>;
type ValueType = keyof typeof SIMPLE_TYPES | Exclude<StoredType, { kind: "simple" }>;

/** Shows a simple type as just its name. */
const typeName = {
  decode: (type: StoredType): ValueType => (type.kind === "simple" ? type.name : type),
  encode: (type: ValueType): StoredType => (typeof type === "string" ? { kind: "simple", name: type } : type),
};
type Module = Infer<typeof wasm>;

function agreeing({ sections }: Module): void {
  const declared = sections.flatMap((each) => (each.section === "function" ? each.typeIndexes : [])).length;
  const defined = sections.flatMap((each) => (each.section === "code" ? each.bodies : [])).length;
  const index = sections.findIndex((each) => each.section === "code" || each.section === "function");
  if (declared !== defined)
    disagree(
      `sections[${index}]`,
      defined,
      declared,
      "as the number of functions, since the code section has that many bodies",
    );
  for (const [i, each] of sections.entries()) {
    const names = new Set<string>();
    for (const [j, { name: exportName }] of each.section === "export" ? each.exports.entries() : []) {
      if (names.size === names.add(exportName).size)
        refuse(
          `sections[${i}].exports[${j}].name`,
          `expected a name that no other export has, found ${JSON.stringify(exportName)}`,
        );
    }
  }
}

const rules = {
  decode: (value: Module): void => excuse(value, agreeing),
  encode(value: Module): Module {
    enforce(value, "", agreeing);
    return value;
  },
};

export const options = { functions: { typeName, rules } };

export default reconcile(wasm, "rules");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
