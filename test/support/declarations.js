// The public declarations, as an editor finds them in the built type files.

import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { ROOT } from "./helpers.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Each entry point's name, and its type file. */
export const ENTRY_POINTS = Object.entries(exports)
  .map(([key, target]) => [join("termcodec", key), (target.import ?? target).types])
  .filter(([, path]) => path !== undefined && !path.includes("*"))
  .map(([name, path]) => [name, join(ROOT, path)]);

const COMMENT = String.raw`(/\*\*(?:[^*]|\*(?!/))*\*/\s*)?`;
const DECLARATION = new RegExp(
  String.raw`^${COMMENT}^export (?:declare )?(function|class|const|interface|type) (\w+).*(?:\n[ }].*)*`,
  "gm",
);
const MEMBER = new RegExp(String.raw`^ {4}${COMMENT}(?:readonly )?(\w+)\??([:(<])`, "gm");

function declaredIn(file) {
  const text = readFileSync(file, "utf8");
  const own = [...text.matchAll(DECLARATION)].flatMap(([whole, comment = "", kind, name]) => {
    const place = { file: relative(ROOT, file), owner: name };
    const members = kind === "class" || kind === "interface" ? [...whole.matchAll(MEMBER)] : [];
    return [
      { ...place, name, kind, comment },
      ...members.map(([, comment = "", member, mark]) => ({
        ...place,
        name: `${name}.${member}`,
        kind: mark === ":" ? "property" : "method",
        comment,
      })),
    ];
  });
  const source = (path) => join(dirname(file), path.replace(/[jt]s$/, "d.ts"));
  const passedOn = [...text.matchAll(/^export (?:type )?{([^}]*)}(?: from "(.*)")?;/gm)].flatMap(([, list, from]) =>
    (list.match(/\b(?!type )\w+/g) ?? []).flatMap((name) => {
      const path = from ?? new RegExp(String.raw`^import .*\b${name}\b.* from "(.*)"`, "m").exec(text)[1];
      const found = declaredIn(source(path)).filter(({ owner }) => owner === name);
      return found.length > 0 ? found : [{ file: path, owner: name, name, kind: "unknown", comment: "" }];
    }),
  );
  return [...own, ...passedOn];
}

/** Every export, each overload apart, and every member of an exported class or interface. */
export const declarations = () => ENTRY_POINTS.flatMap(([, file]) => declaredIn(file));
