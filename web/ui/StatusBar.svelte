<script lang="ts">
  import { BANDS } from "../../gsm/bands";
  import { frameNumber } from "../../gsm/tdma/time";
  import type { BtsState } from "../bts/bts";
  import { inspect } from "../trace/inspect";
  import { addressWith } from "./address";
  import { airSeconds, distance, megahertz } from "./format";
  import Status, { type Tone } from "./Status.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();
  // svelte-ignore state_referenced_locally (a lab keeps its radio)
  const { radio, cellPositions } = watch.live.setup;

  const STATES: Record<BtsState, { tone: Tone; text: string }> = {
    stopped: { tone: "off", text: "Stopped" },
    connecting: { tone: "busy", text: "Connecting to the BSC" },
    configuring: { tone: "busy", text: "Waiting for the BSC to start the cell" },
    inService: { tone: "good", text: radio ? "In service" : "On the virtual air" },
    waiting: { tone: "bad", text: "No BSC" },
  };

  const carrier = $derived(watch.bts.session?.equipment.carrier);
  const stoppedAt = $derived(watch.lab.time.stoppedAt);
</script>

<footer>
  {#if cellPositions.length > 1}
    <div class="joined" role="group" aria-label="Cell shown">
      {#each cellPositions as metres, index (index)}
        <button
          aria-pressed={watch.cell === index}
          title="Its mast is at {distance(metres)}"
          onclick={() => (watch.cell = index)}
        >
          Cell {index + 1}
        </button>
      {/each}
    </div>
  {/if}
  <Status {...STATES[watch.bts.machine.state]} />
  {#if carrier}
    <span>{BANDS[carrier.band].name}</span>
    <span><span class="muted">ARFCN</span> {carrier.arfcn}</span>
    <span><span class="muted">Downlink</span> {megahertz(carrier.downlinkHz)}</span>
    <span><span class="muted">BSIC</span> {watch.bts.session?.equipment.attributes.bsic ?? "–"}</span>
  {/if}
  <span class="held" role="status">
    {#if watch.lab.time.isPaused}
      <Status tone="busy" text={stoppedAt ? `Stopped at ${inspect(stoppedAt).title}` : "Paused"} />
    {/if}
  </span>
  <span><span class="muted">Frame</span> <span class="figure" data-frame>{frameNumber(watch.frame)}</span></span>
  <span><span class="muted">Air time</span> <span class="figure">{airSeconds(watch.frame, 1)} s</span></span>
  {#if radio?.kind !== "trx"}
    <a
      href={addressWith({ radio: radio ? "virtual" : "usb", view: undefined, lesson: undefined })}
      title="This starts the lab afresh"
    >
      {radio ? "Use the virtual air" : "Use a radio"}
    </a>
  {/if}
</footer>

<style>
  footer {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 2px 18px;
    min-height: 24px;
    margin-top: -4px;
    padding: 0 4px;
    font-size: 12px;
  }

  .held {
    margin-left: auto;
  }

  .figure {
    display: inline-block;
    min-width: 6.5ch;
  }
</style>
