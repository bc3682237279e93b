import { expect, test } from "vitest";
import { configuration, networkPlan } from "../../../bridge/osmocom/configuration";
import { withoutKeys } from "../../../bridge/osmocom/daemon";
import { readLabFile } from "../../../web/config/lab-json";

const planOf = (file) => networkPlan(readLabFile(JSON.stringify(file)));
const subscribers = [{ imsi: "999700000000001", number: "1002", ki: "ab".repeat(16) }];

test("the core lists the lab's own SIMs that do not clash, but not beside a real radio's subscribers", () => {
  const numbers = planOf({ subscribers }).subscribers.map(({ msisdn }) => msisdn);
  expect([numbers.length, new Set(numbers).size]).toEqual([32, 32]);
  expect(planOf({ subscribers, radio: { kind: "usb" } }).subscribers).toMatchObject([{ imsi: "999700000000001" }]);
});

test("a network's name stays one word on its own line", () => {
  const text = configuration("osmo-msc", planOf({ network: { name: "a\u2028sgs ! ?ü" } }));
  expect(text.split("\n").filter((line) => line.includes("name"))).toEqual([" short name a-sgs-", " long name a-sgs-"]);
});

test("keys are hidden in a log line, spaced or not, and an IMSI is not", () => {
  expect(withoutKeys(`001010000000001 ki=${"0F".repeat(16)} kc 01 23 45 67 89 ab cd ef.`)).toBe(
    "001010000000001 ki=[hidden] kc [hidden].",
  );
});
