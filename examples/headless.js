// Runs a cell and two phones, sends an SMS between them, and watches the channels on A-bis.
// Given a host, it joins the BSC there: node headless.js 127.0.0.1

import { createLab } from "webbts";
import { channelName, DecodeError, Rsl } from "webbts/abis";

const host = process.argv.at(2);
const lab = await createLab({ config: { phones: { count: 2 } }, bsc: host ? { host } : undefined });

lab.onAbis(({ stream, payload }) => {
  // Stream 0 is the first TRX's RSL.
  const message = stream === 0 ? Rsl.decode(payload) : undefined;
  if (!(message instanceof DecodeError) && message?.type === "channelActivation")
    console.log(`Frame ${lab.frame}: the BSC activates ${channelName(message.channel)}`);
});

try {
  const [alice, bob] = lab.phones;
  await lab.runUntil(() => lab.phones.every(({ status }) => status.service === "Registered"));
  alice.sendSms(bob.status.msisdn, "Hello over the air");
  const sms = await lab.runUntil(() => bob.status.inbox.find(({ kind }) => kind === "sms"));
  console.log(`${bob.status.msisdn} has an SMS from ${sms.from}: ${sms.text}`);
} finally {
  lab.stop();
}
