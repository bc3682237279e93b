<script lang="ts">
  import type { TraceEvent } from "../trace";
  import Alert from "./Alert.svelte";
  import CellPanel from "./CellPanel.svelte";
  import Masthead from "./Masthead.svelte";
  import MessagePanel from "./MessagePanel.svelte";
  import PhonesPanel from "./PhonesPanel.svelte";
  import TimeslotsPanel from "./TimeslotsPanel.svelte";
  import TracePanel from "./TracePanel.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const problem = $derived(watch.lab.bts.problem);
  let selected = $state.raw<TraceEvent>();
</script>

<Masthead {watch} />
{#if problem}
  <Alert cause={problem.cause} fix="{problem.fix} The BTS keeps retrying." />
{/if}
<main>
  <div class="cell">
    <CellPanel {watch} />
    <TimeslotsPanel {watch} />
    <PhonesPanel {watch} />
  </div>
  <div class="trace">
    <TracePanel {watch} bind:selected />
    <MessagePanel event={selected} />
  </div>
</main>

<style>
  main,
  .cell,
  .trace {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }

  .trace {
    grid-auto-rows: 380px;
  }

  @media (width >= 1100px) {
    .cell {
      grid-template: 336px / 256px minmax(0, 1fr) 264px;
    }

    .trace {
      grid-template-columns: minmax(0, 1fr) 440px;
    }
  }

  @media (width >= 1100px) and (height >= 640px) {
    main {
      flex: 1;
      grid-template-rows: auto minmax(0, 1fr);
      min-height: 0;
    }

    .trace {
      grid-template-rows: minmax(0, 1fr);
    }
  }
</style>
