<script lang="ts">
  import Field from "./Field.svelte";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const { phones, radio } = $derived(form.draft);
  const { bridge } = $derived(form.page);
  const isReal = $derived(radio.kind === "usb" || bridge.trx !== undefined);

  /** As typed. It is shown for as long as the list that it gave is the draft's. */
  let typed = $state.raw<{ text: string; positions: number[] }>();

  function typePositions(text: string): void {
    phones.positions = text
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number);
    typed = { text, positions: phones.positions };
  }
</script>

<Fields title="Radio and phones">
  <Field
    label="Radio"
    hint={bridge.trx ? "Set by --trx" : isReal ? "It asks before it transmits" : "Nothing is transmitted"}
  >
    {#snippet children(control)}
      {#if bridge.trx}
        <input {...control} disabled value="osmo-trx" />
      {:else}
        <select {...control} bind:value={radio.kind}>
          <option value="virtual">Virtual air</option>
          <option value="usb">USB radio</option>
        </select>
      {/if}
    {/snippet}
  </Field>
  <Field
    label="Phones"
    hint={isReal ? "None on a real radio" : bridge.phones === undefined ? "Simulated" : "Set by --phones"}
    problem={form.problemAt("phones.count")}
  >
    {#snippet children(control)}
      <input
        {...control}
        type="number"
        disabled={bridge.phones !== undefined}
        bind:value={() => bridge.phones ?? phones.count, (count: number) => (phones.count = count)}
      />
    {/snippet}
  </Field>
  <Field
    label="Positions"
    hint="Metres from the first mast, such as 600, 2300"
    problem={form.problemAt("phones.positions", true)}
  >
    {#snippet children(control)}
      <input
        {...control}
        placeholder="Spread out"
        bind:value={
          () => (typed?.positions === phones.positions ? typed.text : phones.positions.join(", ")), typePositions
        }
      />
    {/snippet}
  </Field>
</Fields>
