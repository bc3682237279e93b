<script lang="ts">
  import { Procedures, UNUSED } from "../../trace/procedures";
  import type { TraceEvent } from "../../trace/trace";
  import Panel from "../Panel.svelte";
  import Sequence from "../trace/Sequence.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const HISTORY_EVENTS = 3000;

  // svelte-ignore state_referenced_locally (a page keeps its lab)
  const procedures = new Procedures(watch.live.trace, watch.live.trace.count - HISTORY_EVENTS);
  const latest = $derived(
    watch.poll(() => {
      const procedure = procedures.update().findLast(({ name }) => name !== UNUSED);
      return procedure && { ...procedure };
    }),
  );

  function onselect(event: TraceEvent): void {
    watch.showFile(undefined);
    watch.selected = event;
    watch.traceMode = "Sequence";
    watch.show("trace");
  }
</script>

<Panel title="Latest procedure">
  {#snippet tools()}
    {#if latest}<span><b>{latest.name}</b> <span class="muted">{latest.where}</span></span>{/if}
  {/snippet}
  {#if latest}
    {#key latest.id}<Sequence events={latest.events} brief {onselect} />{/key}
  {:else}
    <p class="empty">Nothing has happened lately. What a phone does next is drawn here, message by message.</p>
  {/if}
</Panel>
