<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { FRAME_MS, TIMESLOTS } from "../../../gsm/tdma/time";
  import { FADING_PROFILES } from "../../../worklets/interface/air";
  import { plural } from "../format";
  import Status, { type Tone } from "../Status.svelte";
  import type { ViewName } from "../views";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();

  interface Link {
    readonly name: string;
    /** What passes between it and the next. */
    readonly carries?: string;
    readonly view: ViewName;
    readonly tone: Tone;
    readonly text: string;
    readonly detail: string;
  }

  const COUNTED_FRAMES = 102;

  function burstsPerSecond(uplink: boolean): number {
    const slots = range(COUNTED_FRAMES * TIMESLOTS).map((slot) => ({
      frame: watch.frame - Math.floor(slot / TIMESLOTS),
      tn: slot % TIMESLOTS,
    }));
    const seen = range(watch.live.setup.carriers).flatMap((trx) =>
      slots.filter((slot) => watch.sawBurst(slot, uplink, trx)),
    );
    return Math.round((1000 * seen.length) / (COUNTED_FRAMES * FRAME_MS));
  }

  const links = $derived.by((): Link[] => {
    const { lab, bts } = watch;
    const { session } = bts;
    const { radio } = lab.setup;
    const phones = lab.roster.present.map((index) => lab.phones[index].status);
    const registered = phones.filter(({ service }) => service === "Registered").length;
    const isSending = radio ? !!(watch.usb ?? watch.trx)?.status?.transmitting : !!session?.equipment.carrier;
    const channels = session?.activeChannels.length ?? 0;
    const objects = session?.equipment.objects ?? [];
    const enabled = objects.filter(({ status }) => status.operational === "enabled").length;
    const state = (
      isUp: boolean | undefined,
      up: string,
      down: string,
      downTone: "off" | "busy" | "bad" = "off",
    ): Pick<Link, "tone" | "text"> => (isUp ? { tone: "good", text: up } : { tone: downTone, text: down });
    return [
      {
        name: "Phones",
        carries: "radio",
        view: "phones",
        ...(radio
          ? state(channels > 0, "Connected", "None active")
          : state(registered > 0, `${registered} of ${phones.length} served`, "None served", "busy")),
        detail: radio ? "Real handsets" : `${phones.filter(({ call }) => call).length} in a call`,
      },
      {
        name: "Air",
        carries: "IQ",
        view: "air",
        ...state(isSending, "Carrier on", "Silent"),
        detail: radio ? "Real" : FADING_PROFILES[lab.conditions.profile],
      },
      {
        name: "PHY",
        carries: "blocks",
        view: "tdma",
        ...state(bts.machine.state === "inService", "Running", "Stopped"),
        detail: `${burstsPerSecond(false)} ↓ ${burstsPerSecond(true)} ↑ bursts/s`,
      },
      {
        name: "LAPDm",
        carries: "layer 3",
        view: "follow",
        ...state(channels > 0, plural(channels, "channel"), "Idle"),
        detail: "A link per phone",
      },
      {
        name: "RSL",
        carries: "A-bis",
        view: "trace",
        ...state(session?.rsl?.isIdentified, "Up", "Down", "bad"),
        detail: `OML is ${session?.oml.isIdentified ? "up" : "down"}`,
      },
      {
        name: "BSC",
        view: "trace",
        ...state(session?.oml.isIdentified, lab.network ? "Built in" : "Connected", "Not reached", "bad"),
        detail: `${enabled} objects enabled`,
      },
    ];
  });
</script>

<section aria-label="The way of a message">
  <p>
    <b>A GSM base station is running in this tab.</b>
    {#if watch.live.setup.radio}
      {#if watch.usb && !watch.usb.status?.started}Put it on the air with the steps beside it.{/if}
    {:else}
      Send a text from Phone 1, press Call, or
      <button class="link" onclick={() => watch.show("lessons")}>take a lesson</button>.
    {/if}
  </p>
  <ol>
    {#each links as { name, carries, view, tone, text, detail } (name)}
      <li>
        <button aria-label="{name}: {text}" onclick={() => watch.show(view)}>
          <b>{name}</b>
          <Status {tone} {text} />
          <span class="muted clipped">{detail}</span>
        </button>
        {#if carries}<span class="wire muted">{carries}</span>{/if}
      </li>
    {/each}
  </ol>
</section>

<style>
  p {
    padding: 0 4px 6px;
  }

  .link {
    height: auto;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
    text-decoration: underline;
  }

  ol {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr)) minmax(0, 0.78fr);
    gap: 6px 0;
    margin: 0;
    padding: 0;
  }

  li {
    display: flex;
    align-items: center;
  }

  li button {
    display: grid;
    flex: 1;
    min-width: 0;
    height: auto;
    padding: 6px 2px 6px 8px;
    border-radius: 8px;
    font-size: 12px;
    text-align: left;
  }

  li button .muted {
    font-size: 10.5px;
  }

  li b {
    font-size: 13px;
  }

  .wire {
    width: 42px;
    margin-bottom: 14px;
    border-bottom: 1.5px solid;
    font-size: 10px;
    text-align: center;
  }

  @media (width < 1000px), (1200px <= width < 1340px) {
    ol {
      grid-template-columns: repeat(3, minmax(0, 1fr));
    }
  }
</style>
