<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { frameUse } from "../../../gsm/tdma/multiframe";
  import { frameNumber, TIMESLOTS } from "../../../gsm/tdma/time";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import FrameRow from "./FrameRow.svelte";
  import Legend from "./Legend.svelte";
  import SlotDetail from "./SlotDetail.svelte";
  import { arfcnAt, framesInRow, isOnBcchCarrier, lastTurn, multiframeAt, ROW_FRAMES, timeslotLabel } from "./timeslot";
  import TrxChoice from "./TrxChoice.svelte";

  const { watch }: { watch: Watch } = $props();

  const fn = $derived(frameNumber(watch.frame));
  /** A place in a row, and not a frame: that would soon be too old for its burst to be remembered. */
  let pointed = $state<{ tn: number; position: number }>();
  const tn = $derived(pointed?.tn ?? watch.tn);
  const multiframe = $derived(multiframeAt(watch.shownTrx, tn));
  const slot = $derived({
    tn,
    frame: pointed && multiframe ? lastTurn(watch.frame, pointed.position, framesInRow(multiframe)) : watch.frame,
  });
  const hopping = $derived(watch.shownTrx?.runningTimeslot(tn)?.hopping);
</script>

<div class="panels view">
  <Panel title="Multiframes">
    {#snippet tools()}
      <TrxChoice {watch} />
      <Legend note="Solid: on the air" />
    {/snippet}
    <div class="slots" role="presentation" onpointerleave={() => (pointed = undefined)}>
      <span></span>
      <span></span>
      <div class="ruler muted" aria-hidden="true">
        {#each range(ROW_FRAMES) as position (position)}<span>{position % 5 === 0 ? position : ""}</span>{/each}
      </div>
      {#each range(TIMESLOTS) as tn (tn)}
        {@const multiframe = multiframeAt(watch.shownTrx, tn)}
        <button aria-current={tn === watch.tn} onclick={() => (watch.tn = tn)}>
          <b>{tn}</b>
          <span>
            {timeslotLabel(watch.shownTrx, tn)}<br /><span class="muted">
              {multiframe ? `${multiframe.length}-multiframe` : ""}
            </span>
          </span>
        </button>
        <div class="rows muted" aria-hidden="true"><span>↓</span><span>↑</span></div>
        <div class="rows">
          {#if multiframe}
            {#each [false, true] as uplink (uplink)}
              <FrameRow
                {watch}
                {tn}
                {uplink}
                {multiframe}
                onpoint={(position: number) => (pointed = { tn, position })}
              />
            {/each}
          {/if}
        </div>
      {/each}
    </div>
  </Panel>
  <Panel title="Timeslot">
    {#snippet tools()}
      <span class="which">{slot.tn} of frame {frameNumber(slot.frame)}: 156.25 bits in 577 µs</span>
      {#if hopping}
        <span title="HSN {hopping.hsn} and MAIO {hopping.maio}, over ARFCNs {hopping.arfcns.join(', ')}">
          Hops to ARFCN {arfcnAt(watch.shownTrx, slot)}
        </span>
      {/if}
      <span class="muted">
        Now: superframe {Math.floor(fn / 1326)} (T1), frame {fn % 26} of 26 (T2), frame {fn % 51} of 51 (T3)
      </span>
    {/snippet}
    <div class="details">
      {#if multiframe}
        {#each [false, true] as uplink (uplink)}
          {@const frames = multiframe[uplink ? "uplink" : "downlink"]}
          <SlotDetail
            use={frameUse(frames, slot.frame + frames.length)}
            {uplink}
            wasSent={watch.sawBurst(slot, uplink, watch.trxNumber)}
            isOnBcchCarrier={!!watch.shownTrx && isOnBcchCarrier(watch.shownTrx, slot)}
          />
        {/each}
      {:else}
        <p class="muted">The BSC has not started this timeslot.</p>
      {/if}
    </div>
  </Panel>
</div>

<style>
  .view {
    grid-template-rows: minmax(0, 1fr) auto;
  }

  .slots {
    display: grid;
    flex: 1;
    grid-template: auto / 140px 10px minmax(840px, 1fr);
    grid-auto-rows: minmax(36px, 1fr);
    gap: 8px 4px;
    padding: 6px 12px 12px;
    overflow: auto;
  }

  .ruler {
    display: grid;
    grid-template-columns: repeat(52, minmax(0, 1fr));
    margin-bottom: -6px;
    font-size: 10px;
    text-align: center;
  }

  button {
    display: flex;
    align-items: center;
    gap: 8px;
    height: auto;
    padding: 0 0 0 8px;
    border: 0;
    border-left: 3px solid transparent;
    font-size: 11px;
    line-height: 1.25;
    text-align: left;
  }

  button b {
    font-size: 15px;
  }

  [aria-current="true"] {
    border-color: var(--accent);
    background: var(--raised);
  }

  .rows {
    display: grid;
    grid-template-rows: 1fr 1fr;
    gap: 1px;
  }

  .rows > span {
    align-self: center;
  }

  .which {
    flex: 1;
  }

  .details {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(480px, 1fr));
    gap: 8px 24px;
    padding: 8px 12px;
  }
</style>
