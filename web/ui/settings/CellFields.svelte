<script lang="ts">
  import { type Band, BANDS, CARRIERS, findCarrier } from "../../../gsm/bands";
  import { MOST_CARRIERS } from "../../../gsm/carriers";
  import { formatUnitId } from "../../../gsm/ipa";
  import { range } from "../../../gsm/numbers";
  import { arfcnRange } from "../../config/lab-file";
  import { MAST_SPACING_METRES } from "../../road";
  import { MOST_CELLS } from "../../settings";
  import { megahertz } from "../format";
  import Field from "./Field.svelte";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const { cell } = $derived(form.draft);
  const { bridge } = $derived(form.page);
  const carrier = $derived(findCarrier(cell.arfcn, cell.band));
  const frequency = $derived(
    carrier?.band === cell.band ? `${megahertz(carrier.downlinkHz)} downlink` : arfcnRange(cell.band),
  );

  function chooseBand(band: Band): void {
    const carriers = CARRIERS.filter((candidate) => candidate.band === band);
    cell.band = band;
    if (!carriers.some(({ arfcn }) => arfcn === cell.arfcn)) cell.arfcn = carriers[carriers.length >> 1].arfcn;
  }
</script>

<Fields title="Cell" note={bridge.bsc && "The BSC sets the carrier and identities"}>
  <Field label="Band" hint={arfcnRange(cell.band)}>
    {#snippet children(control)}
      <select {...control} bind:value={() => cell.band, chooseBand}>
        {#each Object.entries(BANDS) as [band, { name }] (band)}<option value={band}>{name}</option>{/each}
      </select>
    {/snippet}
  </Field>
  <Field
    label="ARFCN"
    hint={bridge.trx ? "--licensed-arfcn overrides it" : frequency}
    problem={form.problemAt("cell.arfcn")}
  >
    {#snippet children(control)}<input {...control} type="number" bind:value={cell.arfcn} />{/snippet}
  </Field>
  <Field label="BSIC" hint="NCC {cell.bsic >> 3}, BCC {cell.bsic & 7}" problem={form.problemAt("cell.bsic")}>
    {#snippet children(control)}<input {...control} type="number" bind:value={cell.bsic} />{/snippet}
  </Field>
  <Field label="LAC" hint="Location area code" problem={form.problemAt("cell.lac")}>
    {#snippet children(control)}<input {...control} type="number" bind:value={cell.lac} />{/snippet}
  </Field>
  <Field label="Cell identity" hint="Within the location area" problem={form.problemAt("cell.identity")}>
    {#snippet children(control)}<input {...control} type="number" bind:value={cell.identity} />{/snippet}
  </Field>
  <Field
    label="Unit id"
    hint={bridge.unitId ? "Set by --unit-id" : "Its name to the BSC"}
    problem={form.problemAt("cell.unitId")}
  >
    {#snippet children(control)}
      {#if bridge.unitId}
        <input {...control} disabled value={formatUnitId(bridge.unitId)} />
      {:else}
        <input {...control} bind:value={cell.unitId} />
      {/if}
    {/snippet}
  </Field>
  <Field label="Cells" hint={bridge.cells ? "Set by --cells" : `${MAST_SPACING_METRES / 1000} km apart, for handover`}>
    {#snippet children(control)}
      <select
        {...control}
        disabled={!!bridge.cells}
        bind:value={() => bridge.cells ?? cell.count, (count: number) => (cell.count = count)}
      >
        {#each range(MOST_CELLS) as index (index)}<option value={index + 1}>{index + 1}</option>{/each}
      </select>
    {/snippet}
  </Field>
  <Field
    label="Carriers"
    hint={bridge.carriers ? `Set by ${bridge.trx ? "--trx" : "--carriers"}` : "TRXs, 400 kHz apart"}
  >
    {#snippet children(control)}
      <select
        {...control}
        disabled={!!bridge.carriers}
        bind:value={() => bridge.carriers ?? cell.carriers, (count: number) => (cell.carriers = count)}
      >
        {#each range(MOST_CARRIERS) as index (index)}<option value={index + 1}>{index + 1}</option>{/each}
      </select>
    {/snippet}
  </Field>
  <Field
    label="Hopping"
    hint={bridge.hopping ? "Set by --hopping" : "Of calls, over the carriers"}
    problem={form.problemAt("cell.hopping")}
  >
    {#snippet children(control)}
      <select
        {...control}
        disabled={bridge.hopping}
        bind:value={() => bridge.hopping ?? cell.hopping, (hops: boolean) => (cell.hopping = hops)}
      >
        <option value={false}>Off</option>
        <option value={true}>Baseband</option>
      </select>
    {/snippet}
  </Field>
</Fields>
