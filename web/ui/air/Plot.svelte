<script lang="ts" module>
  export interface Series {
    readonly label?: string;
    readonly values: ArrayLike<number | undefined>;
    readonly shape?: "line" | "dashed" | "steps" | "bars" | "dots" | "rings";
    /** A variable of the theme. */
    readonly colour?: string;
  }
</script>

<script lang="ts">
  import { MediaQuery } from "svelte/reactivity";
  import uPlot from "uplot";
  import "uplot/dist/uPlot.min.css";
  import { signed } from "../format";
  import { themeColour } from "./colours";

  interface Props {
    title: string;
    note?: string;
    /** Rising. */
    x: ArrayLike<number>;
    /** Their number, shapes and colours are fixed when the plot is made. */
    series: readonly Series[];
    xRange: readonly [number, number];
    yRange: readonly [number, number];
    hasXAxis?: boolean;
  }

  const { title, note, x, series, xRange, yRange, hasXAxis = true }: Props = $props();
  const dark = new MediaQuery("prefers-color-scheme: dark");
  let [width, height] = $state([0, 0]);
  let plot = $state.raw<uPlot>();

  function make(area: HTMLElement): { destroy(): void } {
    const colour = (name: string) => (): string => themeColour(area, name);
    const axis: uPlot.Axis = {
      stroke: colour("muted"),
      font: "10px system-ui, sans-serif",
      gap: 3,
      ticks: { show: false },
      grid: { stroke: colour("line"), width: 0.5 },
      values: (_, ticks) => ticks.map((tick) => signed(tick, Number.isInteger(tick) ? 0 : 1)),
    };
    const options: uPlot.Options = {
      width: 0,
      height: 0,
      padding: [5, 10, hasXAxis ? 0 : 5, 0],
      cursor: { show: false },
      select: { show: false, left: 0, top: 0, width: 0, height: 0 },
      legend: { show: false },
      scales: { x: { time: false, auto: false }, y: { auto: false } },
      axes: [
        { ...axis, size: hasXAxis ? 16 : 0, space: 40, ...(!hasXAxis && { values: () => [] }) },
        { ...axis, size: 34, space: ({ height }) => Math.max(18, height / 9) },
      ],
      series: [
        {},
        ...series.map(({ shape = "line", colour: name = "accent" }): uPlot.Series => {
          const isPoints = shape === "dots" || shape === "rings";
          const paths = {
            steps: uPlot.paths.stepped?.({ align: 1 }),
            bars: uPlot.paths.bars?.({ size: [0.7, 16] }),
          }[shape as string];
          return {
            stroke: colour(name),
            fill: shape === "bars" ? colour(name) : undefined,
            fillTo: () => (shape === "bars" && yRange[1] > -yRange[0] / 2 ? 0 : yRange[0]),
            width: shape === "bars" ? 0 : 1.25,
            dash: shape === "dashed" ? [5, 3] : undefined,
            ...(isPoints ? { paths: () => null } : paths && { paths }),
            points: { show: isPoints, size: 5, width: 1, fill: colour(shape === "dots" ? name : "panel") },
          };
        }),
      ],
    };
    return (plot = new uPlot(options, undefined, area));
  }

  const plain = (values: Series["values"]): (number | null)[] =>
    Array.from(values, (value) => (value !== undefined && Number.isFinite(value) ? value : null));

  $effect(() => {
    plot?.setSize({ width, height });
    plot?.setData([Array.from(x), ...series.map(({ values }) => plain(values))], false);
    plot?.setScale("x", { min: xRange[0], max: xRange[1] });
    plot?.setScale("y", { min: yRange[0], max: yRange[1] });
  });

  const KEYS = { line: "──", steps: "──", dashed: "╌╌", bars: "▮", dots: "●", rings: "○" };
</script>

<figure>
  <figcaption>
    <b>{title}</b>
    <span class="muted clipped">{note}</span>
    {#each series as { label, shape = "line", colour = "accent" }, index (index)}
      {#if label}<span style:color="var(--{colour})"><span aria-hidden="true">{KEYS[shape]}</span> {label}</span>{/if}
    {/each}
  </figcaption>
  <div class="area" bind:clientWidth={width} bind:clientHeight={height}>
    {#key dark.current}<div use:make></div>{/key}
  </div>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    margin: 0;
  }

  figcaption {
    display: flex;
    gap: 8px;
    padding: 0 10px;
    font-size: 11px;
    white-space: nowrap;
  }

  .muted {
    flex: 1;
  }

  .area {
    position: relative;
    flex: 1;
  }

  .area div {
    position: absolute;
  }
</style>
