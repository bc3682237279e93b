<script lang="ts">
  import type { BroadcastCentre } from "../../network/broadcast-centre";
  import { Attempt } from "../attempt.svelte";

  const { centre }: { centre: BroadcastCentre } = $props();
  const attempt = new Attempt();
  let text = $state("");

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    if (attempt.run(() => centre.broadcast(text))) text = "";
  }
</script>

<footer>
  <form class="row" {onsubmit}>
    <input aria-label="Cell broadcast" placeholder="To all phones" required bind:value={text} />
    <button>Broadcast</button>
    <button
      type="button"
      title="Send the test kind of earthquake and tsunami warning"
      onclick={() => centre.warn("test")}
    >
      Warn
    </button>
  </form>
  {#if attempt.refusal}
    <p class="refusal" role="alert">{attempt.refusal}</p>
  {/if}
</footer>

<style>
  footer {
    padding: 8px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }
</style>
