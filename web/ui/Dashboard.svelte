<script lang="ts">
  import type { TraceEvent } from "../trace";
  import Alert from "./Alert.svelte";
  import CellPanel from "./CellPanel.svelte";
  import Masthead from "./Masthead.svelte";
  import MessagePanel from "./MessagePanel.svelte";
  import PhonesPanel from "./PhonesPanel.svelte";
  import DiagnosisPanel from "./radio/DiagnosisPanel.svelte";
  import OnAirBanner from "./radio/OnAirBanner.svelte";
  import RadioPanel from "./radio/RadioPanel.svelte";
  import type { TrxPanel } from "./radio/trx-panel.svelte";
  import TrxView from "./radio/TrxView.svelte";
  import type { UsbPanel } from "./radio/usb-panel.svelte";
  import TimeslotsPanel from "./TimeslotsPanel.svelte";
  import TracePanel from "./TracePanel.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch, usb, trx }: { watch: Watch; usb?: UsbPanel; trx?: TrxPanel } = $props();
  const radio = $derived(usb ?? trx);
  // Two cells that cannot reach their BSC say so once.
  const problems = $derived(
    new Map(watch.lab.cells.flatMap(({ problem }) => (problem ? [[problem.cause, problem.fix]] : []))),
  );
  let selected = $state.raw<TraceEvent>();
</script>

<Masthead {watch} />
{#if radio}
  <OnAirBanner {radio} needsWebUsb={!!usb} />
{/if}
{#each problems as [cause, fix] (cause)}
  <Alert {cause} fix="{fix} The BTS keeps retrying." />
{/each}
<main class:real={watch.lab.setup.radio}>
  <div class="cell">
    <CellPanel {watch} />
    <TimeslotsPanel {watch} />
  </div>
  <div class="phones">
    {#if usb}
      <RadioPanel {watch} {usb} />
    {:else if trx}
      <TrxView {trx} />
    {/if}
    {#if watch.lab.setup.radio}
      <DiagnosisPanel {watch} {usb} />
    {:else}
      <PhonesPanel {watch} />
    {/if}
  </div>
  <div class="trace">
    <TracePanel {watch} bind:selected />
    <MessagePanel event={selected} />
  </div>
</main>

<style>
  main,
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
    min-height: 0;
  }

  .trace {
    grid-auto-rows: 380px;
  }

  @media (width >= 1280px) and (height >= 640px) {
    main {
      flex: 1;
      grid-template:
        "cell phones" 372px
        "trace phones" minmax(0, 1fr) / minmax(0, 1fr) 330px;
    }

    main.real {
      grid-template-columns: minmax(0, 1fr) 390px;
    }

    div {
      grid-template-rows: minmax(0, 1fr);
    }

    .cell {
      grid-template-columns: 256px minmax(0, 1fr);
    }

    .phones {
      grid-area: phones;
    }

    .trace {
      grid-template-columns: minmax(0, 1fr) minmax(320px, 32%);
    }
  }
</style>
