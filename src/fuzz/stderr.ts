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

/** The place in the reader's code that it names, without the folders, which differ between machines. */
export function placeIn(stderr: string): string | undefined {
  const text = tail(stderr);
  const python = [...text.matchAll(/^ {2}File "(.+)", line (\d+)/gm)].reverse();
  for (const frames of [
    python,
    ...PLACES.map((pattern) =>
      [...text.matchAll(pattern)].filter(([whole]) => !/ at (java|jdk|sun)[./]/.test(whole)),
    ),
  ]) {
    const [, file, line] = frames.find((frame) => !RUNTIME.test(frame[1])) ?? [];
    if (file) return [file.split(/[/\\]/).at(-1), line].filter(Boolean).join(":");
  }
  return undefined;
}

export function lastWords(stderr: string): string {
  const lines = tail(stderr)
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
  const at = lines.findIndex((line) => /^(==\d+==)?[\w.]*(error|exception)\b|^panic: |panicked/i.test(line));
  // Rust puts the message on a line of its own.
  return (
    at < 0 ? (lines.at(-1) ?? "") : /panicked at \S+:$/.test(lines[at]) ? (lines[at + 1] ?? "") : lines[at]
  ).slice(0, 200);
}
