import type { OwnBytes } from "../../../base/binary.ts";
import { publish, within } from "../../../base/error.ts";
import type { Limits } from "../../io/limits.ts";
import type { Marks } from "../../io/marks.ts";
import type { RecordSink } from "../../io/streams.ts";
import { Writer } from "../../io/writer.ts";
import type { OutputCheck, Program } from "../prepare/prepare.ts";
import { afterFailure } from "./encoder.ts";
import { OpenChecks } from "./open-checks.ts";

/** Encodes records one after another into one buffer, from which the caller takes chunks. */
export class RecordEncoder implements RecordSink {
  private readonly program: Program;
  /** The decoder may look into the next records before it decides how to read one. */
  private readonly earlier = new OpenChecks();
  private writer: Writer;
  private index = 0;

  constructor(program: Program, limits: Limits) {
    this.program = program;
    this.writer = new Writer(limits);
  }

  get waiting(): number {
    return this.writer.pos;
  }

  /** Returns the record's check, if that needs to see more. */
  private write(writer: Writer, record: unknown): OutputCheck | undefined {
    const { pos } = writer;
    writer.isRecord = true;
    writer.registers = [];
    writer.marks = undefined;
    writer.beginRecord();
    const check = this.program.readBack?.(writer);
    this.program.root.write(writer, record);
    (writer.marks as Marks | undefined)?.cut(0, writer.ceiling, true);
    return check?.see(writer.bytes.subarray(pos, writer.pos), false) ? undefined : check;
  }

  /** A record that fails leaves no bytes behind. */
  add(record: unknown): void {
    const { writer } = this;
    const { pos, base } = writer;
    // A run that fails leaves its state wherever it was.
    const fresh = (): Writer => Object.assign(new Writer(writer.limits, writer.bytes), { base, pos });
    let open: OutputCheck | undefined;
    try {
      try {
        open = this.write(writer, record);
      } catch (error) {
        this.writer = afterFailure(this.program, error, fresh(), (again) => {
          open = this.write(again, record);
        });
      }
      if (this.program.readBack) this.earlier.see(this.writer.bytes.subarray(pos, this.writer.pos));
      if (open) this.earlier.add(open, base + pos);
    } catch (error) {
      this.writer = fresh();
      throw publish(within(error, this.index), writer.offset);
    } finally {
      this.index++;
    }
  }

  end(): void {
    try {
      this.earlier.see(new Uint8Array(0), true);
    } catch (error) {
      throw publish(error, this.writer.offset);
    }
  }

  take(): OwnBytes {
    return this.writer.take();
  }
}
