import { expect, test } from "vitest";
import { bundledSize } from "../support/bundles.js";

test.each([
  ["expand", 16_000],
  ["decode", 38_000],
])("a bundle of %s alone takes at most %i bytes", async (name, most) => {
  expect(await bundledSize(`export { ${name} } from "termcodec";`)).toBeLessThanOrEqual(most);
});
