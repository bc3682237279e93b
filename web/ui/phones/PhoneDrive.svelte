<script lang="ts">
  import type { Lab } from "../../lab";
  import { DEFAULT_METRES_PER_SECOND } from "../../road";
  import { Attempt } from "../attempt.svelte";

  const { lab, index, isOff }: { lab: Lab; index: number; isOff: boolean } = $props();

  const phone = $derived(lab.phones[index]);
  const attempt = new Attempt();
  let kilometres = $state<number | null>(null);
  let kmh = $state<number | null>(3.6 * DEFAULT_METRES_PER_SECOND);

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    attempt.run(() => lab.road.drive(index, 1000 * (kilometres ?? 0), (kmh ?? 0) / 3.6));
  }
</script>

<form class="row" {onsubmit}>
  <span class="muted">To</span>
  <input
    aria-label="Kilometres"
    title="From the first mast"
    type="number"
    step="any"
    required
    bind:value={kilometres}
  />
  <span class="muted">km at</span>
  <input aria-label="Speed in km/h" type="number" step="any" required bind:value={kmh} />
  <span class="muted">km/h</span>
  <button>Drive</button>
</form>
{#if attempt.refusal}
  <p class="refusal" role="alert">{attempt.refusal}</p>
{/if}
<div class="row">
  {#if isOff}
    <button onclick={() => phone.switchOn()}>Switch on</button>
  {:else}
    <button onclick={() => phone.switchOff()}>Switch off</button>
    <button title="Lose power without telling the network" onclick={() => phone.pullBattery()}>Vanish</button>
  {/if}
  <button class="last" onclick={() => lab.roster.remove(index)}>Remove</button>
</div>

<style>
  .last {
    margin-left: auto;
  }

  form input {
    padding-right: 0;
  }
</style>
