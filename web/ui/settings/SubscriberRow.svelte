<script lang="ts">
  import { ALGORITHMS } from "../../config/subscribers";
  import type { SettingsForm } from "./form.svelte";

  interface Props {
    form: SettingsForm;
    index: number;
    showKeys: boolean;
    remove: () => void;
  }

  const { form, index, showKeys, remove }: Props = $props();
  const id = $props.id();

  const entry = $derived(form.draft.subscribers[index]);
</script>

{#snippet cell(field: "imsi" | "number" | "ki" | "opc", label: string)}
  {@const problem = form.problemAt(`subscribers[${index}].${field}`)}
  <td>
    <input
      aria-label="{label} of subscriber {index + 1}"
      aria-invalid={problem !== undefined}
      aria-describedby={problem && `${id}-${field}`}
      class:masked={!showKeys && (field === "ki" || field === "opc")}
      spellcheck="false"
      bind:value={
        () => entry[field] ?? "",
        (text: string) => (field === "opc" ? (entry.opc = text || undefined) : (entry[field] = text.trim()))
      }
    />
    {#if problem}<p id="{id}-{field}" class="refusal">{problem}</p>{/if}
  </td>
{/snippet}

<tr>
  <th scope="row">{index + 1}</th>
  {@render cell("imsi", "IMSI")}
  {@render cell("number", "Number")}
  <td>
    <select aria-label="Algorithm of subscriber {index + 1}" bind:value={entry.algorithm}>
      {#each Object.entries(ALGORITHMS) as [algorithm, name] (algorithm)}<option value={algorithm}>
          {name}
        </option>{/each}
    </select>
  </td>
  {@render cell("ki", "Ki")}
  {#if entry.algorithm === "milenage" || form.problemAt(`subscribers[${index}].opc`) || entry.opc}
    {@render cell("opc", "OPc")}
  {:else}
    <td class="muted unused">Not used</td>
  {/if}
  <td><button type="button" aria-label="Remove subscriber {index + 1}" onclick={remove}>Remove</button></td>
</tr>

<style>
  th,
  td {
    padding: 2px 6px 2px 0;
    vertical-align: top;
  }

  th,
  .unused {
    color: var(--muted);
    font-weight: 400;
    line-height: 24px;
    text-align: left;
  }

  input,
  select {
    width: 100%;
  }

  td > input[aria-label] {
    font-family: var(--mono);
    font-size: 12px;
  }

  /* Not type="password", which would have the browser offer to keep a SIM's key. */
  .masked {
    -webkit-text-security: disc;
  }

  p {
    font-size: 12px;
  }
</style>
