<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { type Place, SPECTRUM_BINS, type Spectra } from "../../../worklets/interface/analyser";
  import { Answer } from "./answer.svelte";
  import Plot from "./Plot.svelte";
  import Waterfall from "./Waterfall.svelte";

  const { place, frame }: { place: Place; frame: number } = $props();
  const SPAN_DB = 90;

  const answer = new Answer<{ spectra: Spectra; frame: number }>();
  $effect(() => {
    const asked = { place, frame };
    answer.ask(async (analyser) => ({ spectra: await analyser.spectra(asked.place, asked.frame), frame: asked.frame }));
  });
</script>

<section class="card" aria-label="Spectrum">
  {#if answer.value && !Number.isNaN(answer.value.spectra.mean[0])}
    {@const { spectra, frame } = answer.value}
    {@const top = Math.max(-90, 10 * Math.ceil(Math.max(...spectra.mean) / 10) + 10)}
    {@const floor = Math.max(top - SPAN_DB, 10 * Math.floor(Math.min(...spectra.mean) / 10) - 10)}
    {@const kHz = spectra.sampleRate / 1000}
    <Plot
      title="Spectrum"
      note="{place === 'sent' ? 'dBFS' : 'dBm'} in {(kHz / SPECTRUM_BINS).toFixed(1)} kHz, against kHz"
      x={range(SPECTRUM_BINS).map((bin) => kHz * ((bin + 0.25) / SPECTRUM_BINS - 0.5))}
      series={[{ values: spectra.mean }]}
      xRange={[-kHz / 2, kHz / 2]}
      yRange={[floor, top]}
    />
    <Waterfall {spectra} {frame} dBRange={[floor + 10, top]} />
  {:else}
    <p class="empty">No samples of the last 51 frames were kept here. Let time run, or step it on.</p>
  {/if}
</section>

<style>
  section {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 2fr);
    padding: 6px 2px 2px;
  }

  p {
    grid-column: 1 / -1;
  }
</style>
