import { bundledSize } from "../test/support/bundles.js";

const BUNDLES = {
  "only expand": 'export { expand } from "termcodec";',
  "only decode": 'export { decode } from "termcodec";',
  "only the engine": 'export * from "termcodec/engine";',
};

export async function run() {
  for (const [name, contents] of Object.entries(BUNDLES))
    console.log(
      `a bundle of ${name}: ${((await bundledSize(contents)) / 1000).toFixed(1)} kB, minified and gzipped`,
    );
}
