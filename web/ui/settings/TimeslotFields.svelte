<script lang="ts">
  import { alwaysCarries, isDynamic, TIMESLOT_KINDS, type TimeslotKind, timeslotName } from "../../../gsm/tdma/dynamic";
  import { carries, channelsOf } from "../../../gsm/tdma/multiframe";
  import Field from "./Field.svelte";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const { timeslots } = $derived(form.draft);

  function capacity(combination: TimeslotKind, tn: number): string {
    if (isDynamic(combination)) return "On demand";
    if (combination === "pdch") return "Packets only";
    const count = channelsOf(combination, tn).length;
    if (count === 0) return "Beacon only";
    return `${count} for ${carries(combination, "tch") ? "speech" : "signalling"}`;
  }
</script>

<Fields title="Timeslots" note={form.page.bridge.bsc && "The BSC sets these"}>
  {#each timeslots as combination, tn (tn)}
    <Field
      label="Timeslot {tn}"
      hint={capacity(combination, tn)}
      problem={form.problemAt(`timeslots[${tn}]`) ?? (tn === 0 ? form.problemAt("timeslots") : undefined)}
      --label="68px"
      --control="240px"
    >
      {#snippet children(control)}
        <select {...control} bind:value={timeslots[tn]}>
          {#each TIMESLOT_KINDS.filter((name) => alwaysCarries(name, "bcch") === (tn === 0)) as name (name)}
            <option value={name}>{timeslotName(name)}</option>
          {/each}
        </select>
      {/snippet}
    </Field>
  {/each}
</Fields>
