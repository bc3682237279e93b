<script lang="ts">
  import Panel from "./Panel.svelte";
  import PhoneCard from "./PhoneCard.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const phones = $derived(watch.lab.phones.map(({ status }) => status));
</script>

<Panel title="Phones">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <div tabindex="0">
    {#each phones as status, index (status.imsi)}
      <PhoneCard number={index + 1} metres={watch.lab.setup.phonePositions[index]} {status} />
    {:else}
      <p class="muted">None. Start with <code>--phones 2</code> to have some.</p>
    {/each}
  </div>
</Panel>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(230px, 1fr));
    gap: 8px;
    padding: 8px;
    overflow: auto;
  }
</style>
