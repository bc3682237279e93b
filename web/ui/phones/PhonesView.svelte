<script lang="ts">
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import PhonesPanel from "./PhonesPanel.svelte";
  import Road from "./Road.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

{#if watch.live.setup.radio}
  <Panel title="Phones">
    <p class="empty">
      Simulated phones live on the virtual air. With a radio, the phones are real ones with listed SIMs.
    </p>
  </Panel>
{:else}
  <div class="panels">
    <Road {watch} />
    <PhonesPanel {watch} full />
  </div>
{/if}

<style>
  div {
    grid-template-rows: auto minmax(0, 1fr);
  }
</style>
