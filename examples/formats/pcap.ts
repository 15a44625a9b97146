/** Packet captures, down to DNS. The file is in its writer's byte order, and the packets in the network's. */

import {
  array,
  bits,
  bytes,
  checksum,
  codec,
  computed,
  derived,
  eitherOrder,
  enumeration,
  equal,
  type Infer,
  i32le,
  ownOrder,
  reconcile,
  region,
  struct,
  u8,
  u16be,
  u16le,
  u32be,
  u32le,
  union,
  when,
} from "termcodec/engine";

import { compression, dns } from "./rules/dns.ts";
import { bare, note, noteOn } from "./rules/notes.ts";

const udp = struct({
  sourcePort: u16be,
  destinationPort: u16be,
  length: derived(u16be),
  // It may be wrong, since network cards fill it in after the capture. 0 stands for none.
  checksum: u16be,
  dns: when(
    ["or", ["==", "sourcePort", 53], ["==", "destinationPort", 53]],
    region(reconcile(dns, "compression"), ["-", "length", 8]),
  ),
  data: when(["and", ["!=", "sourcePort", 53], ["!=", "destinationPort", 53]], bytes(["-", "length", 8])),
});

const before = {
  first: bits({ version: 4, ihl: { width: 4, derived: true } }),
  service: u8,
  totalLength: derived(u16be),
  identification: u16be,
  fragment: bits({ reserved: 1, dont: 1, more: 1, offset: 13 }),
  ttl: u8,
  protocol: enumeration(u8, { icmp: 1, tcp: 6, udp: 17 }, { open: true }),
};
const after = { source: array(u8, 4), destination: array(u8, 4), options: bytes(["-", ["*", "first.ihl", 4], 20]) };

const ipv4 = struct({
  ...before,
  checksum: checksum({ algorithm: "internet", type: u16be, over: Object.keys({ ...before, ...after }) }),
  ...after,
  payload: region(
    union("kind", {
      udp: when(["and", ["is", "protocol", "udp"], ["not", ["or", "fragment.more", "fragment.offset"]]], udp),
      other: struct({ data: bytes({ rest: true }) }),
    }),
    ["-", "totalLength", ["*", "first.ihl", 4]],
  ),
});

const ethernet = struct({
  destination: bytes(6),
  source: bytes(6),
  etherType: enumeration(u16be, { ipv4: 0x0800, arp: 0x0806, ipv6: 0x86dd }, { open: true }),
  ipv4: when(["is", "etherType", "ipv4"], reconcile(ipv4, "transport")),
  rest: bytes({ rest: true }),
});

const packet = struct({
  seconds: u32le,
  fraction: u32le,
  captured: derived(u32le),
  original: derived(u32le),
  frame: union(
    "kind",
    {
      ethernet: when(
        ["and", ["is", "linkType", "ethernet"], ["==", "captured", "original"]],
        struct({ ethernet: region(ownOrder(ethernet), "captured"), whole: equal("original", "captured") }),
      ),
      // Cut short by the capture, of another link type, or not what its headers say.
      raw: struct({ data: bytes("captured"), original: computed("original") }),
    },
    { fallback: true },
  ),
});

function wordSum(data: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < data.length; i++) sum += i % 2 === 0 ? data[i] << 8 : data[i];
  return sum;
}

const complement = (sum: number): number => 0xffff - (sum % 0xffff || 0xffff);
const internet = (header: Uint8Array): number => complement(wordSum(header));

type Datagram = Infer<typeof ipv4>;

/** For each protocol with a checksum: its number if that covers the addresses too, and where in its header it stands. */
const TRANSPORTS: Partial<Record<Datagram["protocol"], { number?: number; at: number }>> = {
  icmp: { at: 2 },
  tcp: { number: 6, at: 16 },
  udp: { number: 17, at: 6 },
};

const datagrams = codec(ipv4, { functions: { internet, compression } });

/** The checksum that a whole datagram's payload ought to have. */
function transportSum(
  { protocol, fragment, source, destination, options: extra }: Datagram,
  encoded: Uint8Array,
): number | undefined {
  const { number, at } = TRANSPORTS[protocol] ?? {};
  const segment = encoded.subarray(20 + extra.length);
  if (at === undefined || fragment.more || fragment.offset || segment.length < at + 2) return undefined;
  const addresses = number === undefined ? 0 : wordSum(source) + wordSum(destination) + number + segment.length;
  const sum = complement(addresses + wordSum(segment) - wordSum(segment.subarray(at, at + 2)));
  return protocol === "udp" ? sum || 0xffff : sum;
}

/** Updates the checksum of UDP, TCP or ICMP if the bytes that it covers have changed. */
const transport = {
  decode(datagram: Datagram, encoded: Uint8Array): void {
    const sum = transportSum(datagram, encoded);
    if (sum !== undefined) note(datagram, "sum", sum);
  },
  encode(given: Datagram): Datagram {
    const [was, datagram] = [noteOn<number>(given, "sum"), bare(given)];
    const sum = was === undefined ? undefined : transportSum(datagram, datagrams.encode(datagram));
    const { payload, protocol } = datagram;
    if (sum === undefined || sum === was) return datagram;
    if (payload.kind === "udp") return { ...datagram, payload: { ...payload, checksum: payload.checksum && sum } };
    const data = Uint8Array.from(payload.data);
    data.set([sum >> 8, sum & 0xff], TRANSPORTS[protocol]?.at);
    return { ...datagram, payload: { ...payload, data } };
  },
};

const capture = struct({
  magic: enumeration(u32be, {
    microLittle: 0xd4c3b2a1,
    nanoLittle: 0x4d3cb2a1,
    microBig: 0xa1b2c3d4,
    nanoBig: 0xa1b23c4d,
  }),
  capture: eitherOrder(
    "endian",
    struct({
      major: u16le,
      minor: u16le,
      zone: i32le,
      accuracy: u32le,
      snapLength: u32le,
      linkType: enumeration(u32le, { ethernet: 1 }, { open: true }),
      packets: array(packet, { rest: true }),
    }),
    { big: ["is", "magic", "microBig", "nanoBig"] },
  ),
});

const file = {
  decode(): void {},
  encode: (value: unknown): unknown => value,
  identify: (start: Uint8Array): string | undefined =>
    String.fromCharCode(...start).startsWith("\n\r\r\n") ? "a pcapng file" : undefined,
};

export const options = {
  maxBytes: 2 ** 30,
  maxItems: 2 ** 27,
  functions: { internet, compression, transport, file },
};

export default reconcile(capture, "file");

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
