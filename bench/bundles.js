import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const BUNDLES = {
  "only decode": 'export { decode } from "termcodec";',
  "only the engine": 'export * from "termcodec/engine";',
};

export async function run() {
  for (const [name, contents] of Object.entries(BUNDLES)) {
    const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
    const { outputFiles } = await build({
      stdin,
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      tsconfigRaw: "{}",
    });
    console.log(
      `a bundle of ${name}: ${(gzipSync(outputFiles[0].contents).length / 1000).toFixed(1)} kB, minified and gzipped`,
    );
  }
}
