<script lang="ts">
  import type { Lab } from "../../lab";
  import { ECHO_NUMBER, OWN_NUMBER_CODE } from "../../network/plan";
  import type { PhoneStatus } from "../../phone/phone";
  import { Attempt } from "../attempt.svelte";

  const { lab, index, status }: { lab: Lab; index: number; status: PhoneStatus } = $props();

  const phone = $derived(lab.phones[index]);
  const isOff = $derived(status.service === "Off");
  const attempt = new Attempt();
  // svelte-ignore state_referenced_locally (only a suggestion to start with)
  let number = $state(lab.phones.length > 1 ? lab.phones[(index + 1) % lab.phones.length].status.msisdn : ECHO_NUMBER);
  let text = $state("");

  function submit(event: SubmitEvent, action: () => void): boolean {
    event.preventDefault();
    return attempt.run(action);
  }

  const dialled = (): string => number.replace(/[\s-]/g, "");
</script>

{#if status.call}
  <div class="row">
    <b class="clipped" role="status">{status.call.state}: {status.call.number}</b>
    {#if status.call.state === "Incoming"}
      <button class="primary" onclick={() => phone.answer()}>Answer</button>
    {/if}
    <button onclick={() => phone.hangUp()}>Hang up</button>
  </div>
{:else}
  <form class="row" onsubmit={(event) => submit(event, () => phone.dial(dialled()))}>
    <input
      aria-label="Number"
      title="A phone, {ECHO_NUMBER} for the echo, or a code such as {OWN_NUMBER_CODE}"
      placeholder="Number"
      inputmode="tel"
      bind:value={number}
    />
    <button disabled={isOff}>Call</button>
  </form>
{/if}
<form class="row" onsubmit={(event) => submit(event, () => phone.sendSms(dialled(), text)) && (text = "")}>
  <input aria-label="Text" placeholder="Text for {number}" required bind:value={text} />
  <button disabled={isOff}>Send</button>
</form>
{#if attempt.refusal}
  <p class="refusal" role="alert">{attempt.refusal}</p>
{/if}

<style>
  b {
    flex: 1;
  }
</style>
