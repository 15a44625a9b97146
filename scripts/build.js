import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const { version, exports } = JSON.parse(readFileSync("package.json", "utf8"));
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

// The declarations go to dist. The modules go to build, for the scripts and benchmarks that reach inside.
for (const folder of ["dist", "build"]) rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });

// Loading modules one by one would take most of a short program's time. The entry points share chunks, so there
// is one CodecError, and nothing is minified, so stack traces can be read.
await build({
  entryPoints: Object.values(exports)
    .map((target) => target.default ?? target)
    .filter((path) => path.endsWith(".js") && !path.includes("*"))
    .map((path) => path.replace("dist", "build")),
  outbase: "build",
  outdir: "dist",
  chunkNames: "src/shared-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "neutral",
  packages: "external",
  external: ["node:*"],
  target: "es2022",
  tsconfigRaw: {},
});

// A user's bundler takes the plain modules, through the "module" condition, and leaves out those that it does not need.
for (const folder of ["src", "schema"])
  cpSync(`build/${folder}`, `dist/modules/${folder}`, {
    recursive: true,
    filter: (path) => !/[/\\]cli$/.test(path),
  });

cpSync("build/examples", "dist/examples", { recursive: true });

// binary-parser has one class for `require` and another for `import`, and nests only its own.
writeFileSync(
  "dist/src/interop/binary-parser.cjs",
  `const { Parser } = require("binary-parser");
const { toBinaryParser } = require("./binary-parser.js");
exports.toBinaryParser = (schema, options) => toBinaryParser(schema, { Parser, ...options });
`,
);
writeFileSync(
  "dist/src/interop/binary-parser.d.cts",
  'export declare const toBinaryParser: typeof import("./binary-parser.js", { with: { "resolution-mode": "import" } }).toBinaryParser;\n',
);

const [script, style] = await Promise.all(
  ["main.ts", "style.css"].map(async (name) => {
    const { outputFiles } = await build({
      entryPoints: [`src/cli/page/${name}`],
      bundle: true,
      minify: true,
      target: "es2022",
      write: false,
    });
    return outputFiles[0].text;
  }),
);

// The command is CommonJS, which starts sooner. A plain `get` does without the largest bundle, program.
await build({
  entryPoints: { termcodec: "src/cli/launch.ts", main: "src/cli/main.ts", program: "src/cli/program.ts" },
  minify: true,
  outdir: "dist/bin",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["commander", "jsonc-parser", "./main.cjs", "./program.cjs"],
  define: { VERSION: JSON.stringify(version), PAGE: JSON.stringify({ script, style }) },
});

const { schemas } = await import("../dist/src/index.js");
const { languageSchema } = await import("./json-schema.js");
const save = (name, value) => writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(value, null, 2)}\n`);
mkdirSync("dist/schemas");
save("language", languageSchema);
for (const [name, schema] of Object.entries(schemas))
  save(`terminfo-${name}`, { $schema: "./language.json", ...schema });
