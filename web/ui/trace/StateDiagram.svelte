<script lang="ts">
  import { words } from "../../../gsm/codec/codec";
  import type { StateChart } from "../../../gsm/machine";
  import { ANY_STATE, draw, LINE_PIXELS } from "./state-layout";

  const { chart, from, to }: { chart: StateChart; from: string; to: string } = $props();
  // The props change with every refresh, and the layout is too slow to be done again each time.
  const steadyChart = $derived(chart);
  const { width, height, states, arrows } = $derived(draw(steadyChart));
  const taken = $derived(
    [from, ANY_STATE].map((start) => arrows.find((arrow) => arrow.from === start && arrow.to === to)).find(Boolean),
  );
</script>

<svg viewBox="0 0 {width} {height}" style:max-width="{1.25 * width}px" role="img" aria-label="{chart.name}, now {to}">
  <marker
    id="head"
    viewBox="0 0 8 8"
    refX="8"
    refY="4"
    markerWidth="8"
    markerHeight="8"
    markerUnits="userSpaceOnUse"
    orient="auto"
  >
    <polygon points="0 0 8 4 0 8" fill="context-stroke" />
  </marker>
  {#each arrows as arrow (arrow)}
    <path class:taken={arrow === taken} d={arrow.path} marker-end="url(#head)" />
  {/each}
  {#each arrows as arrow (arrow)}
    {#each arrow.events as event, line (event)}
      <text
        class="event"
        class:taken={arrow === taken}
        x={arrow.x}
        y={arrow.y + LINE_PIXELS * (line - (arrow.events.length - 1) / 2)}
      >
        {event}
      </text>
    {/each}
  {/each}
  {#each states as { name, x, y, width, height } (name)}
    <g class:current={name === to} class:any={name === ANY_STATE}>
      <rect x={x - width / 2} y={y - height / 2} {width} {height} rx="14" />
      <text {x} {y}>{name === to ? "● " : ""}{words(name)}</text>
    </g>
  {/each}
</svg>

<style>
  svg {
    flex: 1;
    width: 100%;
    min-height: 0;
    margin: 0 auto;
  }

  path {
    fill: none;
    stroke: var(--muted);
  }

  path.taken {
    stroke: var(--accent);
    stroke-width: 2.5;
  }

  text {
    fill: var(--text);
    font-size: 12px;
    text-anchor: middle;
    dominant-baseline: central;
  }

  .event {
    fill: var(--muted);
    stroke: var(--panel);
    stroke-width: 6;
    stroke-linejoin: round;
    paint-order: stroke;
    font-size: 11px;
  }

  .event.taken {
    fill: var(--accent);
  }

  rect {
    fill: var(--raised);
    stroke: var(--muted);
  }

  .any rect {
    fill: none;
    stroke-dasharray: 3;
  }

  .current rect {
    fill: var(--accent);
    stroke: none;
  }

  .current text {
    fill: var(--panel);
  }
</style>
