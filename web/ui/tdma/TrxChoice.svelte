<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import Choice from "../Choice.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const options = $derived(range(watch.live.setup.carriers).map((trx) => [trx, `TRX ${trx}`] as const));
  const arfcn = $derived(watch.bts.session?.equipment.trxs[watch.trxNumber].carrier?.arfcn);
</script>

{#if options.length > 1}
  <div class="row">
    <Choice label="TRX" {options} bind:value={watch.trxNumber} />
    {#if arfcn !== undefined}<span class="muted">ARFCN {arfcn}</span>{/if}
  </div>
{/if}

<style>
  div {
    flex: none;
    margin-right: auto;
    white-space: nowrap;
  }
</style>
