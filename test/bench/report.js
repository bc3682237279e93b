// Tables for people, then one line of JSON. Every figure is a median over the rounds; a ratio is taken within a round.

import { BURSTS_PER_FRAME, codingPerFrame } from "./peer.js";

const FRAME_US = 120_000 / 26;
const SIDES = ["node", "chromium", "peer"];
const WHOLE = ["One carrier", "Four carriers", "Lab", "Conversion"];

/** Each is timed alone. The peer makes both directions' keystream at once; we make it again for each direction. */
const SHARES = {
  Receiver: (times) => BURSTS_PER_FRAME * times["Receive a normal burst"],
  Modulator: (times) => 8 * times["Modulate a burst"],
  "Channel coding": (times) => codingPerFrame((name) => times[name]),
  "A5/1": (times, side) => BURSTS_PER_FRAME * times["A5/1"] * (side === "peer" ? 1 : 2),
  "Integers to and from floats, DC offset": (times) => times.Conversion,
};

function rest(times, side) {
  return Object.values(SHARES).reduce((left, share) => left - share(times, side), times["One carrier"]);
}

function printTable(heading, rows) {
  console.log(`\n| ${heading} | Node | Chromium | Osmocom |\n|---|--:|--:|--:|`);
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
}

export function report(results, garbage) {
  const median = (figure) => results.map(figure).sort((a, b) => a - b)[results.length >> 1];
  const row = (label, digits, figure) => [
    label,
    ...SIDES.map((side) => median((round) => figure(round[side], side))).map((value) =>
      Number.isFinite(value) ? value.toFixed(digits) : "",
    ),
  ];
  const kernels = Object.keys(results[0].node).filter((name) => !WHOLE.includes(name));

  printTable(
    "µs a call",
    kernels.map((name) => row(name, 2, (times) => times[name])),
  );
  printTable("µs a frame", [
    ...Object.entries(SHARES).map(([name, share]) => row(name, 0, share)),
    row("The rest: scheduler, LAPDm, RTP, copies", 0, (times, side) => (side === "peer" ? NaN : rest(times, side))),
    row("**One full carrier**", 0, (times) => times["One carrier"]),
    row("Four full carriers in one stream", 0, (times) => times["Four carriers"]),
    row("The default lab with a call: cell, network, air and phones", 0, (times) => times.Lab),
  ]);

  const rounded = (figure) => Number(median(figure).toFixed(3));
  const coders = kernels.filter((name) => /code$|^A5/.test(name));
  const summary = (side) => ({
    carrierRatio: rounded((round) => round[side]["One carrier"] / round.peer["One carrier"]),
    slowestCoderRatio: Math.max(...coders.map((name) => rounded((round) => round[side][name] / round.peer[name]))),
    fourCarriersOverOne: rounded((round) => round[side]["Four carriers"] / round[side]["One carrier"]),
    fourCarriersCoreShare: rounded((round) => round[side]["Four carriers"] / FRAME_US),
    labCoreShare: rounded((round) => round[side].Lab / FRAME_US),
  });
  const [node, chromium] = [summary("node"), summary("chromium")];
  const carrierRatio = Math.max(node.carrierRatio, chromium.carrierRatio);
  console.log(`\n${JSON.stringify({ carrierRatio, node, chromium, garbage, rounds: results.length })}`);
}
