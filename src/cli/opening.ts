/** Opens a file or a pipe of any size with a format's streamed schema. */

import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CodecError } from "../base/error.ts";
import type { Path } from "../database/files.ts";
import { withIoErrors } from "../database/files.ts";
import { codec } from "../engine/codec.ts";
import type { Source } from "../engine/index.ts";
import { labelled, labelOf, readUpTo } from "./input.ts";
import { write } from "./output.ts";
import type { OtherFormat } from "./schema-file.ts";

const CHUNK_SIZE = 1 << 16;

function* chunksOf(fd: number, label: string): Generator<Uint8Array> {
  for (;;) {
    const chunk = withIoErrors(label, () => readUpTo(fd, CHUNK_SIZE, true));
    if (chunk.length === 0) return;
    yield chunk;
  }
}

function seeking(fd: number, label: string): Source {
  return {
    size: fstatSync(fd).size,
    read(offset: number, length: number): Uint8Array {
      const bytes = new Uint8Array(length);
      return bytes.subarray(
        0,
        withIoErrors(label, () => readSync(fd, bytes, 0, length, offset)),
      );
    },
  };
}

/** A copy of a pipe in a file that has no name, so that nothing is left of it however the command ends. */
function spooled(chunks: Iterable<Uint8Array>): number {
  return withIoErrors(tmpdir(), () => {
    const folder = mkdtempSync(join(tmpdir(), "termcodec-"));
    const fd = openSync(join(folder, "input"), "w+");
    rmSync(folder, { recursive: true, force: true });
    for (const chunk of chunks) write(fd, chunk);
    return fd;
  });
}

/** Calls `work` with the opened value. `idle` runs before each wait for a pipe. */
export async function withOpened(
  path: Path,
  { streamed, options }: OtherFormat,
  work: (value: unknown) => Promise<void>,
  idle: () => void,
): Promise<void> {
  const [label, format] = [labelOf(path), codec(streamed, { ...options, compile: true })];
  const fd = path === "-" ? 0 : withIoErrors(label, () => openSync(path, "r"));
  let hasStarted = false;

  function* piped(): Generator<Uint8Array> {
    hasStarted = true;
    for (const chunk of chunksOf(fd, label)) {
      yield chunk;
      idle();
    }
  }

  async function opened(): Promise<unknown> {
    // Standard input may have been read in part, so its offsets are not the file's.
    if (fd !== 0 && fstatSync(fd).isFile()) return format.open(seeking(fd, label));
    try {
      return await format.open(piped());
    } catch (error) {
      // What is refused before any byte is read needs an input that can seek.
      if (hasStarted || !(error instanceof CodecError)) throw error;
      return format.open(seeking(spooled(piped()), label));
    }
  }

  try {
    await work(await opened());
  } catch (error) {
    throw labelled(label, error);
  } finally {
    if (fd !== 0) closeSync(fd);
  }
}
