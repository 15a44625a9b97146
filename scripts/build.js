import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });

// The command is bundled as CommonJS, since loading its modules one by one takes longer than most runs.
// A plain `get` does without the largest bundle, program.
await build({
  entryPoints: { termcodec: "src/cli/launch.ts", main: "src/cli/main.ts", program: "src/cli/program.ts" },
  plugins: [
    {
      name: "program",
      setup: (bundler) =>
        bundler.onResolve({ filter: /^\.\/program\.ts$/ }, () => ({ path: "./program.cjs", external: true })),
    },
  ],
  minify: true,
  outdir: "dist/bin",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["commander"],
  supported: { "dynamic-import": false },
  define: { VERSION: JSON.stringify(version) },
});

const { encode, schemas } = await import("../dist/src/index.js");
const { languageSchema } = await import("./json-schema.js");
const save = (name, value) => writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(value, null, 2)}\n`);
mkdirSync("dist/schemas");
save("language", languageSchema);
for (const [name, schema] of Object.entries(schemas))
  save(`terminfo-${name}`, { $schema: "./language.json", ...schema });

const database = mkdtempSync(join(tmpdir(), "termcodec-build-"));
mkdirSync(join(database, "t"));
writeFileSync(
  join(database, "t/t"),
  encode({ names: ["t"], booleans: { am: true, XT: true }, numbers: { cols: 80 }, strings: { hpa: "%p1%d" } }),
);
execFileSync(process.execPath, ["scripts/save-bytecode.cjs", "get", "-T", "t", "hpa", "1"], {
  env: { TERMINFO: database },
});
rmSync(database, { recursive: true });
