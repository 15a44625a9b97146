/** What a reader's standard error says of how it ended. */

/** How Rust, Go, Python, Node, Java and .NET report what nothing caught. */
const UNCAUGHT = [
  /^thread '.*' (\(\d+\) )?panicked at /m,
  /^(panic|fatal error): [\s\S]*^goroutine \d+/m,
  /^Traceback \(most recent call last\):/m,
  /^Node\.js v\d+\.\d+/m,
  /^Exception in thread "/m,
  /^Unhandled exception[.:]/im,
];

/** Reports are short and come last, and a reader may print any amount before one. */
const tail = (stderr: string): string => stderr.slice(-(1 << 16)).replace(/^(.{1000}).+$/gm, "$1");

export function isUncaught(stderr: string): boolean {
  return UNCAUGHT.some((pattern) => pattern.test(tail(stderr)));
}

/** Each gives a file and a line. Frames come innermost first, except in Python. */
const PLACES = [
  /panicked at (?:'[\s\S]*?', )?(\S+?):(\d+):\d+/g,
  /^\t(\S+\.go):(\d+)/gm,
  /^(\S+):(\d+):\d+: runtime error/gm,
  /^ +#\d+ 0x\w+ (?:in \S+ )? ?\(?([^\s(]+?)[:+](0x\w+|\d+)/gm,
  /(\S+):(\d+): .*Assertion .* failed/g,
  /^\s+at (?:\S+\/)?(?!java\.|jdk\.|sun\.)[\w.$<>]+\((\w+\.(?:java|kt|scala)):(\d+)\)/gm,
  /^\s+at .* in (.+):line (\d+)/gm,
  /^\s+at (?:.* \()?(.+?):(\d+):\d+\)?(?: \{)?$/gm,
  /^\s+at (?!System\.)([\w.`+<>]+)\(()/gm,
];

/** The language's own frames, which many faults share. */
const RUNTIME =
  /^node:|\/src\/(runtime|internal)\/|sanitizer|\/lib(asan|c)\.so|^\.\.?\/(sysdeps|nptl|stdlib)\/|^<frozen|\/lib\/python[\d.]+\/(?!(site|dist)-packages)/;

interface Frame {
  path: string;
  line: string | undefined;
  /** The text that names it, with the line before and the line after. */
  before: string;
  text: string;
  after: string;
}

/** The innermost frame in the reader's own code. */
function frameIn(stderr: string): Frame | undefined {
  const text = tail(stderr);
  const python = [...text.matchAll(/^ {2}File "(.+)", line (\d+)/gm)].reverse();
  const others = PLACES.map((pattern) =>
    [...text.matchAll(pattern)].filter(([whole]) => !/ at (java|jdk|sun)[./]/.test(whole)),
  );
  const found = [python, ...others].flat().find(([, path]) => !RUNTIME.test(path));
  if (!found) return undefined;
  const lines = text.split("\n");
  const at = text.slice(0, found.index + found[0].length).split("\n").length - 1;
  return {
    path: found[1],
    line: found[2],
    before: lines[at - 1] ?? "",
    text: lines[at],
    after: lines[at + 1] ?? "",
  };
}

/** Folders differ between machines. */
const fileOf = (path: string): string => path.split(/[/\\]/).at(-1) as string;

/** The place in the reader's code that it names. */
export function placeIn(stderr: string): string | undefined {
  const frame = frameIn(stderr);
  return frame && [fileOf(frame.path), frame.line].filter(Boolean).join(":");
}

/**
 * Tells that place in a way that survives edits elsewhere in the file: by the text of its line if the source can be
 * read, and else by what the report says besides the line number. Undefined if the place has no line number.
 */
export function siteIn(
  stderr: string,
  sourceOf?: (path: string) => readonly string[] | undefined,
): string | undefined {
  const { path = "", line, before = "", text = "", after = "" } = frameIn(stderr) ?? {};
  if (!line || line.startsWith("0x")) return undefined;
  const source = sourceOf?.(path)
    ?.slice(0, Number(line))
    .map((each) => each.trim());
  const code = source?.[Number(line) - 1];
  if (code) return JSON.stringify([fileOf(path), code, source.filter((each) => each === code).length]);
  const [head, rest = ""] = text.split(path);
  // Go names the function on the line before, and Python prints the code on the line after.
  const beside = path.endsWith(".go")
    ? before.replace(/\([^()]*\)$/, "")
    : text.startsWith("  File")
      ? after.trim()
      : "";
  const message = lastWords(stderr)
    .replace(/^==\d+==/, "")
    .replace(/[\d:'"].*/, "");
  const within = head.replace(/#\d+ 0x\w+|\(\d+\)|'.*'/g, "").trim();
  return JSON.stringify([
    fileOf(path),
    within,
    rest.replace(/:?\d+/, "").replace(/(: |\)).*/, ""),
    beside,
    message,
  ]);
}

const REASON = /^(==\d+==)?([\w.]*(error|exception)\b|fatal error\b)|^panic: |panicked|out of memory/i;
const STACK_FRAME = /^(at |#?\d+:? 0x|\d+: |File "|Node\.js v)/;

/** The reason that the reader gives. */
export function lastWords(output: string): string {
  const lines = tail(output)
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !STACK_FRAME.test(line));
  const at = lines.findIndex((line) => REASON.test(line));
  // Rust puts the message on a line of its own.
  return (
    at < 0 ? (lines.at(-1) ?? "") : /panicked at \S+:$/.test(lines[at]) ? (lines[at + 1] ?? "") : lines[at]
  ).slice(0, 200);
}
