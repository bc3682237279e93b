<script lang="ts">
  import { range } from "../../gsm/numbers";
  import BroadcastForm from "./BroadcastForm.svelte";
  import Panel from "./Panel.svelte";
  import PhoneCard from "./PhoneCard.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

<Panel title="Phones">
  <div>
    {#each range(watch.lab.phones.length) as index (index)}
      <PhoneCard {watch} {index} />
    {:else}
      <p class="muted">None. Start with <code>--phones 2</code> to have some.</p>
    {/each}
  </div>
  {#if watch.lab.network}
    <BroadcastForm centre={watch.lab.network.broadcasts} />
  {/if}
</Panel>

<style>
  div {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fill, minmax(290px, 1fr));
    grid-auto-rows: max-content;
    gap: 8px;
    padding: 8px;
    overflow: auto;
  }
</style>
