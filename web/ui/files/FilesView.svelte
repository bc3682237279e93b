<script lang="ts">
  import { SYMBOL_RATE } from "../../../gsm/tdma/time";
  import { IQ_FORMATS, type IqFormat } from "../../../worklets/interface/iq-file";
  import { TRACE_CAPACITY } from "../../trace/trace";
  import { messageOf, plural } from "../format";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import FileNotice from "./FileNotice.svelte";
  import { openFiles } from "./open";
  import { saveCapture, saveSamples } from "./save";

  const { watch }: { watch: Watch } = $props();

  let format = $state<IqFormat>("cf32");
  let typedRate = $state<number | null>(null);
  let progress = $state<number>();
  let openRefusal = $state<string>();
  let saveRefusal = $state<string>();

  async function open(files: readonly File[]): Promise<void> {
    if (files.length === 0 || progress !== undefined) return;
    openRefusal = undefined;
    progress = 0;
    try {
      const file = await openFiles(files, { format, sampleRate: typedRate ?? 4 * SYMBOL_RATE }, (done) => {
        if (progress !== undefined) progress = done;
      });
      watch.showFile(file);
      watch.traceMode = "List";
      watch.show(file.recording ? "air" : "trace");
    } catch (error) {
      openRefusal = `${files[0].name} could not be opened. ${messageOf(error)}`;
    } finally {
      progress = undefined;
    }
  }

  $effect(() => {
    const { dropped } = watch;
    watch.dropped = undefined;
    if (dropped) queueMicrotask(() => void open(dropped));
  });

  function onchange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    void open([...(currentTarget.files ?? [])]);
    // So that the same file can be chosen again, with another rate.
    currentTarget.value = "";
  }

  function save(uplink: boolean): void {
    saveRefusal = undefined;
    saveSamples(watch.live, watch.cell, uplink, watch.frame).catch(
      (error: unknown) => (saveRefusal = messageOf(error)),
    );
  }
</script>

<div class="panels">
  <Panel title="Open">
    {#snippet tools()}<FileNotice {watch} />{/snippet}
    <div class="body">
      <label class="target">
        <b>Drop a capture or a recording anywhere on the page, or choose one</b>
        <input type="file" multiple {onchange} />
        {#if progress !== undefined}<progress aria-label="Read so far" value={progress}></progress>{/if}
        <span class="muted">It is read here, and goes to no server. The lab runs on meanwhile.</span>
      </label>
      {#if openRefusal}<p class="refusal" role="alert">{openRefusal}</p>{/if}
      <h3>A capture</h3>
      <p>pcap or pcapng, with A-bis on TCP ports 3002 and 3003 or GSMTAP on UDP port 4729. It opens in Trace.</p>
      <h3>A recording</h3>
      <p>
        IQ of a cell's BCCH carrier: SigMF, WAV, or bare samples. Its bursts open in Air, and its messages in Trace.
      </p>
      <div class="row">
        Where a file does not say, take
        <select aria-label="Sample format" bind:value={format}>
          {#each IQ_FORMATS as name (name)}<option>{name}</option>{/each}
        </select>
        at
        <input aria-label="Sample rate" type="number" step="any" placeholder="1083333.33" bind:value={typedRate} />
        samples/s
      </div>
    </div>
  </Panel>
  <Panel title="Save">
    <div class="body">
      <h3>The trace, for Wireshark</h3>
      <p>
        The messages among the lab's last {plural(Math.min(TRACE_CAPACITY, watch.lab.trace.count), "event")}: A-bis as
        TCP, and the air as GSMTAP.
      </p>
      <p class="warning"><b>A capture holds the cipher keys and the subscribers' identities.</b> Share it with care.</p>
      <div class="row"><button onclick={() => saveCapture(watch.live)}>Save as pcapng</button></div>
      <h3>The samples, as SigMF</h3>
      {#if watch.live.setup.radio?.kind === "trx"}
        <p>osmo-trx keeps the samples to itself.</p>
      {:else}
        <p>
          The last two seconds at the mast, or as much as has passed with this view open: cf32 at four samples a symbol.
        </p>
        <div class="row">
          <button onclick={() => save(false)}>Save the downlink</button>
          <button onclick={() => save(true)}>Save the uplink</button>
        </div>
      {/if}
      {#if saveRefusal}<p class="refusal" role="alert">{saveRefusal}</p>{/if}
      <h3>Live, or for longer</h3>
      <p><code>webbts serve --gsmtap 127.0.0.1</code> feeds Wireshark as the lab runs.</p>
      <p><code>webbts run --record FILE --pcap FILE</code> writes both for as long as you like.</p>
    </div>
  </Panel>
</div>

<style>
  .panels {
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 520px), 1fr));
    align-content: start;
  }

  .body {
    display: grid;
    gap: 6px;
    padding: 14px 16px 18px;
  }

  h3 {
    font-size: 13px;
  }

  h3:not(:first-child) {
    margin-top: 14px;
  }

  .row {
    gap: 8px;
  }

  .target {
    display: grid;
    justify-items: center;
    gap: 12px;
    padding: 48px 16px;
    border: 1.5px dashed var(--muted);
    border-radius: 8px;
    background: var(--raised);
    text-align: center;
  }

  [type="file"] {
    font: inherit;
  }

  .warning {
    color: var(--busy);
  }
</style>
