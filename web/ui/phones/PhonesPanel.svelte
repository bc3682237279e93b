<script lang="ts">
  import { Attempt } from "../attempt.svelte";
  import BroadcastForm from "./BroadcastForm.svelte";
  import Panel from "../Panel.svelte";
  import PhoneCard from "./PhoneCard.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch, full = false }: { watch: Watch; full?: boolean } = $props();
  const attempt = new Attempt();
</script>

<Panel title="Phones">
  {#snippet tools()}
    {#if attempt.refusal}<span class="refusal" role="alert">{attempt.refusal}</span>{/if}
    <button onclick={() => attempt.run(() => watch.live.roster.add())}>Add a phone</button>
  {/snippet}
  <div>
    {#each watch.lab.roster.present as index (index)}
      <PhoneCard {watch} {index} {full} />
    {:else}
      <p class="muted">There are none.</p>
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
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr));
    grid-auto-rows: max-content;
    gap: 8px;
    padding: 8px;
    overflow: auto;
  }
</style>
