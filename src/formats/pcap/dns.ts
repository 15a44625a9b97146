/** Keeps the compressed names of a DNS message right. */

import { array, bytes, codec, type Infer, struct } from "termcodec/engine";
import { type dns, type label, question } from "../../../schema/dns.ts";
import { bare, note, noteOn, refuse } from "../notes.ts";

type Message = Infer<typeof dns>;
type Entry = Message["questions"][number] & { data?: Uint8Array };
type Label = Infer<typeof label>;

const SECTIONS = ["questions", "answers", "authorities", "additionals"] as const;
const HEADER_SIZE = 12;

/** For the types of record whose data may hold compressed names: the bytes before them, and how many there are. */
const NAMES_IN_DATA = new Map([
  [2, [0, 1]],
  [5, [0, 1]],
  [6, [0, 2]],
  [12, [0, 1]],
  [15, [2, 1]],
  [33, [6, 1]],
]);

const dataCodecs = new Map(
  [...NAMES_IN_DATA].map(([type, [before, count]]) => [
    type,
    codec(struct({ before: bytes(before), names: array(question.name, count), after: bytes({ rest: true }) })),
  ]),
);

/** A copy of the message with each label replaced. `change` is told the label's offset and its path. */
function mapLabels(message: Message, change: (each: Label, offset: number, path: () => string) => Label): Message {
  let offset = HEADER_SIZE;
  const mapName = (name: Label[], path: (index: number) => string): Label[] =>
    name.map((each, i) => {
      const { part } = each;
      const start = offset;
      offset += part.kind === "label" ? 1 + part.text.length : part.kind === "root" ? 1 : 2;
      return change(each, start, () => path(i));
    });

  function mapEntry(entry: Entry, path: string, isRecord: boolean): Entry {
    const name = mapName(entry.name, (i) => `${path}.name[${i}].part`);
    offset += isRecord ? 10 : 4;
    if (!isRecord || !entry.data) return { ...entry, name };
    const [end, format] = [offset + entry.data.length, dataCodecs.get(entry.type)];
    const inside = format?.trace(entry.data).value;
    offset += inside?.before.length ?? 0;
    const data =
      inside &&
      format?.encode({ ...inside, names: inside.names.map((each) => mapName(each, () => `${path}.data`)) });
    offset = end;
    return { ...entry, name, data: data ?? entry.data };
  }

  const sections = SECTIONS.map((key) => [
    key,
    message[key].map((entry, i) => mapEntry(entry, `${key}[${i}]`, key !== "questions")),
  ]);
  return { ...bare(message), ...Object.fromEntries(sections) };
}

/** Where each label starts, or nothing if no name is compressed. */
function labelOffsets(message: Message): number[] {
  const offsets: number[] = [];
  let isCompressed = false;
  mapLabels(message, (each, offset) => {
    offsets.push(offset);
    isCompressed ||= each.part.kind === "pointer";
    return each;
  });
  return isCompressed ? offsets : [];
}

/** Keeps each pointer on the label that it led to. */
export const compression = {
  decode(message: Message): void {
    if (
      message.answers.length + message.authorities.length + message.additionals.length === 0 &&
      message.questions.length < 2
    )
      return;
    const offsets = labelOffsets(message);
    if (offsets.length > 0) note(message, "labels", offsets);
  },
  encode(message: Message): Message {
    const before = noteOn<number[]>(message, "labels");
    if (!before) return message;
    const now = labelOffsets(message);
    return mapLabels(message, (each, _offset, path) => {
      const { part } = each;
      const index = part.kind === "pointer" ? before.indexOf(256 * part.high + part.low) : -1;
      // A pointer to something that we do not take for a label is right only as long as nothing before it moves.
      const target = part.kind === "pointer" ? 256 * part.high + part.low : -1;
      if (before.every((offset, i) => offset > target || offset === now[i])) return each;
      if (index >= 0 && now.length === before.length)
        return { part: { kind: "pointer", high: now[index] >> 8, low: now[index] & 0xff } };
      const advice = `labels now start at ${now.join(", ")}; set each pointer, and remove the message's $kept`;
      return refuse(path(), `the name that this pointer led to at offset ${target} has moved; ${advice}`);
    });
  },
};
