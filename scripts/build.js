import { execFileSync } from "node:child_process";
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build as bundle } from "rolldown";
import { writeOldPaths } from "./old-paths.js";

const { version, exports, dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));

// The declarations go to dist. The modules go to build, for the scripts and benchmarks that reach inside.
for (const folder of ["dist", "build"]) rmSync(folder, { recursive: true, force: true });
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });

// TypeScript writes out a typed array's default parameter in the types that it infers, and 5.0 has no such parameter.
for (const name of readdirSync("dist", { recursive: true }).filter((each) => each.endsWith(".d.ts"))) {
  const path = join("dist", name);
  writeFileSync(path, readFileSync(path, "utf8").replace(/(?<=\dArray)<ArrayBufferLike>/g, ""));
}

// Each file that Node loads takes about a millisecond, so the entry points are bundles that share a few large chunks.
const entries = Object.values(exports)
  .flatMap((target) => (target.import ?? target).node ?? [])
  .map((path) => path.slice("./dist/".length, -".js".length));
const keepNames = { function: true, class: true };
await bundle({
  input: Object.fromEntries(entries.map((name) => [name, `./build/${name}.js`])),
  external: [/^node:/, ...Object.keys({ ...dependencies, ...peerDependencies })],
  platform: "neutral",
  output: {
    dir: "dist",
    chunkFileNames: "src/shared-[name].js",
    // A group takes the modules that match, and all that they import.
    codeSplitting: {
      groups: [
        { name: "interpreter", test: /engine[/\\](interpreted|tables[/\\]pointers|language[/\\]check)\.js/ },
        { name: "terminfo", test: /formats[/\\]terminfo[/\\](encode|view|expansion)/ },
      ],
    },
    // Shorter code is parsed sooner. Function names and line breaks stay, so that stack traces can be read.
    minify: { compress: false, mangle: { keepNames }, codegen: { removeWhitespace: false } },
    comments: { annotation: true, jsdoc: false, legal: false },
    // A single character beyond ASCII would make V8 hold the whole file as UTF-16.
    charset: "ascii",
    // V8 checks that a top-level const has been set each time a function reads it. A var needs no check.
    topLevelVar: true,
  },
});

// All but Node get the plain modules, so that a user's bundler can leave out those that it does not need.
for (const folder of ["src", "schema"])
  cpSync(`build/${folder}`, `dist/modules/${folder}`, {
    recursive: true,
    filter: (path) => !/[/\\]cli$/.test(path),
  });

// In a linked checkout, a bundler would otherwise follow the paths of our own tsconfig.json into the sources.
writeFileSync("dist/modules/tsconfig.json", "{}\n");

writeOldPaths();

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

const page = await bundle({
  input: "src/cli/page/main.ts",
  transform: { target: "es2022" },
  output: { format: "iife", minify: true, comments: false },
  write: false,
});
const PAGE = {
  script: page.output[0].code,
  style: readFileSync("src/cli/page/style.css", "utf8").replace(/^ +/gm, ""),
};

// The command is CommonJS, which starts sooner. A plain `get` does without the largest bundle, program.
for (const [name, source] of Object.entries({ termcodec: "launch", main: "main", program: "program" }))
  await bundle({
    input: `src/cli/${source}.ts`,
    platform: "node",
    external: ["commander", "jsonc-parser", "./main.cjs", "./program.cjs"],
    makeAbsoluteExternalsRelative: false,
    transform: { target: "node20", define: { VERSION: JSON.stringify(version), PAGE: JSON.stringify(PAGE) } },
    output: {
      file: `dist/bin/${name}.cjs`,
      format: "cjs",
      minify: true,
      comments: false,
      charset: "ascii",
      topLevelVar: true,
    },
  });
chmodSync("dist/bin/termcodec.cjs", 0o755);

const { schemas } = await import("../dist/src/index.js");
const { languageSchema } = await import("./json-schema.js");
const save = (name, value) => writeFileSync(`dist/schemas/${name}.json`, `${JSON.stringify(value, null, 2)}\n`);
mkdirSync("dist/schemas");
save("language", languageSchema);
for (const [name, schema] of Object.entries(schemas))
  save(`terminfo-${name}`, { $schema: "./language.json", ...schema });
