<script lang="ts">
  import { channelName, onTrx } from "../../../gsm/channel";
  import { formatTmsi } from "../../../gsm/layer3/identities";
  import type { Service } from "../../phone/phone";
  import PhoneAudio from "../audio/PhoneAudio.svelte";
  import { dBm, distance } from "../format";
  import PhoneDrive from "./PhoneDrive.svelte";
  import PhoneInbox from "./PhoneInbox.svelte";
  import PhoneKeys from "./PhoneKeys.svelte";
  import Status, { type Tone } from "../Status.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch, index, full }: { watch: Watch; index: number; full: boolean } = $props();

  const TONES: Record<Service, Tone> = {
    Off: "off",
    "Switching off": "busy",
    Searching: "busy",
    "Reading the cell": "busy",
    Registering: "busy",
    Registered: "good",
    Rejected: "bad",
  };

  const status = $derived(watch.lab.phones[index].status);
  const radio = $derived(
    status.channel
      ? [onTrx(channelName(status.channel), watch.lab.trxOf(index)), status.codec, status.cipher ?? "in clear"]
          .filter(Boolean)
          .join(", ")
      : status.radioState,
  );
  const heard = $derived([
    ...(status.carrier && status.level !== undefined ? [{ arfcn: status.carrier.arfcn, level: status.level }] : []),
    ...status.neighbours,
  ]);
</script>

<article aria-label="Phone {index + 1}">
  <header>
    <h3>Phone {index + 1} <span class="muted">{status.msisdn}</span></h3>
    <Status tone={TONES[status.service]} text={status.service} />
  </header>
  {#if status.rejection}
    <p>{status.rejection}</p>
  {/if}
  <dl>
    {#if status.networkName}
      <dt>Network</dt>
      <dd class="clipped"><bdi>{status.networkName}</bdi></dd>
    {/if}
    <dt>Identity</dt>
    <dd class="clipped">
      <code title="IMSI">{status.imsi}</code>
      <code class="muted" title="TMSI">{status.tmsi === undefined ? "" : formatTmsi(status.tmsi)}</code>
    </dd>
    <dt>Radio</dt>
    <dd class="clipped">{radio}</dd>
    <dt>Hears</dt>
    <dd class="clipped">
      {#each heard as { arfcn, level }, place (place)}
        <span class:muted={place > 0}>{place > 0 ? ", " : "ARFCN "}{arfcn} at {dBm(level)}</span>
      {:else}nothing{/each}
    </dd>
    <dt>Place</dt>
    <dd>
      {distance(watch.lab.road.positionOf(index))}{status.timingAdvance === undefined
        ? ""
        : `, timing advance ${status.timingAdvance}`}
    </dd>
    {#if status.speech}
      <dt title="Frames heard in the last call, each checked against what the other phone sent">Speech</dt>
      <dd class="clipped">
        {status.speech.intact} intact, {status.speech.damaged} damaged, {status.speech.missed} missed
      </dd>
    {/if}
  </dl>
  <PhoneKeys lab={watch.lab} {index} {status} />
  {#if status.call}<PhoneAudio lab={watch.lab} {index} />{/if}
  {#if full}<PhoneDrive lab={watch.live} {index} isOff={status.service === "Off"} />{/if}
  <PhoneInbox items={status.inbox} />
</article>

<style>
  article {
    display: flex;
    flex-direction: column;
    gap: 6px;
    padding: 7px 10px 9px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--raised);
    font-size: 12px;
  }

  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    font-size: 13px;
  }

  h3 {
    font-size: inherit;
  }

  h3 span {
    margin-left: 2px;
    font-weight: 400;
  }

  p {
    color: var(--bad);
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 1px 10px;
  }

  dt {
    color: var(--muted);
  }
</style>
