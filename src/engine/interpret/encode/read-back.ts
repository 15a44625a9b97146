/** The encoder's general check: it decodes its own output, and compares each decision with the one that it wrote. */

import { Fault } from "../../../base/error.ts";
import { DecisionLog, UNDECIDED } from "../../io/decision-log.ts";
import { MORE, Reader } from "../../io/reader.ts";
import type { Writer } from "../../io/writer.ts";
import { isCertain, nodesIn } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import type { Settings } from "../prepare/context.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import { prepare } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { confirmEnd, Misread, recorded } from "./decisions.ts";

class ReadBack implements OutputCheck {
  private readonly root: Step;
  private readonly log = new DecisionLog();
  private readonly writer: Writer;
  readonly reader: Reader;
  private readonly start: number;
  private isRead = false;

  constructor(root: Step, writer: Writer) {
    this.root = root;
    this.writer = writer;
    this.start = writer.offset;
    writer.log = this.log;
    writer.decision = 0;
    this.reader = new Reader(NO_BYTES, false, 0, writer.limits);
    this.reader.base = this.start;
    this.reader.beginRecord();
    const { origin, depth, index, registers } = writer;
    Object.assign(this.reader, { origin, depth, index, registers: registers.slice(), log: this.log });
    this.reader.lends = true;
  }

  see(bytes: Uint8Array, isLast: boolean): boolean {
    const { reader, log, writer, start } = this;
    if (log.size(0) === UNDECIDED && writer.frames.length === 0) log.finish(0, writer.offset - start);
    reader.final = isLast;
    if (isLast && reader.filled === 0) reader.show(bytes, reader.base);
    else reader.append(bytes);
    if (!this.isRead && !isLast && reader.base + reader.filled < reader.wanted) return false;
    try {
      this.isRead ||= this.root.read(reader) !== MORE;
    } catch (error) {
      if (!(error instanceof Fault) || error instanceof Misread) throw error;
      throw Object.assign(error, { reason: `the bytes would not decode: ${error.reason}` });
    }
    // The last of the output may take no bytes, so the reader can end while the writer is still paused.
    if (!this.isRead || log.size(0) === UNDECIDED) return false;
    confirmEnd(reader, log, start);
    return true;
  }
}

const NO_BYTES = new Uint8Array(0);

/** Whether the encoder must read the output of a schema back. */
export const isDoubtful = (schema: Node): boolean => !nodesIn(schema).every(isCertain);

/** The program that writes a doubtful schema. */
export function prepareReadBack(schema: Node, settings: Settings): Program {
  const names: (string | undefined)[] = [];
  const program = prepare(schema, {
    ...settings,
    wrap: (step, node, context) => recorded(settings.wrap?.(step, node, context) ?? step, node, context, names),
  });
  return { ...program, readBack: (writer, step = program.root) => new ReadBack(step, writer) };
}
