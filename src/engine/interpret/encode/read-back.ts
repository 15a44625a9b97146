/** The encoder's general check: it decodes its own output, and compares each decision with the one that it wrote. */

import { Fault } from "../../../base/error.ts";
import { MORE, Reader } from "../../io/reader.ts";
import type { Decision } from "../../io/run.ts";
import type { Writer } from "../../io/writer.ts";
import { isCertain, nodesIn } from "../../language/descriptors.ts";
import type { Node } from "../../language/nodes.ts";
import type { Settings } from "../prepare/context.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import { prepare } from "../prepare/prepare.ts";
import type { Step } from "../prepare/step.ts";
import { confirmEnd, Misread, newDecision, recorded } from "./decisions.ts";

class ReadBack implements OutputCheck {
  private readonly root: Step;
  private readonly decision: Decision;
  private readonly writer: Writer;
  private readonly reader: Reader;
  private readonly start: number;
  private isRead = false;

  constructor({ root, registers }: Program, writer: Writer) {
    this.root = root;
    this.writer = writer;
    this.start = writer.offset;
    this.decision = writer.decision = newDecision({ caseName: undefined }, writer, undefined, new Map());
    this.reader = new Reader(NO_BYTES, false, registers, writer.limits);
    this.reader.base = this.start;
    this.reader.beginRecord();
    this.reader.decision = this.decision;
    this.reader.lends = true;
  }

  see(bytes: Uint8Array, isLast: boolean): boolean {
    const { reader, decision, writer, start } = this;
    if (Number.isNaN(decision.size) && writer.frames.length === 0) decision.size = writer.offset - start;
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
    if (!this.isRead || Number.isNaN(decision.size)) return false;
    confirmEnd(reader, decision, start);
    return true;
  }
}

const NO_BYTES = new Uint8Array(0);

/** Whether the encoder must read the output of a schema back. */
export const isDoubtful = (schema: Node): boolean => !nodesIn(schema).every(isCertain);

/** The program that writes a doubtful schema. */
export function prepareReadBack(schema: Node, settings: Settings): Program {
  const program = prepare(schema, {
    ...settings,
    wrap: (step, node, context) => recorded(settings.wrap?.(step, node, context) ?? step, node, context),
  });
  return { ...program, readBack: (writer) => new ReadBack(program, writer) };
}
