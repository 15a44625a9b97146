/** The rules of packet captures: the checksums of their protocols. */

import { codec, type Infer, reconcile } from "termcodec/engine";
import { capture, ipv4 } from "../../../schema/pcap.ts";
import { bare, note, noteOn } from "../notes.ts";
import { compression, messageSize } from "./dns.ts";

/** The sum of the 16-bit words from `start` up to `end`. */
function wordSum(data: Uint8Array, start = 0, end = data.length): number {
  let [sum, i] = [0, start];
  for (; i + 1 < end; i += 2) sum += (data[i] << 8) | data[i + 1];
  return i < end ? sum + (data[i] << 8) : sum;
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
function transportSum({ protocol, fragment, options: extra }: Datagram, encoded: Uint8Array): number | undefined {
  const [transport, start] = [TRANSPORTS[protocol], 20 + extra.length];
  const size = encoded.length - start;
  if (!transport || fragment.more || fragment.offset || size < transport.at + 2) return undefined;
  const addresses = transport.number === undefined ? 0 : wordSum(encoded, 12, 20) + transport.number + size;
  const at = start + transport.at;
  const sum = complement(addresses + wordSum(encoded, start) - wordSum(encoded, at, at + 2));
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

type Capture = Infer<typeof capture>;

function frameSize({ frame }: Capture["capture"]["packets"][number]): number {
  if (frame.kind === "raw") return frame.data.length;
  const { ipv4: datagram, rest } = frame.ethernet;
  if (!datagram) return 14 + rest.length;
  const { payload } = datagram;
  const carried = payload.kind === "udp" && payload.dns ? messageSize(payload.dns) : (payload.data?.length ?? 0);
  return 14 + 20 + datagram.options.length + (payload.kind === "udp" ? 8 : 0) + carried + rest.length;
}

/** The size of the largest packet, if readers would cut it short. To them, a `snapLength` of 0 means no limit. */
function oversize({ capture: { snapLength, packets } }: Capture): number | undefined {
  const largest = packets.reduce((size, packet) => Math.max(size, frameSize(packet)), 0);
  return snapLength > 0 && largest > snapLength ? largest : undefined;
}

const RELATIVES = new Map([
  ["\n\r\r\n", "a pcapng file"],
  ["\xa1\xb2\xcd\x34", "a modified pcap file"],
  ["\x34\xcd\xb2\xa1", "a modified pcap file"],
]);

/** Raises `snapLength` for a packet that has outgrown it. */
const file = {
  wholeOnly: true,
  decode(value: Capture): void {
    const size = oversize(value);
    if (size !== undefined) note(value, "oversize", size);
  },
  encode(value: Capture): Capture {
    const size = oversize(value);
    if (size === undefined || size === noteOn(value, "oversize")) return bare(value);
    return { ...bare(value), capture: { ...value.capture, snapLength: size } };
  },
  identify: (start: Uint8Array): string | undefined => RELATIVES.get(String.fromCharCode(...start.subarray(0, 4))),
};

export const options = {
  maxBytes: 2 ** 30,
  maxItems: 2 ** 27,
  functions: { internet, compression, transport, file },
};

/** The same schema as the default export, whose packets are lazy. */
export const streamed = reconcile(capture, "file");

export default streamed;

/** The format has rules that the schema does not state, so a generated file may not be valid. */
export const complete = false;
