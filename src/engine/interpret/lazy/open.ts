import { expected } from "../../../base/error.ts";
import { ChunkedInput, SeekingInput } from "../../io/input.ts";
import type { Limits } from "../../io/limits.ts";
import { MORE } from "../../io/reader.ts";
import type { Source } from "../../io/sources.ts";
import { classified } from "../../io/sources.ts";
import { AFTER_VALUE } from "../decoder.ts";
import type { Step } from "../prepare/step.ts";
import { around } from "../prepare/step.ts";
import { handleOf, outputOf } from "./handles.ts";
import type { OpenProgram } from "./open-steps.ts";
import { Piece } from "./piece.ts";
import { Session } from "./session.ts";

/** The whole value, which nothing may follow. */
function alone(root: Step): Step {
  return around(root, {
    read(reader) {
      let [value] = (reader.frames.pop() ?? [MORE]) as unknown[];
      if (value === MORE) value = root.read(reader);
      const hasEnded = value === MORE ? undefined : reader.atEnd();
      if (hasEnded === false) throw expected("trailing", reader.offset, "the end of the input", AFTER_VALUE);
      if (hasEnded) return value;
      reader.frames.push([value]);
      return MORE;
    },
  });
}

export async function open(program: OpenProgram, limits: Limits, source: Source, lends: boolean): Promise<unknown> {
  const found = await classified(source);
  if ("chunks" in found) program.checkChunks();
  const input = "chunks" in found ? new ChunkedInput(found.chunks, limits) : new SeekingInput(found);
  const session = new Session(program, limits, input, lends, handleOf);
  const [value] = await session.run(outputOf(new Piece(session, alone(program.root), "read")));
  return value;
}
