<script lang="ts">
  import { channelName } from "../../../gsm/channel";
  import { words } from "../../../gsm/codec/codec";
  import { inspect } from "../../trace/inspect";
  import Conditions from "../air/Conditions.svelte";
  import PhoneChoice from "../air/PhoneChoice.svelte";
  import { Attempt } from "../attempt.svelte";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import { Catcher, type Caught } from "./catcher.svelte";
  import Journey from "./Journey.svelte";

  const { watch }: { watch: Watch } = $props();

  // svelte-ignore state_referenced_locally (a page keeps its lab)
  const catcher = new Catcher(watch);
  $effect(() => watch.live.trace.subscribe((event) => catcher.consider(event)));
  $effect(() => void catcher.work(watch.lab.clock.frame));

  const phone = $derived(watch.lab.phones.at(watch.phone));
  const status = $derived(watch.lab.phones.at(watch.phone)?.status);
  const attempt = new Attempt();
  let chosen = $state.raw<Caught>();
  let since = $state(0);
  /** Until one is chosen: the first that has errors to show, or else a cipher, and meanwhile the newest. */
  const shown = $derived.by(() => {
    const recent = catcher.caught.filter(({ event }) => event.sequence >= since);
    const ciphered = recent.filter(({ journey }) => journey.algorithm);
    return (
      chosen ??
      ciphered.find(({ flipped }) => flipped > 0) ??
      ciphered.find(({ event }) => !event.block.uplink) ??
      catcher.caught.at(-1)
    );
  });

  function send(): void {
    chosen = undefined;
    since = watch.live.trace.count;
    attempt.run(() => phone?.sendSms(phone.status.msisdn, "Follow me"));
  }

  function nameOf({ event }: Caught): string {
    const { title, detail = "" } = inspect(event);
    return /^[A-Z]/.test(detail) ? detail : detail ? "A segment" : title;
  }
</script>

<div class="panels view">
  <div class="panels side">
    <Panel title="Blocks">
      {#snippet tools()}
        {#if phone}<PhoneChoice {watch} />{/if}
      {/snippet}
      <div class="row tools">
        {#if phone}<button onclick={send}>Send an SMS</button>{/if}
        <label class="row" title="System information and measurements">
          <input type="checkbox" bind:checked={catcher.periodic} />Periodic
        </label>
      </div>
      {#if attempt.refusal}<p class="refusal tools" role="alert">{attempt.refusal}</p>{/if}
      {#if status}<p class="tools muted">
          {status.channel ? `On ${channelName(status.channel)}` : `${status.service}, ${words(status.radioState)}`}
        </p>{/if}
      <ul aria-label="Caught blocks">
        {#each catcher.caught.toReversed() as caught (caught)}
          {@const flipped = caught.flipped}
          <li>
            <button aria-current={caught === shown} onclick={() => (chosen = caught)}>
              <span class="muted">{caught.event.block.uplink ? "↑" : "↓"}</span>
              <span class="clipped">{nameOf(caught)}</span>
              <span class="refusal">{!caught.journey.parityHolds ? "lost" : flipped > 0 ? `${flipped}×` : ""}</span>
            </button>
          </li>
        {/each}
      </ul>
    </Panel>
    {#if !watch.live.setup.radio}<Conditions {watch} />{/if}
  </div>
  <Panel title="Journey">
    {#snippet tools()}
      {#if shown}<span><b>{nameOf(shown)}</b> <span class="muted">on {inspect(shown.event).subject}</span></span>{/if}
    {/snippet}
    {#if shown}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
      <div class="journey" tabindex="0">
        <Journey caught={shown} {watch} />
      </div>
    {:else}
      <p class="empty">
        {#if watch.live.setup.radio?.kind === "trx"}
          This needs the samples, which osmo-trx keeps to itself.
        {:else}
          Follow a message from the BSC down to the waveform and up again, bit by bit. Each signalling block that
          crosses the air while this view is open is caught with its samples.
          {#if phone}<button class="primary" onclick={send}>Send an SMS and follow it</button>{/if}
        {/if}
      </p>
    {/if}
  </Panel>
</div>

<style>
  .side {
    grid-template: 240px / 280px minmax(0, 1fr);
  }

  .view {
    grid-template-rows: auto minmax(0, 1fr);
  }

  .tools {
    justify-content: space-between;
    padding: 6px 12px 0;
    font-size: 12px;
  }

  ul {
    margin-top: 4px;
  }

  ul,
  .journey {
    overflow: auto;
  }

  li button {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 6px;
    width: 100%;
    height: 24px;
    border: 0;
    border-left: 3px solid transparent;
    border-radius: 0;
    font-size: 11px;
    text-align: left;
  }

  li [aria-current="true"] {
    border-color: var(--accent);
    background: var(--selected);
  }

  @media (width >= 1200px) and (height >= 640px) {
    .view {
      grid-template: minmax(0, 1fr) / 256px minmax(0, 1fr);
    }

    .side {
      grid-template: minmax(120px, 1fr) minmax(0, auto) / minmax(0, 1fr);
    }
  }
</style>
