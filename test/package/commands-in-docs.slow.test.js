import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, folder, ROOT, run } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

import { blocks, PAGES } from "../support/pages.js";

/** In the output that a page shows, `...` stands for anything. */
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .split(/\.\.\.\n?/)
      .map((part) => part.replace(/[^\w\s]/g, "\\$&"))
      .join(".*")}$`,
    "s",
  );

test.for(PAGES.filter((page) => blocks(page, "console").length > 0))(
  "the commands in %s print what it shows",
  (page, context) => {
    systemFiles(context);
    const cwd = folder({ "bin/termcodec": `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n` });
    chmodSync(join(cwd, "bin/termcodec"), 0o755);
    symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
    const env = { PATH: `${cwd}/bin:${process.env.PATH}`, HOME: cwd };
    for (const step of blocks(page, "console").join("").split(/^\$ /m).slice(1)) {
      const [, command, shown] = /^(.*?)\n(.*)/s.exec(step);
      for (const name of ["cc", "python3"]) if (command.split(" ").includes(name)) tool(context, name);
      const { status, stdout } = run("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env });
      expect(stdout.slice(0, 1e5), command).toMatch(patternOf(shown));
      expect(status, command).toBeLessThanOrEqual(/ (diff|fuzz) /.test(command) ? 1 : 0);
    }
  },
);
