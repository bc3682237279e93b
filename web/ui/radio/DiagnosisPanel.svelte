<script lang="ts">
  import { AccessFunnel } from "../../trace/access-funnel";
  import Panel from "../Panel.svelte";
  import Status from "../Status.svelte";
  import type { Watch } from "../watch.svelte";
  import type { UsbControls } from "./usb-controls.svelte";

  const { watch, usb }: { watch: Watch; usb?: UsbControls } = $props();

  interface Stage {
    readonly name: string;
    readonly value: string;
    /** Nothing if it is not known. */
    readonly isGood?: boolean;
    readonly advice: string;
  }

  /** TS 45.005 allows 5° of phase error, which alone would give 21 dB; the receiver's own estimate levels off near 25. */
  const GOOD_QUALITY_DB = 18;

  const funnel = new AccessFunnel();
  // svelte-ignore state_referenced_locally (a lab keeps its trace)
  const { trace } = watch.lab;
  $effect(() => trace.subscribe((event) => funnel.read(event)));

  function radioStages({ status, loop }: UsbControls): Stage[] {
    return [
      {
        name: "Transmitter",
        value: status?.transmitting ? "on" : "off",
        isGood: !!status?.transmitting,
        advice: "Go through the steps above. The confirmed frequency must be the cell's.",
      },
      {
        name: "Late and lost frames",
        value: `${status?.counts.late ?? 0} and ${status?.counts.lost ?? 0}`,
        isGood: status?.device && !status.problems.some(({ kind }) => kind === "tooSlow"),
        advice: "Use a USB 3 port without a hub, and close other busy programs.",
      },
      {
        name: "Own modulation",
        value: loop ? `${Math.round(loop.qualityDb)} dB clean` : "not measured",
        isGood: loop && loop.qualityDb >= GOOD_QUALITY_DB,
        advice: "Measure the offset again with other gains: the signal is too weak, or it overloads the receiver.",
      },
    ];
  }

  function accessStages({ lab }: Watch): Stage[] {
    const { heard, assigned, notTakenUp, linked } = funnel;
    return [
      {
        name: "Access bursts heard",
        value: String(heard),
        isGood: heard > 0,
        advice:
          "Set the phone to 2G and search for networks by hand. If the cell is not listed, measure the clock and lower the attenuation. If it is, measure the offset and raise the RX gain.",
      },
      {
        name: "Assignments not taken up",
        value: `${notTakenUp} of ${assigned}`,
        isGood: heard > 0 ? assigned > 0 && notTakenUp <= assigned / 2 : undefined,
        advice: "The phone misses the assignment, or we miss its answer. Check the offset, and look for clipping.",
      },
      {
        name: "Links made",
        value: String(linked),
        isGood: assigned > 0 ? linked > 0 : undefined,
        advice: lab.network
          ? "Only listed subscribers are then accepted."
          : "The trace shows what the network answers.",
      },
    ];
  }

  const stages = $derived([...(usb ? radioStages(usb) : []), ...accessStages(watch)]);
  const firstBad = $derived(stages.find(({ isGood }) => isGood === false));
</script>

<Panel title="No phone sees the cell?">
  <dl>
    {#each stages as { name, value, isGood, advice } (name)}
      <dt title={advice}>{name}</dt>
      <dd><Status tone={isGood === undefined ? "off" : isGood ? "good" : "bad"} text={value} /></dd>
    {/each}
  </dl>
  <p>{firstBad?.advice ?? "Phones reach the cell."}</p>
</Panel>

<style>
  dl {
    display: grid;
    grid-template-columns: 1fr auto;
    padding: 5px 12px 0;
  }

  dd {
    text-align: right;
  }

  p {
    padding: 3px 12px 6px;
    color: var(--muted);
  }
</style>
