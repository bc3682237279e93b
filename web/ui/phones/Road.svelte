<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { SYMBOL_RATE } from "../../../gsm/tdma/time";
  import { distance, signed } from "../format";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();

  /** A signal goes there and back in one symbol. */
  const METRES_PER_STEP = 299_792_458 / SYMBOL_RATE / 2;
  const MARGIN = 40;

  let width = $state(0);
  const masts = $derived(watch.live.setup.cellPositions);
  const phones = $derived(
    watch.lab.roster.present.map((index) => ({
      index,
      metres: watch.lab.road.positionOf(index),
      cell: watch.lab.cellOf(index),
    })),
  );
  const places = $derived([...masts, ...phones.map(({ metres }) => metres)]);
  const step = $derived(
    [1, 2, 5, 10, 20, 50, 100]
      .map((km) => 1000 * km)
      .find((size) => 12 * size > Math.max(...places) - Math.min(...places)) ?? 1e5,
  );
  const first = $derived(Math.floor(Math.min(...places) / step));
  const last = $derived(Math.max(first + 6, Math.ceil(Math.max(...places) / step)));
  const x = (metres: number): number => MARGIN + ((width - 2 * MARGIN) * (metres / step - first)) / (last - first);
</script>

<Panel title="The road">
  {#snippet tools()}
    <span class="muted">
      Every {Math.round(METRES_PER_STEP)} m from its mast, a phone has to send one symbol earlier.
    </span>
  {/snippet}
  <div bind:clientWidth={width}>
    {#if width > 0}
      <svg
        {width}
        height="116"
        role="img"
        aria-label={phones.map(({ index, metres }) => `Phone ${index + 1} at ${distance(metres)}`).join(", ") ||
          "No phones"}
      >
        <line class="road" x1={MARGIN} x2={width - MARGIN} y1="88" y2="88" />
        {#each range(last - first + 1) as tick (tick)}
          {@const metres = (first + tick) * step}
          <line class="road" x1={x(metres)} x2={x(metres)} y1="88" y2="93" />
          <text class="scale" x={x(metres)} y="107">{signed(metres / 1000)} km</text>
        {/each}
        {#each phones as { index, metres, cell } (index)}
          {#if cell !== undefined}
            <line
              class="link"
              class:busy={watch.lab.phones[index].status.channel}
              x1={x(masts[cell])}
              y1="30"
              x2={x(metres)}
              y2="66"
            />
          {/if}
        {/each}
        {#each masts as metres, cell (cell)}
          <path class="mast" d="M{x(metres) - 10} 88 l10 -58 l10 58 m-17 -18 h14 m-11 -18 h8" />
          <text x={x(metres)} y="21">Cell {cell + 1}</text>
        {/each}
        {#each phones as { index, metres } (index)}
          <rect x={x(metres) - 9} y="62" width="18" height="25" rx="3" />
          <text class="number" x={x(metres)} y="79">{index + 1}</text>
        {/each}
      </svg>
    {/if}
  </div>
</Panel>

<style>
  div {
    height: 116px;
    overflow: hidden;
  }

  .road,
  .mast {
    fill: none;
    stroke: var(--muted);
    stroke-width: 1.5;
  }

  .link {
    stroke: var(--muted);
    stroke-dasharray: 2 4;
  }

  .busy {
    stroke: var(--accent);
    stroke-width: 2;
    stroke-dasharray: none;
  }

  text {
    fill: var(--text);
    font-size: 11px;
    text-anchor: middle;
  }

  .scale {
    fill: var(--muted);
  }

  rect {
    fill: var(--accent);
    stroke: var(--panel);
  }

  .number {
    fill: var(--panel);
    font-weight: 650;
  }
</style>
