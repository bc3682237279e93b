<script lang="ts">
  import { toHex } from "../../../gsm/bytes";
  import { BURST_BITS } from "../../../gsm/tdma/burst";
  import { frameNumber } from "../../../gsm/tdma/time";
  import type { Waveform } from "../../../worklets/interface/analyser";
  import { contentOf, framesOf, rslFor } from "../../trace/block-context";
  import { inspect } from "../../trace/inspect";
  import Plot from "../air/Plot.svelte";
  import { rangeOf, symbolsOf } from "../air/waveform";
  import { plural, signed } from "../format";
  import type { Watch } from "../watch.svelte";
  import Bits from "./Bits.svelte";
  import type { Caught } from "./catcher.svelte";
  import Octets from "./Octets.svelte";
  import { countWrong, stagesOf } from "./stages";
  import Step from "./Step.svelte";

  const { caught, watch }: { caught: Caught; watch: Watch } = $props();

  const CODED_COLUMNS = 228;
  const TIME = [0, 156] as const;

  const { event, journey, flipped } = $derived(caught);
  const { uplink, bytes, logical } = $derived(event.block);
  const stages = $derived(stagesOf(journey));
  const content = $derived(contentOf(event));
  const contentAt = $derived(toHex(bytes, " ").indexOf(toHex(content, " ")) / 3);
  // An uplink message's RSL may be yet to come.
  const rsl = $derived(uplink ? rslFor(watch.lab.trace, event) : rslFor(watch.live.trace, event));
  const frames = $derived(framesOf(event.block).map(frameNumber));
  const wrong = $derived(countWrong(stages.soft));
  const hasLapdm = $derived(logical === "sdcch" || logical === "sacch");
  const shown = $derived(inspect(event));
  let pointed = $state<number>();
</script>

{#snippet onAbis(text: string)}
  {@const message = rsl && inspect(rsl.event)}
  <Step
    title="RSL message"
    spec="TS 48.058"
    text={message
      ? `${message.title}: ${text}`
      : uplink
        ? "The BTS has not passed this on: it waits for more segments, or has had it before."
        : "The BTS made this block itself."}
  >
    {#if rsl && message?.message}<Octets
        bytes={message.message.bytes}
        from={rsl.at}
        to={rsl.at + content.length}
      />{/if}
  </Step>
{/snippet}

{#snippet waves(
  waveforms: readonly Waveform[],
  of: keyof Waveform,
  note: (burst: number) => string,
  yRange?: [number, number],
)}
  <div class="waves">
    {#each waveforms as waveform, burst (burst)}
      <Plot
        title={String(burst + 1)}
        note={note(burst)}
        x={symbolsOf(waveform)}
        series={[{ values: waveform[of] }]}
        xRange={TIME}
        yRange={yRange ?? rangeOf(waveform[of], 5)}
      />
    {/each}
  </div>
{/snippet}

<h3>Down, in the {uplink ? "phone" : "BTS"}</h3>
<ol>
  {#if !uplink}{@render onAbis("the BSC hands the marked octets to the BTS.")}{/if}
  <Step
    title={hasLapdm ? "LAPDm frame" : "Block"}
    spec={hasLapdm ? "TS 44.006" : "TS 44.018"}
    text={hasLapdm
      ? `${shown.title}: address, control and length go before the marked octets, and padding fills the 23 octets.`
      : "A common channel has no link layer: the message is padded to 23 octets."}
  >
    <Octets {bytes} from={contentAt} to={contentAt + content.length} />
  </Step>
  <Step
    title="Parity"
    spec="TS 45.003 §4.1.2"
    text="184 bits, drawn with 1 up and 0 down, get 40 bits of Fire code to show whether they arrive whole, and 4 tail bits."
  >
    <Bits label="Data, parity and tail" bits={stages.plain} columns={CODED_COLUMNS} />
  </Step>
  <Step
    title="Convolutional code"
    spec="TS 45.003 §4.1.3"
    text="Each bit becomes two, which also depend on the four before it. Point at one of the 456 to see it in every stage."
  >
    <Bits label="Coded bits" bits={stages.coded} columns={CODED_COLUMNS} bind:pointed />
  </Step>
  <Step
    title="Interleaving"
    spec="TS 45.003 §4.1.4"
    text="Neighbours go to different bursts, here a row each, so that one fade cannot take them all. The training sequence is in the middle."
  >
    <Bits label="Interleaved bursts" bits={stages.clear} columns={BURST_BITS} bind:pointed />
  </Step>
  <Step
    title="Cipher stream"
    spec="TS 43.020 annex C"
    text={journey.algorithm
      ? `${journey.algorithm} makes 114 bits for each burst from the key and the frame number.`
      : "None: this block went in clear."}
  >
    {#if journey.algorithm}<Bits label="Cipher stream" bits={stages.keystream} columns={BURST_BITS} bind:pointed />{/if}
  </Step>
  <Step
    title="Bursts"
    spec="TS 45.002 §5.2.3"
    text="{journey.algorithm
      ? 'Where the cipher stream has a 1, the bit is turned over. '
      : ''}They go in frames {frames.join(', ')}."
  >
    {#if journey.algorithm}<Bits
        label="Ciphered bursts"
        bits={stages.ciphered}
        columns={BURST_BITS}
        bind:pointed
      />{/if}
  </Step>
  <Step
    title="Waveform"
    spec="TS 45.004"
    text="GMSK turns the carrier's phase a quarter turn per bit: forwards if the bit repeats the one before, and back if not."
  >
    {@render waves(journey.sent, "phase", () => "phase in quarter turns")}
  </Step>
</ol>
<h3>Up, in the {uplink ? "BTS" : "phone"}</h3>
<ol>
  <Step
    title="Received"
    spec="TS 45.005 annex C"
    text={journey.place === "sent"
      ? "The phone did not listen to this block, so these are the samples as they left the mast, in dBFS."
      : "The power that arrived, in dBm, after distance, echoes and noise."}
  >
    {@const top = 10 * Math.ceil(Math.max(...journey.received.map(({ level }) => level)) / 10) + 10}
    {@render waves(
      journey.received,
      "power",
      (burst) => `C/I ${signed(journey.received[burst].reading?.carrierToInterference ?? -Infinity)} dB`,
      [top - 40, top],
    )}
  </Step>
  <Step
    title="Equaliser"
    text="It learns the echoes from the training sequence and finds the likeliest bits; longer is surer. {wrong > 0
      ? `The channel flipped ${plural(wrong, 'bit')}, marked ×.`
      : 'All came through.'}"
  >
    <Bits label="Soft bits" bits={stages.soft} columns={BURST_BITS} bind:pointed />
  </Step>
  <Step
    title="Deinterleaving"
    text="{journey.algorithm ? 'Deciphered and put' : 'Put'} back in order{flipped > 0
      ? `, the errors lie apart: ${flipped} among the 456`
      : ''}."
  >
    <Bits label="Deinterleaved bits" bits={stages.softCoded} columns={CODED_COLUMNS} bind:pointed />
  </Step>
  <Step
    title="Decoder"
    spec="Viterbi's algorithm"
    text={!journey.parityHolds
      ? `It finds the code word nearest to what came, but that was not the one sent: ${plural(countWrong(stages.decoded), "bit")} stayed wrong.`
      : flipped > 0
        ? `It finds the code word nearest to what came, and so mends ${plural(flipped, "bit")}, marked ✓.`
        : "There was nothing to mend. Make the conditions worse, and send another."}
  >
    {#if flipped > 0 && journey.parityHolds}<Bits
        label="Mended bits"
        bits={stages.mended}
        columns={CODED_COLUMNS}
        bind:pointed
      />{/if}
    <Bits label="Decoded bits" bits={stages.decoded} columns={CODED_COLUMNS} />
  </Step>
  <Step
    title="Parity check"
    text={journey.parityHolds
      ? "The Fire code holds, so the block is good."
      : `The Fire code fails, so the block is thrown away.${logical === "sdcch" ? " LAPDm will send it again." : ""}`}
  >
    <Octets bytes={journey.bytes} from={contentAt} to={contentAt + content.length} />
  </Step>
  {#if uplink}{@render onAbis("the BTS passes the marked octets to the BSC.")}{/if}
</ol>

<style>
  h3 {
    position: sticky;
    top: 0;
    z-index: 1;
    padding: 3px 12px;
    border-bottom: 1px solid var(--line);
    background: var(--raised);
    font-size: 12px;
  }

  ol {
    margin: 0;
    padding: 0;
  }

  .waves {
    display: grid;
    grid-template: 104px / repeat(4, minmax(0, 1fr));
    margin-left: -10px;
  }
</style>
