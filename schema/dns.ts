/** DNS messages. */

import {
  array,
  bits,
  bytes,
  computed,
  derived,
  struct,
  text,
  u8,
  u16be,
  u32be,
  union,
  when,
} from "termcodec/engine";

/** A compressed name ends with the offset of its rest in the message. */
export const label = struct({
  first: derived(u8),
  part: union("kind", {
    label: when(["in", "first", 1, 63], struct({ text: text("bytes", "first") })),
    root: when(["==", "first", 0], struct({})),
    pointer: when(["in", "first", 0xc0, 0xff], struct({ high: computed(["-", "first", 0xc0]), low: u8 })),
  }),
});
export const question = {
  name: array(label, { until: ["is", "item.part.kind", "root", "pointer"] }),
  type: u16be,
  class: u16be,
};
const record = struct({ ...question, ttl: u32be, data: bytes({ prefix: u16be }) });

export const dns = struct({
  id: u16be,
  flags: bits({ qr: 1, opcode: 4, aa: 1, tc: 1, rd: 1, ra: 1, z: 3, rcode: 4 }),
  qdcount: derived(u16be),
  ancount: derived(u16be),
  nscount: derived(u16be),
  arcount: derived(u16be),
  questions: array(struct(question), "qdcount"),
  answers: array(record, "ancount"),
  authorities: array(record, "nscount"),
  additionals: array(record, "arcount"),
});
