import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { folder, ROOT, run } from "../support/helpers.js";
import { systemFiles, tool } from "../support/outside.js";

function succeed(program, args, cwd) {
  const { status, stdout, stderr } = run(program, args, { cwd, env: process.env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** A copy, since packing builds, and other tests are using the build that is here. */
function copyOf(...names) {
  const root = folder();
  for (const name of names) cpSync(join(ROOT, name), join(root, name), { recursive: true });
  return root;
}

function installs(context, from) {
  const cwd = folder({ "package.json": "{}" });
  succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", from], cwd);
  expect(existsSync(join(cwd, "node_modules/restructure"))).toBe(false);
  const count = systemFiles(context).length;
  const checked = succeed(
    join(cwd, "node_modules/.bin/termcodec"),
    ["check", "/lib/terminfo", "/usr/share/terminfo"],
    cwd,
  );
  expect(checked).toContain(`${count} entries checked, 0 errors`);
  const script = `import { render } from "termcodec"; import { load } from "termcodec/node"; import "termcodec/engine"; import "termcodec/fuzz";
    process.stdout.write(render(load("vt100"), "cup", 1, 2));`;
  expect(succeed(process.execPath, ["--input-type=module", "-e", script], cwd)).toBe("\x1b[2;3H");
}

test("the packed package passes publint and attw, and works when installed", (context) => {
  const root = copyOf("dist", "docs", "README.md", "LICENSE", "package.json");
  succeed("npm", ["pkg", "delete", "scripts.prepare"], root);
  succeed("npm", ["pack"], root);
  const tarball = join(
    root,
    readdirSync(root).find((name) => name.endsWith(".tgz")),
  );
  succeed(join(ROOT, "node_modules/.bin/publint"), ["--strict", tarball], root);
  succeed(join(ROOT, "node_modules/.bin/attw"), [tarball, "--profile", "esm-only"], root);
  installs(context, tarball);
});

test("and so it does from a git URL", (context) => {
  const git = tool(context, "git");
  const root = copyOf(...readdirSync(ROOT).filter((name) => ![".git", "node_modules", "dist"].includes(name)));
  succeed(git, ["init", "-q"], root);
  succeed(git, ["add", "-A"], root);
  succeed(git, ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy"], root);
  installs(context, `git+${pathToFileURL(root)}`);
});
