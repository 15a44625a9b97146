import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

/** What a program adds to a web page: its size once esbuild has bundled and minified it, and gzip has packed it. */
export async function bundledSize(contents, options) {
  const stdin = { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    tsconfigRaw: "{}",
    ...options,
  });
  return gzipSync(outputFiles[0].contents).length;
}
