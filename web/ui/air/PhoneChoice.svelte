<script lang="ts">
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

<select aria-label="Phone shown" bind:value={watch.phone}>
  {#each watch.lab.roster.present as index (index)}<option value={index}>Phone {index + 1}</option>{/each}
</select>
