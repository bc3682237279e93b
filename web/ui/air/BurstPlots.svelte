<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { SYMBOL_RATE } from "../../../gsm/tdma/time";
  import { type BurstPicture, PICTURE_LEAD_SYMBOLS } from "../../../worklets/interface/analyser";
  import Plot from "./Plot.svelte";
  import { rangeOf, symbolsOf } from "./waveform";

  const { picture, unit, why }: { picture: BurstPicture; unit: string; why: string } = $props();

  const TIME = [-PICTURE_LEAD_SYMBOLS, 156 + PICTURE_LEAD_SYMBOLS] as const;
  const TAP_FLOOR_DB = -30;
  const MICROSECONDS = 1e6 / SYMBOL_RATE;

  const time = $derived(symbolsOf(picture));
  /** The level is that within the channel, and noise or a neighbouring carrier can lie far above it. */
  const top = $derived(10 * Math.ceil(Math.max(picture.level + 10, ...picture.power) / 10));
  const reading = $derived(picture.reading?.found ? picture.reading : undefined);
  const points = $derived(
    reading
      ? range(reading.soft.length)
          .map((n) => ({ i: reading.symbols[2 * n], q: reading.symbols[2 * n + 1], isOne: reading.soft[n] < 0 }))
          .sort((a, b) => a.i - b.i)
      : [],
  );
</script>

<div class="plots">
  <div class="time">
    <Plot
      title="Power"
      note={unit}
      x={time}
      series={[{ values: picture.power }]}
      xRange={TIME}
      yRange={[top - 50, top]}
      hasXAxis={false}
    />
    <Plot
      title="Phase"
      note="quarter turns: GMSK makes one per symbol, forwards or back"
      x={time}
      series={[{ values: picture.phase }]}
      xRange={TIME}
      yRange={rangeOf(picture.phase, 5)}
      hasXAxis={false}
    />
    <Plot
      title="Soft bits"
      note="up is 0, down is 1, and longer is surer; against symbols"
      x={range(reading?.soft.length ?? 0)}
      series={[{ values: reading?.soft ?? [], shape: "bars" }]}
      xRange={TIME}
      yRange={[-130, 130]}
    />
  </div>
  {#if reading}
    <Plot
      title="Constellation"
      x={points.map(({ i }) => i)}
      series={[
        { label: "read as 0", values: points.map(({ q, isOne }) => (isOne ? undefined : q)), shape: "dots" },
        { label: "1", values: points.map(({ q, isOne }) => (isOne ? q : undefined)), shape: "rings", colour: "sacch" },
      ]}
      xRange={[-2.5, 2.5]}
      yRange={[-2.5, 2.5]}
    />
    <Plot
      title="Impulse response"
      note="dB against µs"
      x={reading.taps.map(({ delay }) => delay * MICROSECONDS)}
      series={[{ values: reading.taps.map(({ dB }) => Math.max(dB, TAP_FLOOR_DB + 0.3)), shape: "bars" }]}
      xRange={[
        MICROSECONDS * (reading.taps[0].delay - 1),
        MICROSECONDS * (reading.taps[0].delay + reading.taps.length),
      ]}
      yRange={[TAP_FLOOR_DB, 2]}
    />
  {:else}
    <p class="empty">{why}</p>
  {/if}
</div>

<style>
  .plots {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 5fr) minmax(0, 2.6fr) minmax(0, 2.4fr);
    min-height: 0;
    padding: 5px 2px 2px;
  }

  .time {
    display: grid;
    grid-template-rows: 1fr 1fr 1.15fr;
  }

  p {
    grid-column: 2 / -1;
  }

  @media (width < 1000px) {
    .plots {
      grid-template: 3fr 2.4fr / 1fr 1fr;
    }

    .time,
    p {
      grid-column: 1 / -1;
    }
  }
</style>
