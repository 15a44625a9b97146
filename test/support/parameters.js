// The properties that a caller can pass to a public function, found by following its parameters' types.

import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { parseAst } from "rolldown/parseAst";
import { ROOT } from "./helpers.js";

const modules = new Map();

function moduleAt(file) {
  if (!modules.has(file)) {
    const text = readFileSync(file, "utf8");
    modules.set(file, { file, text, body: parseAst(text, { lang: "dts" }).body });
  }
  return modules.get(file);
}

/** The declarations that a name means in a module, each with the module that holds it. */
function resolve(name, module) {
  return module.body.flatMap((statement) => {
    const declaration = statement.declaration ?? statement;
    if (declaration.id?.name === name) return [[declaration, module]];
    const path = statement.source?.value;
    const isNamed = statement.specifiers?.some(({ local }) => local.name === name);
    if (!isNamed || !path?.startsWith(".")) return [];
    return resolve(name, moduleAt(join(dirname(module.file), path.replace(/[jt]s$/, "d.ts"))));
  });
}

/** These parts of a type only test or compute other types, and take nothing from a caller. */
const PASSED_OVER = ["returnType", "extendsType", "checkType"];

/** Each property's place, and whether it has a doc comment. `exported` has the `file` and `name` of each export. */
export function parameterProperties(exported) {
  const seen = new Set();
  const found = [];

  function visit(node, module, owner) {
    if (typeof node !== "object" || node === null || seen.has(node) || node.accessibility === "private") return;
    seen.add(node);
    if (node.type === "TSPropertySignature") {
      // A quoted key, such as "~types", only carries a type.
      if (node.key.type !== "Identifier") return;
      const place = `${relative(ROOT, module.file)}: ${owner}.${node.key.name}`;
      found.push({ place, hasComment: module.text.slice(0, node.start).trimEnd().endsWith("*/") });
    }
    if (node.typeName?.name === "Extract") return visit(node.typeArguments.params[0], module, owner);
    const reference = node.type === "TSInterfaceHeritage" ? node.expression : node.typeName;
    if (reference) follow(reference.name, module);
    for (const [key, child] of Object.entries(node)) if (!PASSED_OVER.includes(key)) visit(child, module, owner);
  }

  function follow(name, from) {
    for (const [declaration, module] of resolve(name, from)) visit(declaration, module, name);
  }

  for (const { file, name } of exported) follow(name, moduleAt(join(ROOT, file)));
  return found;
}
