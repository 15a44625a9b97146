import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });

// The command is bundled as CommonJS, since loading its modules one by one takes longer than most runs.
await build({
  entryPoints: { termcodec: "src/cli/main.ts" },
  outdir: "dist/bin",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["commander"],
  supported: { "dynamic-import": false },
  define: { VERSION: JSON.stringify(version) },
});

const { schemas } = await import("../dist/src/index.js");
const { languageSchema } = await import("./json-schema.js");
const save = (name, value) => writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(value, null, 2)}\n`);
mkdirSync("dist/schemas");
save("language", languageSchema);
for (const [name, schema] of Object.entries(schemas))
  save(`terminfo-${name}`, { $schema: "./language.json", ...schema });
