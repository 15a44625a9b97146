import { plainArguments, query } from "./query.ts";
import { failed } from "./status.ts";

async function main(argv: string[]): Promise<number> {
  // Scripts call `get` many times over, and loading the argument parser would double what it costs.
  const plain = plainArguments(argv);
  return plain ? query(...plain) : (require("./program.cjs") as typeof import("./program.ts")).run(argv);
}

main(process.argv.slice(2))
  .catch(failed)
  .then((status) => {
    process.exitCode = status;
  });
