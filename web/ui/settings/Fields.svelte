<script lang="ts">
  import type { Snippet } from "svelte";
  import Panel from "../Panel.svelte";

  const { title, note, children }: { title: string; note?: string; children: Snippet } = $props();
</script>

<Panel {title}>
  {#snippet tools()}
    {#if note}<span class="muted">{note}</span>{/if}
  {/snippet}
  <div class="fields">{@render children()}</div>
</Panel>

<style>
  .fields {
    display: flex;
    flex-direction: column;
    gap: 4px;
    padding: 8px 12px 10px;
  }
</style>
