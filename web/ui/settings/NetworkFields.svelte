<script lang="ts">
  import { CIPHERS } from "../../network/plan";
  import Field from "./Field.svelte";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const CIPHER_HINTS = { "A5/3": "A5/1 if a phone lacks it", "A5/1": "Every phone has it", "A5/0": "No ciphering" };
  const { network } = $derived(form.draft);
</script>

<Fields title="Network" note={form.page.bridge.bsc && "Not used with a real BSC"}>
  <Field label="Name" hint="Told to registered phones" problem={form.problemAt("network.name")}>
    {#snippet children(control)}<input {...control} placeholder="None" bind:value={network.name} />{/snippet}
  </Field>
  <Field label="MCC" hint="Country; 001 is for tests" problem={form.problemAt("network.mcc")}>
    {#snippet children(control)}<input {...control} inputmode="numeric" bind:value={network.mcc} />{/snippet}
  </Field>
  <Field label="MNC" hint="Network in that country" problem={form.problemAt("network.mnc")}>
    {#snippet children(control)}<input {...control} inputmode="numeric" bind:value={network.mnc} />{/snippet}
  </Field>
  <Field label="Cipher" hint={CIPHER_HINTS[network.cipher]}>
    {#snippet children(control)}
      <select {...control} bind:value={network.cipher}>
        {#each CIPHERS as cipher (cipher)}<option>{cipher}</option>{/each}
      </select>
    {/snippet}
  </Field>
  <Field label="Periodic update" hint="Minutes; 0 for never" problem={form.problemAt("network.updateMinutes")}>
    {#snippet children(control)}<input
        {...control}
        type="number"
        step="6"
        min="0"
        bind:value={network.updateMinutes}
      />{/snippet}
  </Field>
  <Field label="DTX" hint="Phones send nothing in pauses" --control="16px">
    {#snippet children(control)}<input {...control} type="checkbox" bind:checked={network.dtx} />{/snippet}
  </Field>
  <Field label="Synchronised" hint="Handover without PHYSICAL INFORMATION" --control="16px">
    {#snippet children(control)}
      <input {...control} type="checkbox" bind:checked={network.synchronisedHandover} />
    {/snippet}
  </Field>
</Fields>
