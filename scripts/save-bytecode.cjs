// Runs the command with this script's arguments, then saves the bytecode that the run needed.

const { writeFileSync } = require("node:fs");
const { script, bytecodePath } = require("../dist/bin/termcodec.cjs");

process.on("exit", () => writeFileSync(bytecodePath, script.createCachedData()));
