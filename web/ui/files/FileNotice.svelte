<script lang="ts">
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

{#if watch.file}
  <span class="row">
    <b class="clipped"><bdi>{watch.file.name}</bdi></b>
    <button onclick={() => watch.showFile(undefined)}>Back to the lab</button>
  </span>
{/if}

<style>
  span {
    flex: 1;
    flex-wrap: wrap;
    gap: 4px 10px;
    min-width: 0;
  }

  b {
    color: var(--busy);
  }
</style>
