<script lang="ts">
  import Alert from "./Alert.svelte";
  import Dashboard from "./Dashboard.svelte";
  import type { TrxPanel } from "./radio/trx-panel.svelte";
  import type { UsbPanel } from "./radio/usb-panel.svelte";
  import { startLab } from "./start";
  import { Watch } from "./watch.svelte";

  let watch = $state.raw<Watch>();
  let usb = $state.raw<UsbPanel>();
  let trx = $state.raw<TrxPanel>();
  let failure = $state<string>();

  function fail(error: unknown): void {
    failure ??= error instanceof Error ? error.message : String(error);
  }

  startLab(fail).then((running) => {
    ({ usb, trx } = running);
    watch = new Watch(running.lab);
  }, fail);
</script>

<div class="page">
  {#if failure}
    <Alert cause="The lab is not running." fix={failure} />
  {/if}
  {#if watch}
    <Dashboard {watch} usb={failure ? undefined : usb} trx={failure ? undefined : trx} />
  {/if}
</div>

<style>
  .page {
    display: flex;
    flex-direction: column;
    gap: 8px;
    min-height: 100vh;
    padding: 8px 10px 10px;
  }

  @media (width >= 1280px) and (height >= 640px) {
    .page {
      height: 100vh;
    }
  }
</style>
