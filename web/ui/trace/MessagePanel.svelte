<script lang="ts">
  import { inspect } from "../../trace/inspect";
  import type { TraceEvent } from "../../trace/trace";
  import Panel from "../Panel.svelte";
  import FieldTree from "./FieldTree.svelte";

  const { event }: { event?: TraceEvent } = $props();
  const shown = $derived(event && inspect(event));
</script>

<Panel title="Message">
  {#snippet tools()}
    <span class="muted">{shown?.message?.tree.spec ?? ""}</span>
  {/snippet}
  {#if !shown}
    <p class="empty">Choose a message to see its fields, what they mean, and the bytes that they come from.</p>
  {:else if !shown.message}
    <p class="plain"><b>{shown.subject}</b><br />{shown.title}<br /><span class="muted">{shown.detail}</span></p>
  {:else}
    {#key event}<FieldTree {...shown.message} />{/key}
  {/if}
</Panel>

<style>
  .plain {
    padding: 10px 12px;
  }
</style>
