<script lang="ts">
  import { onTrx } from "../../../gsm/channel";
  import { formatUnitId } from "../../../gsm/ipa";
  import { range } from "../../../gsm/numbers";
  import { objectName } from "../../../gsm/oml/objects";
  import type { Connection } from "../../bts/connection";
  import type { ObjectStatus } from "../../bts/managed-object";
  import Panel from "../Panel.svelte";
  import Status, { type Tone } from "../Status.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();

  interface Shown {
    tone: Tone;
    text: string;
  }

  function linkStatus(connection: Connection | undefined): Shown {
    if (!connection) return { tone: "off", text: "Down" };
    return connection.isIdentified ? { tone: "good", text: "Up" } : { tone: "busy", text: "Connecting" };
  }

  function objectStatus({ operational, availability, administrative }: ObjectStatus): Shown {
    if (operational === "enabled") return { tone: "good", text: "Enabled" };
    if (administrative === "locked") return { tone: "off", text: "Locked" };
    return { tone: "busy", text: availability === "offLine" ? "Off line" : "Dependency" };
  }

  const objects = $derived(
    watch.bts.session?.equipment.objects.map(({ id, status }) => ({ id, ...objectStatus(status) })) ?? [],
  );
  const channels = $derived(objects.filter(({ id }) => id.class === "channel"));
</script>

<Panel title="A-bis">
  <div class="body">
    <dl>
      <dt>BSC</dt>
      <dd class="clipped">{watch.lab.network ? "Built in" : watch.bts.context.abis.peer}</dd>
      <dt>Unit id</dt>
      <dd>{formatUnitId(watch.bts.context.unitId)}</dd>
      <dt>OML link</dt>
      <dd><Status {...linkStatus(watch.bts.session?.oml)} /></dd>
      {#each range(watch.live.setup.carriers) as trx (trx)}
        <dt>{onTrx("RSL link", trx)}</dt>
        <dd><Status {...linkStatus(watch.bts.session?.links[trx].connection)} /></dd>
      {/each}
    </dl>
    <h3>Managed objects</h3>
    {#if objects.length === 0}
      <p class="muted">They start afresh with each connection.</p>
    {/if}
    <dl>
      {#each objects.filter(({ id }) => id.class !== "channel") as { id, tone, text } (id)}
        <dt class="clipped">{objectName(id)}</dt>
        <dd><Status {tone} {text} /></dd>
      {/each}
      {#if channels.length > 0}
        <dt>Channels enabled</dt>
        <dd class="muted">{channels.filter(({ tone }) => tone === "good").length} of {channels.length}</dd>
      {/if}
    </dl>
    <ul>
      {#each channels as { id, tone, text } (id)}
        <li title={text} aria-label="{onTrx(`Channel ${id.tn}`, id.trx)}: {text}">
          <Status {tone} text={String(id.tn)} />
        </li>
      {/each}
    </ul>
  </div>
</Panel>

<style>
  .body {
    padding: 8px 12px;
    font-size: 12px;
    overflow: auto;
  }

  dl {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 6px 8px;
  }

  dd {
    text-align: right;
  }

  h3 {
    margin: 10px 0 6px;
    padding-top: 8px;
    border-top: 1px solid var(--line);
    color: var(--muted);
    font-size: 12px;
    font-weight: 600;
  }

  ul {
    /* A row per TRX. */
    display: grid;
    grid-template-columns: repeat(8, auto);
    justify-content: space-between;
    margin-top: 6px;
  }
</style>
