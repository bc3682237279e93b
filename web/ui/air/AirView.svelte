<script lang="ts">
  import { frameNumber } from "../../../gsm/tdma/time";
  import { SWEEP_FRAMES } from "../../../worklets/interface/analyser";
  import FileNotice from "../files/FileNotice.svelte";
  import { signed } from "../format";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import BurstPanel from "./BurstPanel.svelte";
  import Conditions from "./Conditions.svelte";
  import LinkPanel from "./LinkPanel.svelte";
  import Probe from "./Probe.svelte";
  import SpectrumPanel from "./SpectrumPanel.svelte";

  const { watch }: { watch: Watch } = $props();

  const recording = $derived(watch.file?.recording);
  const blocks = $derived(recording?.blocks ?? []);
  let chosenFrame = $derived(
    (blocks.find(({ frame }) => frame >= blocks[0].frame + SWEEP_FRAMES) ?? blocks.at(-1))?.frame ?? 0,
  );
  const frame = $derived(recording ? chosenFrame : watch.frame);
  const place = $derived(recording ? "sent" : watch.place);
  const radio = $derived(watch.live.setup.radio);
</script>

{#if radio?.kind === "trx" && !recording}
  <Panel title="Air"><p class="empty">osmo-trx keeps the samples to itself, and hands over only bits.</p></Panel>
{:else}
  <div class="panels view">
    <div class="panels side">
      {#if recording}
        <Panel title="Recording">
          <div class="recording">
            <FileNotice {watch} />
            <p>BSIC {recording.bsic}, {signed(recording.frequencyOffset)} Hz from the centre.</p>
            <label>
              Frame {frameNumber(frame)}
              <input
                type="range"
                min={blocks[0].frame}
                max={blocks[blocks.length - 1].frame + 3}
                bind:value={chosenFrame}
              />
            </label>
          </div>
        </Panel>
      {:else}
        <Probe {watch} />
        {#if !radio}<Conditions {watch} />{/if}
      {/if}
    </div>
    <div class="panels pictures" class:recorded={recording}>
      {#key recording}
        <SpectrumPanel {place} {frame} />
        <BurstPanel {watch} {place} {frame} />
      {/key}
      {#if !recording}{#key watch.phone}<LinkPanel {watch} />{/key}{/if}
    </div>
  </div>
{/if}

<style>
  .side {
    grid-template-columns: 240px minmax(0, 1fr);
  }

  .pictures {
    grid-template-rows: 200px 520px;
    grid-auto-rows: 160px;
  }

  .recording,
  label {
    display: grid;
    gap: 8px;
  }

  .recording {
    padding: 10px 12px;
  }

  @media (width >= 1200px) and (height >= 640px) {
    .view {
      grid-template: minmax(0, 1fr) / 240px minmax(0, 1fr);
    }

    .side {
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    }

    .pictures {
      grid-template-rows: minmax(0, 9fr) minmax(0, 17fr) minmax(0, 7fr);
    }

    .recorded {
      grid-template-rows: minmax(0, 2fr) minmax(0, 3fr);
    }
  }
</style>
