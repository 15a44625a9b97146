// Prints what blessed makes of a compiled entry, as the JSON that `termcodec fuzz run --compare` reads.

const { readFileSync } = require("node:fs");
const Tput = require("blessed/lib/tput");

const tput = Object.assign(Object.create(Tput.prototype), { extended: true });
const info = tput.parseTerminfo(readFileSync(process.argv[2]), process.argv[2]);

// blessed uses long names, and -1 or nothing for what is absent.
const byShortName = (values) =>
  Object.fromEntries(
    Object.entries(values)
      .filter(([, value]) => value !== -1)
      .map(([name, value]) => [Tput.alias[name]?.[0] ?? name, value]),
  );

console.log(
  JSON.stringify({
    names: [...info.names, info.desc],
    booleans: byShortName(info.bools),
    numbers: byShortName(info.numbers),
    strings: byShortName(info.strings),
  }),
);
