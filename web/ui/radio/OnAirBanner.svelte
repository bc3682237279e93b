<script lang="ts">
  import Alert from "../Alert.svelte";
  import { megahertz } from "../format";
  import { hasWebUsb, type UsbPanel } from "./usb-panel.svelte";

  const { usb }: { usb: UsbPanel } = $props();
  const transmitting = $derived(usb.status?.transmitting);
</script>

{#if transmitting || usb.status?.started}
  <div class="row" role="status" aria-label="Transmitter">
    {#if transmitting}
      <b>ON AIR</b>
      <span>{megahertz(transmitting.hz)}, {transmitting.attenuationDb} dB below the radio's full power</span>
    {:else}
      <b>ARMED</b>
      <span>It transmits as soon as the radio and the cell are ready.</span>
    {/if}
    <button onclick={() => usb.stop()}>Stop</button>
  </div>
{/if}
{#if !hasWebUsb}
  <Alert cause="This browser has no WebUSB." fix="Open the page in Chrome or Edge, from https or from 127.0.0.1." />
{/if}
{#each usb.status?.problems ?? [] as { cause, fix } (cause)}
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
