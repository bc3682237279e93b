<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { TIMESLOTS } from "../../../gsm/tdma/time";
  import Panel from "../Panel.svelte";
  import Legend from "../tdma/Legend.svelte";
  import { multiframeAt, timeslotLabel } from "../tdma/timeslot";
  import TrxChoice from "../tdma/TrxChoice.svelte";
  import MultiframeRow from "./MultiframeRow.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
</script>

<Panel title="Timeslots">
  {#snippet tools()}
    <TrxChoice {watch} />
    <span class="muted clipped">Half a second, downlink over uplink. Solid blocks are in use.</span>
  {/snippet}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it may scroll) -->
  <div class="slots" tabindex="0">
    {#each range(TIMESLOTS) as tn (tn)}
      {@const multiframe = multiframeAt(watch.shownTrx, tn)}
      <div class="name"><b>{tn}</b> <span class="muted">{timeslotLabel(watch.shownTrx, tn)}</span></div>
      <div class="rows">
        {#if multiframe}
          <MultiframeRow {watch} {tn} uplink={false} frames={multiframe.downlink} />
          <MultiframeRow {watch} {tn} uplink={true} frames={multiframe.uplink} />
        {/if}
      </div>
    {/each}
  </div>
  <footer><Legend /></footer>
</Panel>

<style>
  .slots {
    display: grid;
    flex: 1;
    grid-template-columns: 84px minmax(560px, 1fr);
    grid-auto-rows: minmax(26px, 1fr);
    gap: 4px 8px;
    padding: 8px 12px 4px;
    overflow: auto;
  }

  .name {
    display: flex;
    align-items: center;
    gap: 8px;
    font-size: 11px;
    line-height: 1.15;
  }

  .name b {
    font-size: 13px;
  }

  .rows {
    display: grid;
    gap: 1px;
  }

  footer {
    padding: 2px 12px 8px 104px;
  }
</style>
