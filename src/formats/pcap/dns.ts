/** Keeps the compressed names of a DNS message right. */

import { array, bytes, codec, type Infer, struct } from "termcodec/engine";
import { type dns, type label, question } from "../../../schema/dns.ts";
import { bare, decodedBy, note, noteOn, refuse } from "../notes.ts";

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

type Change = (each: Label, offset: number, path: () => string, entry: Entry) => Label;

/** A copy of the message with each label replaced. `change` is told the label's offset, its path and its entry. */
function mapLabels(message: Message, change: Change): Message {
  let offset = HEADER_SIZE;

  function mapEntry(entry: Entry, path: string, isRecord: boolean): Entry {
    const mapName = (name: Label[], pathOf: (index: number) => string): Label[] =>
      name.map((each, i) => {
        const start = offset;
        offset += sizeOf(each);
        return change(each, start, () => pathOf(i), entry);
      });
    const name = mapName(entry.name, (i) => `${path}.name[${i}].part`);
    offset += isRecord ? 10 : 4;
    if (!isRecord || !entry.data) return { ...bare(entry), name };
    const [end, format] = [offset + entry.data.length, dataCodecs.get(entry.type)];
    const inside = format && decodedBy(format, entry.data);
    offset += inside?.before.length ?? 0;
    const names = inside?.names.map((each) => mapName(each, () => `${path}.data`));
    const isChanged = names?.some((each, i) => each.some((part, j) => part !== inside?.names[i][j]));
    offset = end;
    return {
      ...bare(entry),
      name,
      data: inside && names && isChanged ? format.encode({ ...inside, names }) : entry.data,
    };
  }

  const sections = SECTIONS.map((key) => [
    key,
    message[key].map((entry, i) => mapEntry(entry, `${key}[${i}]`, key !== "questions")),
  ]);
  return { ...bare(message), ...Object.fromEntries(sections) };
}

const sizeOf = ({ part }: Label): number =>
  part.kind === "label" ? 1 + part.text.length : part.kind === "root" ? 1 : 2;
const targetOf = ({ part }: Label): number => (part.kind === "pointer" ? 256 * part.high + part.low : -1);

export function messageSize(message: Message): number {
  const entries: Entry[] = SECTIONS.flatMap((key) => message[key]);
  const nameSize = (name: Label[]): number => name.reduce((size, each) => size + sizeOf(each), 0);
  return entries.reduce(
    (size, { name, data }) => size + nameSize(name) + (data ? 10 + data.length : 4),
    HEADER_SIZE,
  );
}

/** For each label: where it starts, and the question or record that it is in. Also where the pointers lead. */
function labelsOf(message: Message): { offsets: number[]; entries: Entry[]; targets: number[] } {
  const found: ReturnType<typeof labelsOf> = { offsets: [], entries: [], targets: [] };
  mapLabels(message, (each, offset, _path, entry) => {
    found.offsets.push(offset);
    found.entries.push(entry);
    if (each.part.kind === "pointer") found.targets.push(targetOf(each));
    return each;
  });
  return found;
}

/** A lone question cannot change places with anything. */
const mayMove = ({ questions }: Message, entry: Entry): boolean => questions.length > 1 || entry !== questions[0];

/** Keeps each pointer on the label that it led to. */
export const compression = {
  decode(message: Message): void {
    if (
      message.answers.length + message.authorities.length + message.additionals.length === 0 &&
      message.questions.length < 2
    )
      return;
    const { offsets, entries, targets } = labelsOf(message);
    if (targets.length > 0) note(message, "labels", [...offsets]);
    for (const entry of targets.map((target) => entries[offsets.indexOf(target)])) {
      if (!entry || !mayMove(message, entry)) continue;
      note(entry, "firstLabel", entries.indexOf(entry));
      note(message, "hasMarks", true);
    }
  },
  encode(message: Message): Message {
    const before = noteOn<number[]>(message, "labels");
    if (!before) return mapLabels(message, (each) => each);
    const { offsets: now, entries } = labelsOf(message);
    const isInPlace = (entry: Entry | undefined): boolean =>
      !noteOn(message, "hasMarks") ||
      (entry !== undefined && (!mayMove(message, entry) || noteOn(entry, "firstLabel") === entries.indexOf(entry)));
    return mapLabels(message, (each, offset, path) => {
      const target = targetOf(each);
      const index = before.indexOf(target);
      const isSameName = index < 0 || isInPlace(entries[index]);
      // A pointer to something that we do not take for a label is right only as long as nothing before it moves.
      if (isSameName && before.every((start, i) => start > target || start === now[i])) return each;
      if (isSameName && index >= 0 && now.length === before.length && now[index] < offset)
        return { part: { kind: "pointer", high: now[index] >> 8, low: now[index] & 0xff } };
      const advice = `labels now start at ${now.join(", ")}; set each pointer, and remove the message's $kept`;
      return refuse(path(), `the name that this pointer led to at offset ${target} has moved; ${advice}`);
    });
  },
};
