<script lang="ts">
  import { clamp, range } from "../../../gsm/numbers";
  import { TIMESLOTS } from "../../../gsm/tdma/time";
  import { SPECTRUM_BINS, type Spectra, SWEEP_FRAMES } from "../../../worklets/interface/analyser";

  const { spectra, frame, dBRange }: { spectra: Spectra; frame: number; dBRange: readonly [number, number] } = $props();

  const COLUMNS = SWEEP_FRAMES * TIMESLOTS;
  /** From dark to bright, so that it reads without its hues. */
  const STOPS = [
    [8, 10, 32],
    [40, 44, 128],
    [24, 132, 148],
    [120, 204, 96],
    [255, 250, 190],
  ];
  const PALETTE = new Uint32Array(
    Uint8Array.from(
      range(256).flatMap((shade) => {
        const at = (shade * (STOPS.length - 1)) / 256;
        const [from, to] = STOPS.slice(Math.floor(at));
        return [...from.map((part, index) => part + (at % 1) * (to[index] - part)), 255];
      }),
    ).buffer,
  );

  let canvas = $state<HTMLCanvasElement>();
  $effect(() => {
    const image = new ImageData(COLUMNS, SPECTRUM_BINS);
    const pixels = new Uint32Array(image.data.buffer);
    const [{ sweep }, [floor, top]] = [spectra, dBRange];
    for (let index = 0; index < sweep.length; index++) {
      const row = SPECTRUM_BINS - 1 - (index % SPECTRUM_BINS);
      const shade = clamp(Math.round((255 * (sweep[index] - floor)) / (top - floor)), 0, 255);
      if (!Number.isNaN(shade)) pixels[row * COLUMNS + Math.floor(index / SPECTRUM_BINS)] = PALETTE[shade];
    }
    canvas?.getContext("2d")?.putImageData(image, 0, 0);
  });
</script>

<figure>
  <figcaption>
    <b>Waterfall</b>
    <span class="muted">
      kHz over the 51-multiframe, a column per timeslot; brighter is stronger, and blank was not listened to
    </span>
  </figcaption>
  <div class="picture" role="img" aria-label="Waterfall">
    <canvas bind:this={canvas} width={COLUMNS} height={SPECTRUM_BINS}></canvas>
    <i style:left="{(100 * ((frame % SWEEP_FRAMES) + 1)) / SWEEP_FRAMES}%"></i>
    {#each [400, 200, 0, -200, -400] as kHz (kHz)}
      <span class="y" style:top="{50 - (1e5 * kHz) / spectra.sampleRate}%">{String(kHz).replace("-", "−")}</span>
    {/each}
    {#each [0, 10, 20, 30, 40, 50] as tick (tick)}
      <span class="x" style:left="{(100 * tick) / SWEEP_FRAMES}%">{tick}</span>
    {/each}
  </div>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    min-width: 0;
    margin: 0;
  }

  figcaption {
    padding: 0 10px;
    font-size: 11px;
  }

  figcaption span {
    margin-left: 4px;
  }

  .picture {
    position: relative;
    flex: 1;
    margin: 5px 10px 16px 36px;
    background: var(--raised);
  }

  .picture > * {
    position: absolute;
  }

  canvas {
    width: 100%;
    height: 100%;
  }

  i {
    height: 100%;
    border-left: 1px solid var(--bad);
  }

  .x,
  .y {
    color: var(--muted);
    font-size: 10px;
  }

  .y {
    right: calc(100% + 4px);
    translate: 0 -50%;
  }

  .x {
    top: 100%;
  }
</style>
