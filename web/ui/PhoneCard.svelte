<script lang="ts">
  import { channelName } from "../../gsm/channel";
  import { formatTmsi } from "../../gsm/layer3/identities";
  import type { PhoneStatus, Service } from "../phone/phone";
  import { dBm, distance } from "./format";
  import Status, { type Tone } from "./Status.svelte";

  const { number, metres, status }: { number: number; metres: number; status: PhoneStatus } = $props();

  const TONES: Record<Service, Tone> = {
    Off: "off",
    Searching: "busy",
    "Reading the cell": "busy",
    Registering: "busy",
    Registered: "good",
    Rejected: "bad",
  };

  const radio = $derived(
    status.channel ? `${channelName(status.channel)}, ${status.cipher ?? "in clear"}` : status.radioState,
  );
</script>

<article aria-label="Phone {number}">
  <header>
    <h3>Phone {number} <span class="muted">{status.msisdn}</span></h3>
    <Status tone={TONES[status.service]} text={status.service} />
  </header>
  {#if status.rejection}
    <p>{status.rejection}</p>
  {/if}
  <dl>
    <dt>IMSI</dt>
    <dd><code>{status.imsi}</code></dd>
    <dt>TMSI</dt>
    <dd><code>{status.tmsi === undefined ? "–" : formatTmsi(status.tmsi)}</code></dd>
    <dt>Radio</dt>
    <dd class="clipped">{radio}</dd>
    <dt>Signal</dt>
    <dd>{status.level === undefined ? "–" : dBm(status.level)} at {distance(metres)}</dd>
    <dt title="Timing advance">Advance</dt>
    <dd>{status.timingAdvance === undefined ? "–" : `${status.timingAdvance} × 3.7 µs`}</dd>
  </dl>
</article>

<style>
  article {
    padding: 7px 10px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--raised);
  }

  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    margin-bottom: 5px;
  }

  h3 {
    font-size: 13px;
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
    gap: 2px 10px;
    font-size: 12px;
  }

  dt {
    color: var(--muted);
  }
</style>
