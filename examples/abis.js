// Reads a phone's request for a channel from an A-bis byte stream, and writes a page for a phone.

import { DecodeError, encodeIpaFrame, fromHex, IpaDeframer, Rsl, toHex } from "webbts/abis";

// TCP cuts a stream anywhere. The second message here lacks its last element.
const segments = ["000a00 0c13 0188 13", "e50843 1102 000800 0c13 0188 13e50843"];
const deframer = new IpaDeframer();

for (const { payload } of segments.flatMap((hex) => deframer.push(fromHex(hex)))) {
  const message = Rsl.decode(payload);
  if (message instanceof DecodeError) console.log(`Refused: ${message.message}`);
  else if (message.type === "channelRequired")
    console.log(`Request ${message.reference.ra} came ${message.accessDelay} symbols late`);
}

const page = Rsl.encode({
  type: "pagingCommand",
  channel: { kind: "ccch", tn: 0, sub: 0 },
  group: 3,
  identity: { kind: "tmsi", tmsi: 0x12345678 },
});
console.log(`${Rsl.dissect(page).label}: ${toHex(encodeIpaFrame({ stream: 0, payload: page }), " ")}`);
