// The formats were released as termcodec/examples/formats/NAME. These modules keep those paths working.

import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";

/** For each module of the old folder `rules`: the modules that now have its exports. */
const RULES = {
  notes: ["src/formats/notes"],
  dns: ["schema/dns", "src/formats/pcap/dns"],
  "tar-layouts": ["schema/tar", "src/formats/tar/functions"],
  "zip-layouts": ["schema/zip", "src/formats/zip/functions"],
};

/** `text` is given the folder that holds the modules, or the one that holds their types. */
function write(name, text) {
  writeFileSync(`dist/examples/formats/${name}.js`, text("modules/"));
  writeFileSync(`dist/examples/formats/${name}.d.ts`, text(""));
}

export function writeOldPaths() {
  mkdirSync("dist/examples/formats/rules", { recursive: true });
  for (const name of readdirSync("src/formats").filter((each) => existsSync(`src/formats/${each}/index.ts`))) {
    write(name, (folder) => {
      const path = `../../${folder}src/formats/${name}/index.js`;
      return `export * from "${path}";\nexport { default } from "${path}";\n`;
    });
  }
  for (const [name, paths] of Object.entries(RULES))
    write(`rules/${name}`, (folder) =>
      paths.map((path) => `export * from "../../../${folder}${path}.js";\n`).join(""),
    );
}
