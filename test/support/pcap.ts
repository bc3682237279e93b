import { readFileSync } from "node:fs";
import { IpaDeframer, OML_PORT, RSL_PORT } from "../../gsm/ipa";

/** The IPA frames in a classic pcap file of Ethernet frames. */
export function readIpaFrames(path) {
  const file = readFileSync(path);
  const streams = new Map();
  const frames = [];
  for (let at = 24; at < file.length; at += 16 + file.readUInt32LE(at + 8)) {
    const ip = file.subarray(at + 16 + 14);
    const tcp = ip.subarray(4 * (ip[0] & 15), ip.readUInt16BE(2));
    const ports = [tcp.readUInt16BE(0), tcp.readUInt16BE(2)];
    if (ip[9] !== 6 || !ports.some((port) => port === OML_PORT || port === RSL_PORT)) continue;
    if (!streams.has(ports.join())) streams.set(ports.join(), new IpaDeframer());
    frames.push(...streams.get(ports.join()).push(tcp.subarray(4 * (tcp[12] >> 4))));
  }
  return frames;
}
