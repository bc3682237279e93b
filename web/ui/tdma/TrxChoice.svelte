<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import Choice from "../Choice.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const isInUse = (number: number): boolean => !!watch.bts.session?.activeChannels.some(({ trx }) => trx === number);
  const options = $derived(
    range(watch.live.setup.carriers).map((trx) => [trx, `TRX ${trx}${isInUse(trx) ? " ●" : ""}`] as const),
  );
  const arfcn = $derived(watch.shownTrx?.carrier?.arfcn);
</script>

{#if options.length > 1}
  <div class="row" title="● marks a TRX that has a channel in use">
    <Choice label="TRX" {options} bind:value={watch.trxNumber} />
    {#if arfcn !== undefined}<span class="muted">ARFCN {arfcn}</span>{/if}
  </div>
{/if}

<style>
  div {
    flex: none;
    gap: 8px;
    margin-right: auto;
    white-space: nowrap;
  }
</style>
