import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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
  const script = `import { render } from "termcodec"; import { load } from "termcodec/node"; import "termcodec/engine"; import "termcodec/fuzz"; import zip, { options } from "termcodec/examples/formats/zip";
    process.stdout.write(render(load("vt100"), "cup", 1, 2));`;
  expect(succeed(process.execPath, ["--input-type=module", "-e", script], cwd)).toBe("\x1b[2;3H");
  const dump = succeed(join(cwd, "node_modules/.bin/termcodec"), ["inspect", "--schema", "elf", "/bin/ls"], cwd);
  expect(dump).toContain(".text");
  return cwd;
}

/** With no DOM library, and with Node's types only for what is Node's. */
function compilesWithOldest(cwd) {
  succeed(
    "npm",
    [
      "install",
      "--prefer-offline",
      "--no-audit",
      "--no-fund",
      "typescript@5.0.4",
      "binary-parser@2",
      "restructure@3",
    ],
    cwd,
  );
  const program = `
    import { decode, encode, render } from "termcodec";
    import { load } from "termcodec/node";
    import { array, codec, struct, u8 } from "termcodec/engine";
    import zip, { options } from "termcodec/examples/formats/zip";
    const name: string = codec(zip, options).decode(new Uint8Array(0)).archive.directory.members[0].name;
    const bytes: Uint8Array | undefined = render(decode(encode(load("vt100"))), "bel");
    const list: number[] = codec(struct({ list: array(u8, 1) })).decode(new Uint8Array(1)).list;
    // @ts-expect-error
    codec(struct({ a: u8 })).encode({ a: "" });`;
  writeFileSync(join(cwd, "main.mts"), program);
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "--lib", "es2022"];
  const paths = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).exports).flatMap((path) => {
    const names = readdirSync(join(ROOT, "dist/examples/formats"), { recursive: true }).flatMap(
      (name) => /(.*)\.js$/.exec(name)?.[1] ?? [],
    );
    if (path.endsWith("/*"))
      return names
        .filter((name) => path.includes("examples") || !name.includes("/"))
        .map((name) => path.replace("*", name));
    return /json$|binary-parser/.test(path) ? [] : path;
  });
  writeFileSync(
    join(cwd, "all.mts"),
    paths.map((path, i) => `export * as all${i} from "termcodec${path.slice(1)}";\n`).join(""),
  );
  succeed(join(cwd, "node_modules/.bin/tsc"), [...flags, "main.mts", "all.mts"], cwd);
  // binary-parser's own types need Node's.
  succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", "@types/node@18.16.0"], cwd);
  writeFileSync(join(cwd, "peer.mts"), 'export * from "termcodec/binary-parser";');
  succeed(join(cwd, "node_modules/.bin/tsc"), [...flags, "peer.mts"], cwd);
}

test("the packed package passes publint and attw, and works when installed, also with TypeScript 5.0", (context) => {
  const root = copyOf("dist", "docs", "examples", "README.md", "LICENSE", "package.json");
  succeed("npm", ["pkg", "delete", "scripts.prepare"], root);
  succeed("npm", ["pack"], root);
  const tarball = join(
    root,
    readdirSync(root).find((name) => name.endsWith(".tgz")),
  );
  succeed(join(ROOT, "node_modules/.bin/publint"), ["--strict", tarball], root);
  succeed(join(ROOT, "node_modules/.bin/attw"), [tarball, "--profile", "esm-only"], root);
  compilesWithOldest(installs(context, tarball));
});

test("the package installs and works from a git URL", (context) => {
  const git = tool(context, "git");
  const root = copyOf(
    ...readdirSync(ROOT).filter((name) => ![".git", "node_modules", "dist", "build"].includes(name)),
  );
  succeed(git, ["init", "-q"], root);
  succeed(git, ["add", "-A"], root);
  succeed(git, ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy"], root);
  installs(context, `git+${pathToFileURL(root)}`);
});
