<script lang="ts">
  import type { Bit } from "./stages";

  let {
    label,
    bits,
    columns,
    pointed = $bindable(),
  }: { label: string; bits: readonly Bit[]; columns: number; pointed?: number } = $props();

  const ROW = 22;
  const WIDTH = 1000;
  const step = $derived(WIDTH / columns);
  const rows = $derived(Math.ceil(bits.length / columns));
  const x = (index: number): number => step * (index % columns);
  const y = (index: number): number => ROW * Math.floor(index / columns);

  /** A 1 stands above the line and a 0 hangs below it. One path per colour keeps the page light. */
  const paths = $derived(
    [
      ...Map.groupBy(bits.entries(), ([, { colour = "accent", mark }]) =>
        mark === "wrong" ? "bad" : mark ? "good" : colour,
      ),
    ].map(([colour, group]) => ({
      colour,
      d: group
        .map(
          ([index, { value, sureness = 1 }]) =>
            `M${x(index)} ${y(index) + 12}h${0.8 * step}v${(value ? -1 : 1) * (1 + 6 * sureness)}h${-0.8 * step}z`,
        )
        .join(""),
    })),
  );

  function onpointermove({ currentTarget, clientX, clientY }: PointerEvent & { currentTarget: Element }): void {
    const { left, top, width, height } = currentTarget.getBoundingClientRect();
    const index =
      columns * Math.floor((rows * (clientY - top)) / height) + Math.floor((columns * (clientX - left)) / width);
    pointed = bits.at(index)?.coded;
  }
</script>

<svg
  viewBox="0 0 {WIDTH} {ROW * rows}"
  role="img"
  aria-label={label}
  {onpointermove}
  onpointerleave={() => (pointed = undefined)}
>
  {#each paths as { colour, d } (colour)}<path {d} fill="var(--{colour})" />{/each}
  {#each bits as { mark, coded, value }, index (index)}
    {#if mark}
      <rect class="glow {mark}" x={x(index) + 0.4 * step - 6} y={y(index) + 1} width="12" height="22" rx="3" />
      <text x={x(index) + 0.4 * step} y={y(index) + (value ? 21 : 10)} class={mark}>
        {mark === "wrong" ? "×" : "✓"}
      </text>
    {/if}
    {#if coded !== undefined && coded === pointed}
      <rect x={x(index) - 2} y={y(index) + 2} width={0.8 * step + 4} height="20" />
    {/if}
  {/each}
</svg>

<style>
  svg {
    display: block;
    width: 100%;
    overflow: visible;
  }

  text {
    font-size: 11px;
    font-weight: 700;
    text-anchor: middle;
  }

  .wrong {
    fill: var(--bad);
  }

  .mended {
    fill: var(--good);
  }

  .glow {
    opacity: 0.25;
  }

  rect:not(.glow) {
    fill: none;
    stroke: var(--text);
    stroke-width: 1.5;
  }
</style>
