<script lang="ts">
  import { isPeriodic } from "../../trace/inspect";
  import Choice from "../Choice.svelte";
  import FileNotice from "../files/FileNotice.svelte";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import AbisPanel from "./AbisPanel.svelte";
  import MessagePanel from "./MessagePanel.svelte";
  import ProcedureList from "./ProcedureList.svelte";
  import States from "./States.svelte";
  import TraceList from "./TraceList.svelte";

  const { watch }: { watch: Watch } = $props();
  const LOOK_BACK = 500;
  /** Stands in until one is chosen. */
  const newest = $derived(
    [...watch.trace.since(watch.trace.count - LOOK_BACK)].findLast(
      (event) => event.kind === "abis" && !isPeriodic(event),
    ),
  );
  const MODES = (["List", "Sequence", "States"] as const).map((mode) => [mode, mode] as const);
</script>

<div class="panels">
  <Panel title="Trace">
    {#snippet tools()}
      <FileNotice {watch} />
      <Choice label="Shown as" options={MODES} bind:value={watch.traceMode} />
    {/snippet}
    {#key watch.trace}
      {#if watch.traceMode === "List"}
        <TraceList {watch} />
      {:else if watch.traceMode === "Sequence"}
        <ProcedureList {watch} />
      {:else}
        <States {watch} />
      {/if}
    {/key}
  </Panel>
  {#if watch.traceMode === "States"}
    <AbisPanel {watch} />
  {:else}
    <MessagePanel event={watch.selected ?? newest} />
  {/if}
</div>

<style>
  div {
    grid-template-rows: 500px 420px;
  }

  @media (width >= 1200px) and (height >= 640px) {
    div {
      grid-template: minmax(0, 1fr) / minmax(0, 1fr) 400px;
    }
  }
</style>
