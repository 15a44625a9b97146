// Usage: npm run bench [-- PART...]

import { cpus } from "node:os";

const USUAL = [
  "terminfo",
  "compiled",
  "records",
  "formats",
  "archives",
  "large-file",
  "streaming",
  "memory",
  "start-up",
  "commands",
  "bundles",
  "long-stream",
];
const ON_REQUEST = ["scale", "fuzzing"];

const asked = process.argv.slice(2);
if (asked.some((part) => ![...USUAL, ...ON_REQUEST].includes(part))) {
  console.error(`The parts are ${[...USUAL, ...ON_REQUEST].join(", ")}.`);
  process.exit(2);
}
console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const part of asked.length > 0 ? asked : USUAL) {
  console.log();
  await (await import(`./${part}.js`)).run();
}
