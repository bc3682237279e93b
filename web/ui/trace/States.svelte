<script lang="ts">
  import { words } from "../../../gsm/codec/codec";
  import type { Watch } from "../watch.svelte";
  import StateDiagram from "./StateDiagram.svelte";

  const { watch }: { watch: Watch } = $props();

  const machines = $derived(
    watch.poll(() => [...watch.trace.states].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))),
  );
  let chosen = $state<string>();
  const shown = $derived(
    machines.find(([key]) => key === chosen) ??
      machines.find(([key]) => key.startsWith("Phone 1: Radio")) ??
      machines.at(0),
  );
</script>

{#if shown}
  {@const [key, { chart, from, to, event }] = shown}
  <div class="row">
    <select aria-label="State machine" value={key} onchange={({ currentTarget }) => (chosen = currentTarget.value)}>
      {#each machines as [name] (name)}<option>{name}</option>{/each}
    </select>
    <span>is <b>{words(to)}</b>, having come from {words(from)} on “{words(event)}”</span>
    <span class="muted">{chart.spec}</span>
  </div>
  <StateDiagram {chart} {from} {to} />
{:else}
  <p class="empty">A file holds messages, and no states.</p>
{/if}

<style>
  .row {
    flex-wrap: wrap;
    gap: 8px;
    padding: 8px 12px;
  }

  .muted {
    margin-left: auto;
  }
</style>
