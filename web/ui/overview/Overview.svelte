<script lang="ts">
  import PhonesPanel from "../phones/PhonesPanel.svelte";
  import DiagnosisPanel from "../radio/DiagnosisPanel.svelte";
  import RadioPanel from "../radio/RadioPanel.svelte";
  import TrxPanel from "../radio/TrxPanel.svelte";
  import type { Watch } from "../watch.svelte";
  import Chain from "./Chain.svelte";
  import LatestProcedure from "./LatestProcedure.svelte";
  import TimeslotsPanel from "./TimeslotsPanel.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

<div class="panels overview" class:real={watch.live.setup.radio}>
  <Chain {watch} />
  <div class="panels side">
    {#if watch.usb}
      <RadioPanel {watch} usb={watch.usb} />
    {:else if watch.trx}
      <TrxPanel trx={watch.trx} />
    {/if}
    {#if watch.live.setup.radio}
      <DiagnosisPanel {watch} usb={watch.usb} />
    {:else}
      <PhonesPanel {watch} />
    {/if}
  </div>
  <TimeslotsPanel {watch} />
  <LatestProcedure {watch} />
</div>

<style>
  .overview {
    grid-template-rows: auto auto auto 320px;
  }

  @media (width >= 1200px) and (height >= 640px) {
    .overview {
      grid-template: auto minmax(314px, 6fr) minmax(0, 5fr) / minmax(0, 1fr) 340px;
    }

    .real {
      grid-template-columns: minmax(0, 1fr) 420px;
    }

    .side {
      grid-area: 1 / 2 / -1;
      grid-template-rows: minmax(0, 1fr);
    }
  }
</style>
