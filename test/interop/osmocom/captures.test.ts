// Wireshark reads what the built-in network and the phones say to each other.

import { afterAll, expect, test } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { range } from "../../../gsm/numbers";
import {
  activeChannels,
  allIdle,
  allRegistered,
  connectCall,
  createLab,
  inbox,
  readyLab,
  runFor,
  runUntil,
} from "../../support/lab";
import { countPackets, expectNothingMalformed, saveCapture, tshark } from "../../support/osmocom";
import { scratchFolder } from "../../support/processes";
import { TEXTS } from "../../support/texts";

const file = scratchFolder(afterAll);

/** A field's value in each packet that has it. */
async function field(path, filter, name) {
  const printed = await tshark(path, "-Y", `${filter} && ${name}`, "-T", "json", "-e", name);
  return JSON.parse(printed).map(({ _source }) => _source.layers[name].join(""));
}

test("texts, broadcasts, warnings and USSD", async () => {
  const lab = await readyLab();
  const texts = Object.values(TEXTS);
  lab.network.broadcasts.broadcast("Lab is open");
  lab.network.broadcasts.warn("tsunami");
  runFor(lab, 12);
  for (const text of texts) lab.phones[0].sendSms("1002", text);
  runUntil(lab, () => inbox(lab.phones[1], "sms").length === texts.length && allIdle(lab), 60);
  lab.phones[0].dial("*#100#");
  runUntil(lab, () => inbox(lab.phones[0], "ussd").length);

  const path = saveCapture(lab, file("texts.pcap"));
  await expectNothingMalformed(path);
  for (const direction of [0, 1]) {
    const read = await field(path, `gsm_abis_rsl && gsm_sms.tp-mti == ${direction}`, "gsm_sms.sms_text");
    for (const text of texts) expect(read.join("")).toContain(text);
  }
  expect((await field(path, "gsmtap", "gsm_cbs.message_content"))[0]).toMatch(/^Lab is open/);
  expect(await field(path, "gsm_abis_rsl", "gsm_map.ussd_string")).toEqual(["*#100#", "Your number is 1001"]);
});

test.each(["fr", "efr", "hr", "amrFullRate", "amrHalfRate"])("a call on %s with a handover", async (coding) => {
  const lab = await readyLab({ cells: 2, plan: { codings: [coding], synchronisedHandover: coding === "efr" } });
  connectCall(lab);
  lab.road.drive(0, 5000, 600);
  runUntil(lab, () => lab.phones[0].status.carrier.arfcn === 875);
  runFor(lab, 2);
  lab.phones[0].hangUp();
  runUntil(lab, () => allIdle(lab) && activeChannels(lab, 1).length === 0);

  const path = saveCapture(lab, file("call.pcap"));
  await expectNothingMalformed(path);
  expect(await field(path, "gsm_abis_rsl", "gsm_a.dtap.cld_party_bcd_num")).toEqual(["1002"]);
  expect(await field(path, "gsm_abis_rsl && gsm_a.dtap.msg_rr_type == 0x2b", "gsm_a.rr.bcch_arfcn")).toEqual(["875"]);
});

test("paging requests of all three types", async () => {
  const lab = await readyLab({ phones: 0 });
  runFor(lab, 1);
  for (const count of [1, 3, 4]) {
    for (const n of range(count)) lab.network.bsc.page("001010000000001", { kind: "tmsi", tmsi: 0x100 * count + n });
    runFor(lab, 3);
  }
  const path = saveCapture(lab, file("paging.pcap"));
  await expectNothingMalformed(path);
  for (const type of [0x21, 0x22, 0x24])
    expect(await countPackets(path, `gsmtap && gsm_a.dtap.msg_rr_type == ${type}`)).toBeGreaterThan(0);
  const paged = await tshark(path, "-Y", "gsmtap", "-T", "fields", "-e", "gsm_a.tmsi", "-e", "3gpp.tmsi");
  expect(paged.match(/\w+/g).map(Number)).toEqual([0x100, 0x300, 0x301, 0x302, 0x400, 0x401, 0x402, 0x403]);
});

test.each([
  ["dcs1800", "1800"],
  ["pcs1900", "1900"],
])("a cell that is moved to %s serves its phone there, and names its band in SI1 and SI6", async (band, name) => {
  const lab = await createLab({ phones: 1 });
  lab.step();
  lab.retune(findCarrier(600, band));
  runUntil(lab, () => allRegistered(lab));
  expect(lab.phones[0].status.carrier).toMatchObject({ band, arfcn: 600 });
  const printed = await tshark(saveCapture(lab, file("band.pcap")), "-Y", "gsm_abis_rsl", "-V");
  expect(printed.match(/(?<=Band Indicator: )\d+/g)).toEqual([name, name]);
});
