<script lang="ts">
  import { megahertz } from "../format";
  import Panel from "../Panel.svelte";
  import type { TrxControls } from "./trx-controls.svelte";

  const { trx }: { trx: TrxControls } = $props();
  const { peer, licensed } = $derived(trx.choice);
</script>

<Panel title="osmo-trx">
  <dl>
    <dt>Address</dt>
    <dd>{peer}</dd>
    <dt>Licensed</dt>
    <dd>ARFCN {licensed.arfcn}, {megahertz(licensed.downlinkHz)}</dd>
    <dt>Timeslots received</dt>
    <dd>{trx.status?.slots.received ?? 0}</dd>
    <dt>Timeslots lost</dt>
    <dd>{trx.status?.slots.lost ?? 0}</dd>
  </dl>
  {#if trx.status && !trx.status.started && trx.status.problems.length === 0}
    <p><button onclick={() => trx.resume()}>Go on air</button></p>
  {/if}
</Panel>

<style>
  dl {
    display: grid;
    grid-template-columns: 1fr auto;
  }

  dl,
  p {
    padding: 5px 12px;
  }

  dd {
    text-align: right;
  }
</style>
