import { expect, test } from "vitest";
import { fromHex, padded, toHex } from "../../../gsm/bytes";
import { decodeFrequencyList, encodeFrequencyList } from "../../../gsm/layer3/frequency-list";
import { decodeBroadcast, dissectBroadcast, restOctets } from "../../../gsm/layer3/layer3";
import { packPages } from "../../../gsm/layer3/paging";

const block = (hex) => padded(fromHex(hex), 23);

test.each([
  [[871], "8fb38000000000000000000000000000"],
  [[1, 124], "08000000000000000000000000000001"],
  [[1020, 2], "8ffe0200000000000000000000000000"],
])("the frequency list %j", (arfcns, hex) => {
  expect(toHex(encodeFrequencyList(arfcns))).toBe(hex);
  expect(decodeFrequencyList(fromHex(hex))).toEqual(arfcns);
});

// Written by libosmocore 1.7's encoder, with what its decoder reads: a short and a full list in each format.
test.each([
  [1024, "86a3f9d5400000000000000000000000", "0 662 675 1016"],
  [1024, "b5e6992c8059458e0ad34b46e203825a", "0 25 117 173 262 280 302 330 466 486 509 541 664 673 720 729 975"],
  [512, "a92d308b477280000000000000000000", "45 72 602 796 825"],
  [512, "981cc53049b15b499fbb32c9d7ca7b02", "57 58 227 235 240 269 270 292 306 316 333 334 365 371 377 460 474 539"],
  [256, "abefb191a00000000000000000000000", "66 146 210 991"],
  [
    256,
    "8ae8042e451b11f65ec14e508d368316",
    "464 472 476 506 508 543 559 565 585 590 593 598 613 616 622 630 645 652 664 680 682 716",
  ],
  [128, "9c6633dcda0000000000000000000000", "204 234 246 255 268"],
  [
    128,
    "bd5483155a320548cb5cb19b7d59f658",
    "681 684 685 694 697 705 710 711 719 726 735 736 738 740 745 749 752 753 762 764 768 774 779 791 798 802 803 806 808",
  ],
])("the list in range %i, %s, is read", (_, hex, arfcns) => {
  expect(
    decodeFrequencyList(fromHex(hex))
      .sort((a, b) => a - b)
      .join(" "),
  ).toBe(arfcns);
});

test("a list in a reserved format is not read", () => {
  expect(["40", "c0", "ce"].map((first) => decodeFrequencyList(fromHex(first.padEnd(32, "0"))))).toEqual(
    Array(3).fill(undefined),
  );
});

test.each(["49", "01"])("SI2ter is read behind the pseudo length %s, whatever its multiband reporting", (length) => {
  const si2ter = block(`${length} 0603 68000000000000000000000000000001`);
  expect(dissectBroadcast(si2ter).children.find(({ label }) => label === "Neighbours").text).toBe("ARFCN 1, 124");
  expect(toHex(restOctets(si2ter))).toBe("2b2b2b2b");
});

test("an empty notification channel is known for what it is", () => {
  expect(decodeBroadcast(block("05 0620"))).toEqual({ type: "notificationNch" });
});

test.each([
  [[1, 2, 3], "49 0622 90 00000000 00000001 1705f400000002 eb"],
  [[0, 0, 1, 2], "4d 0624 00 00000000 00000001 00000002 00000003 b3"],
])("pagings that need the channels %j say so for the later phones in the rest octets", (needs, hex) => {
  expect(packPages(needs.map((needed, tmsi) => ({ identity: { kind: "tmsi", tmsi }, needed })))).toEqual(block(hex));
});
