<script lang="ts">
  import { BANDS } from "../../gsm/bands";
  import { frameNumber } from "../../gsm/tdma/time";
  import type { BtsState } from "../bts/bts";
  import { airSeconds, distance, megahertz } from "./format";
  import { addressFor } from "./radio/address";
  import Status, { type Tone } from "./Status.svelte";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();

  // svelte-ignore state_referenced_locally (a lab keeps its radio)
  const isVirtual = !watch.lab.setup.radio;

  const STATES: Record<BtsState, { tone: Tone; text: string }> = {
    stopped: { tone: "off", text: "Stopped" },
    connecting: { tone: "busy", text: "Connecting to the BSC" },
    configuring: { tone: "busy", text: "Waiting for the BSC to start the cell" },
    inService: { tone: "good", text: isVirtual ? "On the virtual air" : "In service" },
    waiting: { tone: "bad", text: "No BSC" },
  };

  const carrier = $derived(watch.bts.session?.equipment.carrier);
  const frame = $derived(watch.lab.clock.frame);
</script>

<header>
  <h1><img src="icon.svg" alt="" width="20" height="20" />webbts</h1>
  {#if watch.lab.cells.length > 1}
    <div role="group" aria-label="Cell shown">
      {#each watch.lab.setup.cellPositions as metres, index (index)}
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
  <dl>
    {#if carrier}
      <div>
        <dt>Band</dt>
        <dd>{BANDS[carrier.band].name}</dd>
      </div>
      <div>
        <dt>ARFCN</dt>
        <dd>{carrier.arfcn}</dd>
      </div>
      <div>
        <dt>Downlink</dt>
        <dd>{megahertz(carrier.downlinkHz)}</dd>
      </div>
      <div>
        <dt>BSIC</dt>
        <dd>{watch.bts.session?.equipment.attributes.bsic ?? "–"}</dd>
      </div>
    {/if}
  </dl>
  <dl class="time">
    <div>
      <dt>Frame</dt>
      <dd>{frameNumber(frame)}</dd>
    </div>
    <div>
      <dt>Air time</dt>
      <dd>{airSeconds(frame, 1)} s</dd>
    </div>
  </dl>
  {#if watch.lab.setup.radio?.kind !== "trx"}
    <a href={addressFor(isVirtual)} title="This starts the lab afresh">
      {isVirtual ? "Use a radio" : "Use the virtual air"}
    </a>
  {/if}
</header>

<style>
  header,
  dl,
  div,
  h1 {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  header,
  dl {
    flex-wrap: wrap;
    gap: 2px 20px;
  }

  header {
    padding: 2px 4px;
  }

  h1 {
    font-size: 18px;
    letter-spacing: -0.02em;
  }

  a {
    color: var(--accent);
  }

  dt {
    color: var(--muted);
  }

  .time {
    margin-left: auto;
  }

  .time dd {
    min-width: 6.5ch;
  }
</style>
