<script lang="ts">
  import type { Place } from "../../../worklets/interface/analyser";
  import { ECHO_NUMBER } from "../../network/plan";
  import { Attempt } from "../attempt.svelte";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import PhoneChoice from "./PhoneChoice.svelte";

  const { watch }: { watch: Watch } = $props();

  const phone = $derived(watch.lab.phones.at(watch.phone));
  const status = $derived(watch.lab.phones.at(watch.phone)?.status);
  const places = $derived<[Place, string][]>([
    ["sent", "What the mast sends"],
    ...(phone ? [["phone", "What the phone hears"] as [Place, string]] : []),
    ["heard", "What the mast hears"],
  ]);
  const attempt = new Attempt();
</script>

<Panel title="Probe">
  {#snippet tools()}
    {#if phone}<PhoneChoice {watch} />{/if}
  {/snippet}
  <div>
    {#each places as [place, name] (place)}
      <label class="row"><input type="radio" name="place" value={place} bind:group={watch.place} />{name}</label>
    {/each}
    {#if phone && watch.live.network}
      <button onclick={() => attempt.run(() => (status?.call ? phone.hangUp() : phone.dial(ECHO_NUMBER)))}>
        {status?.call ? "Hang up" : "Call the echo number"}
      </button>
    {/if}
    {#if status?.call && status.speech}
      <p class="muted">
        Speech frames: {status.speech.intact} intact, {status.speech.damaged + status.speech.missed} not
      </p>
    {/if}
    {#if attempt.refusal}<p class="refusal" role="alert">{attempt.refusal}</p>{/if}
  </div>
</Panel>

<style>
  div {
    display: grid;
    gap: 5px;
    padding: 8px 12px 10px;
    font-size: 12px;
  }

  input {
    margin: 0 2px 0 0;
  }
</style>
