// The flag that lets an outside phone stack join the virtual air.

import { type Command, Option } from "commander";
import { BTS_PORT_OFFSET } from "../../gsm/trx";
import { PHONE_PORTS } from "../../gsm/trx-phone";
import { UdpPhoneLink } from "../links/udp-phone-link";
import { integer } from "./arguments";

export interface PhoneFlags {
  readonly trxdPhone?: number;
}

export async function openOutsidePhone({ trxdPhone }: PhoneFlags): Promise<UdpPhoneLink | undefined> {
  return trxdPhone === undefined ? undefined : UdpPhoneLink.open(trxdPhone);
}

export function describeOutsidePhone({ basePort }: UdpPhoneLink): string {
  return `An outside phone can join on 127.0.0.1, base port ${basePort}.`;
}

export function withPhoneFlags(command: Command): Command {
  return command.addOption(
    new Option("--trxd-phone <port>", "let a phone stack such as trxcon join the virtual air; its usual port is 6700")
      .argParser(integer(1, 65535 - BTS_PORT_OFFSET - PHONE_PORTS.length))
      .conflicts(["trx", "fast", "classroom"]),
  );
}
