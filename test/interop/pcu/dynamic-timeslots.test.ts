import { expect, onTestFinished, test } from "vitest";
import { PcuSocket } from "../../../bridge/links/pcu-socket";
import { allIdle, rslMessages } from "../../support/lab";
import { connectLiveCall, liveLab, until } from "../../support/live-lab";
import { BSC_CONSOLE, FULL_CONFIG, vty } from "../../support/osmocom";
import { GGSN_ADDRESS, startPacketCore } from "../../support/packet-core";

const CALLS = 20;
const [IP_ACCESS, OSMOCOM] = [5, 6];

/** The two dynamic timeslots are all that is left for speech and for packets, so one call takes both. The rest saves time. */
const CONFIG = FULL_CONFIG.replace(/phys_chan_config (TCH\/F|TCH\/H|PDCH)$/gm, "phys_chan_config SDCCH8")
  .replace("codec-list fr1 fr2 fr3 hr1 hr3", "codec-list fr1")
  .replace(" bts 0\n", " timer net T3111 1\n bts 0\n  channel-description bs-pa-mfrms 2\n");

test(`on both styles a call takes the timeslot from PDCH and gives it back ${CALLS} times, and packets flow again`, async () => {
  const { socket, startPcu } = await startPacketCore(CONFIG);
  const pcu = await PcuSocket.open(socket);
  onTestFinished(() => pcu.close());
  startPcu();
  const lab = await liveLab({ pcu });
  const areBoth = (wanted) =>
    [IP_ACCESS, OSMOCOM].every((tn) => lab.cells[0].session.equipment.runningTimeslot(tn).combination === wanted);

  async function pingOnBoth() {
    const from = lab.trace.count;
    const answered = lab.phones.map(({ status }) => status.packets.answered);
    const carriesData = (tn, uplink) =>
      [...lab.trace.since(from)].some(
        ({ block }) =>
          block?.logical === "pdtch" && block.channel.tn === tn && block.uplink === uplink && block.bytes[0] < 0x40,
      );
    for (const phone of lab.phones) phone.ping(GGSN_ADDRESS);
    await until(lab, () => lab.phones.every(({ status }, index) => status.packets.answered > answered[index]));
    await until(lab, () => [IP_ACCESS, OSMOCOM].every((tn) => carriesData(tn, true) && carriesData(tn, false)));
    for (const phone of lab.phones) phone.ping(undefined);
  }

  await pingOnBoth();
  // Only the phones' timers count air time, and the BSC and MSC answer well within a third of them.
  lab.speed = 3;
  for (let call = 0; call < CALLS; call++) {
    await connectLiveCall(lab);
    expect(lab.phones.map(({ status }) => status.channel.tn).sort()).toEqual([IP_ACCESS, OSMOCOM]);
    expect(areBoth("tchF")).toBe(true);
    if (call === CALLS - 1) await until(lab, () => lab.phones.every(({ status }) => status.speech?.intact > 10));
    lab.phones[call % 2].hangUp();
    await until(lab, () => allIdle(lab) && areBoth("pdch"));
  }
  lab.speed = 1;
  await pingOnBoth();

  const count = (type, kind) => rslMessages(lab, type).filter(({ channel }) => channel.kind === kind).length;
  expect([count("pdchDeactivationAck", "tchF"), count("pdchActivationAck", "tchF")]).toEqual([CALLS, CALLS + 1]);
  expect([count("rfChannelReleaseAck", "pdch"), count("channelActivationAck", "pdch")]).toEqual([CALLS, CALLS + 1]);
  expect(rslMessages(lab).filter(({ type }) => /Nack|errorReport/.test(type))).toEqual([]);
  expect((await vty(BSC_CONSOLE, "show timeslot")).match(/\(PDCH mode\)/g)).toHaveLength(2);
});
