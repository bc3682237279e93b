<script lang="ts">
  import { FRAME_MS } from "../../../gsm/tdma/time";
  import { type Link, type Measurement, MeasurementLog } from "../../trace/measurement-log";
  import type { Watch } from "../watch.svelte";
  import Plot from "./Plot.svelte";

  const { watch }: { watch: Watch } = $props();
  const SECONDS = 30;

  /** With real phones, the first channel that is in use. */
  function currentLink(): Link | undefined {
    const { lab, bts, phone, cell } = watch;
    if (phone < lab.phones.length) {
      const { channel } = lab.phones[phone].status;
      return channel && { cell: lab.cellOf(phone) ?? cell, trx: lab.trxOf(phone), channel };
    }
    const active = bts.session?.activeChannels.at(0);
    return active && { cell, ...active };
  }

  // svelte-ignore state_referenced_locally (a page keeps its lab)
  const log = new MeasurementLog(watch.live.trace);
  const measurements = $derived(log.update(currentLink()));
  const seconds = $derived(measurements.map(({ frame }) => (frame * FRAME_MS) / 1000));
  const xRange = $derived.by(() => {
    const end = Math.max(seconds.at(-1) ?? 0, (seconds.at(0) ?? 0) + SECONDS);
    return [end - SECONDS, end] as const;
  });
  const of = (key: keyof Measurement): (number | undefined)[] => measurements.map((measurement) => measurement[key]);
</script>

<section class="card" aria-label="Measurements">
  {#if measurements.length > 0}
    <Plot
      title="Level"
      note="dBm against s"
      x={seconds}
      series={[
        { label: "down", values: of("downlinkLevel") },
        { label: "up", values: of("uplinkLevel"), shape: "dashed", colour: "sacch" },
      ]}
      {xRange}
      yRange={[-112, -44]}
    />
    <Plot
      title="Quality"
      note="RXQUAL: 0 is best"
      x={seconds}
      series={[
        { label: "down", values: of("downlinkQuality") },
        { label: "up", values: of("uplinkQuality"), shape: "dashed", colour: "sacch" },
      ]}
      {xRange}
      yRange={[-0.3, 7.3]}
    />
    <Plot
      title="Timing advance"
      note="symbols"
      x={seconds}
      series={[{ values: of("timingAdvance"), shape: "steps" }]}
      {xRange}
      yRange={[0, Math.max(8, ...of("timingAdvance").map((symbols = 0) => symbols + 2))]}
    />
  {:else}
    <p class="empty">
      Level, quality and timing advance are plotted here while the phone has a channel, as the BSC is told them.
    </p>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template: minmax(0, 1fr) / repeat(3, minmax(0, 1fr));
    padding: 6px 2px 2px;
  }

  p {
    grid-column: 1 / -1;
  }
</style>
