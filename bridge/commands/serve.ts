import { once } from "node:events";
import { Command } from "commander";
import { formatUnitId } from "../../gsm/ipa";
import { writeLabFile } from "../../web/config/lab-json";
import { checkForRealRadio } from "../../web/config/lab-options";
import { SITE_FOLDER } from "../assets";
import { UserError } from "../errors";
import { interruption } from "../interruption";
import { PcuRelay } from "../server/pcu-relay";
import { PhoneRelay } from "../server/phone-relay";
import { startBridge } from "../server/server";
import { TrxRelay } from "../server/trx-relay";
import { type ClassroomFlags, classroomOptions, describeClassroom, withClassroomFlags } from "./classroom-flags";
import { type LabFlags, openGsmtap, readConfig, realNetwork, withLabFlags } from "./lab-flags";
import { openPage, type PageFlags, withPageFlags } from "./page-flags";
import { openPcu, type PcuFlags, withPcuFlags } from "./pcu-flags";
import { describeOutsidePhone, openOutsidePhone, type PhoneFlags, withPhoneFlags } from "./phone-flags";
import { closeTrx, describeTrx, openTrx, type TrxFlags, withTrxFlags } from "./trx-flags";

type ServeFlags = LabFlags & TrxFlags & PcuFlags & ClassroomFlags & PhoneFlags & PageFlags;

async function serve(flags: ServeFlags): Promise<void> {
  const { abis: bsc, media } = realNetwork(flags);
  const config = readConfig(flags);
  if (config && flags.trx) checkForRealRadio(config);
  const { classroom, secure } = classroomOptions(flags, config);
  const gsmtap = await openGsmtap(flags);
  if (flags.trxdPhone && config?.radio.kind === "usb")
    throw new UserError("--trxd-phone needs the virtual air, but radio.kind is usb");
  const outside = await openOutsidePhone(flags);
  const pcu = await openPcu(flags);
  const trx = await openTrx(flags);
  try {
    const bridge = await startBridge({
      port: flags.port,
      siteFolder: SITE_FOLDER,
      settings: {
        unitId: flags.unitId && formatUnitId(flags.unitId),
        cells: flags.cells,
        carriers: trx ? 1 : flags.carriers,
        hopping: flags.hopping,
        phones: flags.phones,
        trx: trx?.choice,
        hasPcu: pcu && true,
        ping: flags.ping,
        hasOutsidePhone: outside && true,
      },
      bsc,
      media,
      config: config && writeLabFile(config),
      gsmtap,
      pcu: pcu && new PcuRelay(pcu),
      phone: outside && new PhoneRelay(outside),
      classroom,
      secure,
      trx: trx && new TrxRelay(trx.link, trx.choice.licensed),
    });
    const interrupted = trx && interruption();
    console.log(`webbts is at ${bridge.url}`);
    console.log(
      `The cell runs while that page is open in Chrome, on ${bsc ? `the BSC at ${bsc.peer}` : "the built-in network"}. Ctrl-C stops the server.`,
    );
    if (classroom) console.log(describeClassroom(classroom));
    if (trx) console.log(describeTrx(trx.choice));
    if (gsmtap) console.log(`GSMTAP goes to ${gsmtap.peer}.`);
    if (pcu) console.log(`osmo-pcu can connect at ${pcu.path}.`);
    if (outside) console.log(describeOutsidePhone(outside));
    await openPage(flags, bridge.url);
    if (!interrupted) return;
    if (!interrupted.aborted) await once(interrupted, "abort");
    await bridge.close();
  } finally {
    if (trx) await closeTrx(trx);
  }
}

export const serveCommand = withPageFlags(
  withClassroomFlags(withPcuFlags(withTrxFlags(withPhoneFlags(withLabFlags(new Command("serve")))))),
)
  .description("serve the page and bridge it to a BSC (the default)")
  .action(serve);
