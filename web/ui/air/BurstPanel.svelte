<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { frameUse, type LogicalChannel, MULTIFRAMES } from "../../../gsm/tdma/multiframe";
  import { colourCode } from "../../../gsm/tdma/sync";
  import { frameNumber, TIMESLOTS } from "../../../gsm/tdma/time";
  import type { BurstKind, BurstPicture, Place, Slot } from "../../../worklets/interface/analyser";
  import { signed } from "../format";
  import Panel from "../Panel.svelte";
  import { CHANNEL_LEGEND } from "../tdma/channel-legend";
  import { isOnBcchCarrier, multiframeAt } from "../tdma/timeslot";
  import type { Watch } from "../watch.svelte";
  import { Answer } from "./answer.svelte";
  import BurstPlots from "./BurstPlots.svelte";

  const { watch, place, frame }: { watch: Watch; place: Place; frame: number } = $props();

  const KINDS: Partial<Record<LogicalChannel, BurstKind>> = { fcch: "tone", sch: "sync", rach: "access" };

  const recording = $derived(watch.file?.recording);
  const isExact = $derived(!!recording || watch.lab.time.isPaused);
  const unit = $derived(place === "sent" ? "dBFS" : "dBm");

  /** Of a recording, only timeslot 0 is known. */
  function planOf({ frame, tn }: Slot, place: Place): { channel?: LogicalChannel; tsc: number } {
    const recording = watch.file?.recording;
    if (recording) {
      const channel = tn === 0 ? frameUse(MULTIFRAMES.ccch[0].downlink, frame).channel : undefined;
      return { channel, tsc: colourCode(recording.bsic) };
    }
    const { live, phone } = watch;
    const cell = place === "phone" ? (live.cellOf(phone) ?? watch.cell) : watch.cell;
    const trxs = live.cells[cell].session?.equipment.trxs;
    const trx =
      place === "phone" ? trxs?.at(live.trxOf(phone) ?? 0) : trxs?.find((trx) => isOnBcchCarrier(trx, { frame, tn }));
    const frames = multiframeAt(trx, tn)?.[place === "heard" ? "uplink" : "downlink"];
    return { channel: frames && frameUse(frames, frame).channel, tsc: trx?.runningTimeslot(tn)?.tsc ?? 0 };
  }

  const answer = new Answer<(Slot & { channel?: LogicalChannel; picture: BurstPicture }) | undefined>();
  $effect(() => {
    const [at, here] = [place, { frame, tn: watch.tn }];
    const exact = isExact ? here : undefined;
    answer.ask(async (analyser) => {
      const latest = at === "phone" ? await analyser.lastHeardByPhone(here.frame) : watch.lastBurst(at === "heard");
      const slot = exact ?? latest ?? here;
      const { channel, tsc } = planOf(slot, at);
      const picture = await analyser.burst(at, slot, (channel && KINDS[channel]) ?? "normal", tsc);
      return picture && { ...slot, channel, picture };
    });
  });

  function whyUnread(channel: LogicalChannel | undefined): string {
    if (channel === "fcch")
      return "A frequency correction burst is all zeros, which GMSK makes a pure tone. There is nothing to equalise.";
    if (place === "heard" && watch.live.setup.carriers > 1)
      return "No phone is sending here. This is the BCCH carrier: for a call on another, choose what the phone hears.";
    return place === "heard"
      ? "No phone is sending here, so this is noise. Make a call to see bursts."
      : "This has no training sequence. The carrier fills unused timeslots with dummy bursts, so that phones can measure it.";
  }
</script>

<Panel title={isExact ? "Burst" : "Latest burst"}>
  {#snippet tools()}
    {#if answer.value}
      {@const { frame, tn, channel, picture } = answer.value}
      <span class="facts" data-burst>
        <b>{channel && channel !== "idle" ? CHANNEL_LEGEND[channel].name : ""}</b>
        frame {frameNumber(frame)}, timeslot {tn}: {signed(picture.level)}
        {unit}{#if picture.reading?.found}, C/I {signed(picture.reading.carrierToInterference)} dB, {signed(
            picture.reading.delay,
            1,
          )} symbols late{/if}
      </span>
    {/if}
    {#if isExact}
      <label class="row">
        Timeslot
        <select bind:value={watch.tn}>
          {#each range(TIMESLOTS) as tn (tn)}<option value={tn}>{tn}</option>{/each}
        </select>
      </label>
    {/if}
  {/snippet}
  {#if answer.value}
    <BurstPlots picture={answer.value.picture} {unit} why={whyUnread(answer.value.channel)} />
  {:else}
    <p class="empty">
      {place === "phone"
        ? "The phone was not listening. To save its battery, it wakes only for its own blocks."
        : "No samples of this timeslot were kept."}
    </p>
  {/if}
</Panel>

<style>
  .facts {
    flex: 1;
    font-size: 12px;
  }
</style>
