<script lang="ts">
  import { FADING_PROFILES } from "../../../worklets/interface/air";
  import Field from "./Field.svelte";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const { air } = $derived(form.draft);
</script>

<Fields title="Virtual air" note="As the lab starts">
  <Field label="Fading" hint="TS 45.005 annex C">
    {#snippet children(control)}
      <select {...control} bind:value={air.profile}>
        {#each Object.entries(FADING_PROFILES) as [profile, name] (profile)}<option value={profile}>
            {name}
          </option>{/each}
      </select>
    {/snippet}
  </Field>
  <Field label="Speed" hint="km/h, for the Doppler" problem={form.problemAt("air.speedKmh")}>
    {#snippet children(control)}<input {...control} type="number" step="any" bind:value={air.speedKmh} />{/snippet}
  </Field>
  <Field label="Added noise" hint="dB above thermal noise" problem={form.problemAt("air.noiseDb")}>
    {#snippet children(control)}<input {...control} type="number" step="any" bind:value={air.noiseDb} />{/snippet}
  </Field>
  <Field label="Interferer" hint="C/I in dB; lower is worse" problem={form.problemAt("air.interfererDb")}>
    {#snippet children(control)}
      <input {...control} type="number" step="any" placeholder="None" bind:value={air.interfererDb} />
    {/snippet}
  </Field>
  <Field label="Frequency error" hint="Hz" problem={form.problemAt("air.frequencyErrorHz")}>
    {#snippet children(control)}<input
        {...control}
        type="number"
        step="any"
        bind:value={air.frequencyErrorHz}
      />{/snippet}
  </Field>
</Fields>
