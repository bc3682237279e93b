<script lang="ts">
  import type { BandSurvey } from "../../../worklets/interface/usb-radio";
  import { dBm } from "../format";

  const { survey, arfcn }: { survey: BandSurvey; arfcn?: number } = $props();

  const LEAST_RANGE_DB = 30;
  const floor = $derived(Math.min(...survey.levels.map((level) => level.dBm)) - 3);
  const peak = $derived(Math.max(...survey.levels.map((level) => level.dBm)));
  const height = $derived(Math.max(LEAST_RANGE_DB, peak - floor));
</script>

<svg
  viewBox="0 0 {survey.levels.length} {height}"
  preserveAspectRatio="none"
  role="img"
  aria-label="Power per channel, up to {dBm(peak)}. The quietest is ARFCN {survey.quietest.arfcn}."
>
  {#each survey.levels as { carrier, dBm: level }, x (x)}
    <rect {x} y={height + floor - level} width="1" height={level - floor}>
      <title>ARFCN {carrier.arfcn}: {dBm(level)}</title>
    </rect>
    {#if carrier.arfcn === arfcn}
      <line x1={x + 0.5} x2={x + 0.5} y2={height} />
    {/if}
  {/each}
</svg>

<style>
  svg {
    width: 100%;
    height: 32px;
    border-radius: 3px;
    background: var(--raised);
    fill: var(--muted);
  }

  line {
    stroke: var(--accent);
    stroke-width: 2;
    stroke-dasharray: 3 2;
    vector-effect: non-scaling-stroke;
  }
</style>
