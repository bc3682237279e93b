<script lang="ts">
  import type { RadioStatus } from "../../../worklets/interface/usb-radio";
  import Alert from "../Alert.svelte";
  import { megahertz } from "../format";
  import { hasWebUsb } from "./usb-controls.svelte";

  interface Transmitter {
    readonly status?: Pick<RadioStatus, "started" | "transmitting" | "problems">;
    stop(): Promise<void>;
  }

  const { radio, needsWebUsb }: { radio: Transmitter; needsWebUsb: boolean } = $props();
  const transmitting = $derived(radio.status?.transmitting);
</script>

{#if transmitting || radio.status?.started}
  <div class="row" role="status" aria-label="Transmitter">
    {#if transmitting}
      <b>ON AIR</b>
      <span>
        {[transmitting.hz, ...(transmitting.otherHz ?? [])].map((hz) => megahertz(hz)).join(", ")}, {transmitting.attenuationDb}
        dB below the radio's full power
      </span>
    {:else}
      <b>ARMED</b>
      <span>It transmits as soon as the radio and the cell are ready.</span>
    {/if}
    <button onclick={() => radio.stop()}>Stop</button>
  </div>
{/if}
{#if needsWebUsb && !hasWebUsb}
  <Alert cause="This browser has no WebUSB." fix="Open the page in Chrome or Edge, from https or from 127.0.0.1." />
{/if}
{#each radio.status?.problems ?? [] as { cause, fix } (cause)}
  <Alert {cause} {fix} />
{/each}

<style>
  div {
    position: sticky;
    top: 0;
    z-index: 1;
    gap: 12px;
    padding: 5px 6px 5px 12px;
    border-radius: 6px;
    background: var(--bad);
    color: var(--panel);
  }

  button {
    margin-left: auto;
    padding: 0 28px;
    color: var(--text);
    font-weight: 700;
  }
</style>
