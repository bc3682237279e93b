import { expect, test, vi } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { encodeFrequencyList } from "../../../gsm/layer3/frequency-list";
import { ServingCell } from "../../../web/phone/serving-cell";

test("a neighbour list that is split over two messages is numbered as one, and repeats change nothing", () => {
  const command = vi.fn();
  const cell = new ServingCell(findCarrier(30), 63, command);
  const read = (kind, arfcns) =>
    cell.read({ type: `systemInformation${kind}`, neighbours: encodeFrequencyList(arfcns) });
  for (let round = 0; round < 2; round++) {
    read("2", [20, 40]);
    read("2bis", [980, 0]);
  }
  read("5", [50]);
  expect(command.mock.calls.map(([{ arfcns }]) => arfcns)).toEqual([[20, 40], [20, 40, 980, 0], [50]]);
});
