<script lang="ts">
  import type { Outcome } from "./form.svelte";

  const { outcome }: { outcome: Outcome } = $props();
</script>

<div class="row">
  <p role={outcome.failed ? "alert" : "status"} class:refusal={outcome.failed}>{outcome.text}</p>
  {#if outcome.link}
    <input aria-label="Link" readonly value={outcome.link} onfocus={({ currentTarget }) => currentTarget.select()} />
  {/if}
</div>

<style>
  div {
    gap: 8px;
    padding: 6px 12px;
  }

  p {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
