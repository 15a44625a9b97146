import { build } from "esbuild";
import { expect, test } from "vitest";
import { expand } from "../../dist/src/index.js";
import { bundledSize } from "../support/bundles.js";
import { ROOT } from "../support/helpers.js";

test.each([
  ["expand", 16_000],
  ["decode", 38_000],
])("a bundle of %s alone takes at most %i bytes", async (name, most) => {
  // Each of these picks other conditions in package.json.
  for (const options of [{}, { platform: "node" }, { platform: "neutral" }, { conditions: ["worker"] }])
    expect(await bundledSize(`export { ${name} } from "termcodec";`, options)).toBeLessThanOrEqual(most);
});

/** The files of the package that Node loads for these entry points. */
async function filesLoadedBy(...entryPoints) {
  const options = { absWorkingDir: ROOT, platform: "node", packages: "external", outdir: "unused" };
  const { metafile } = await build({ ...options, entryPoints, bundle: true, metafile: true, write: false });
  return Object.keys(metafile.inputs).sort();
}

test("Node loads four files for termcodec and termcodec/node", async () => {
  expect(await filesLoadedBy("dist/src/index.js", "dist/src/database/index.js")).toEqual([
    "dist/src/database/index.js",
    "dist/src/index.js",
    "dist/src/shared-interpreter.js",
    "dist/src/shared-terminfo.js",
  ]);
});

test("Node loads nothing of terminfo for termcodec/engine", async () => {
  expect(await filesLoadedBy("dist/src/engine/index.js")).not.toContain("dist/src/shared-terminfo.js");
});

test("a stack trace names the functions of the bundled code", () => {
  const stack = expect.stringMatching(/at operands .*\n.*at Expander\.expand /);
  expect(() => expand("%p1%d", 0.5)).toThrow(expect.objectContaining({ stack }));
});
