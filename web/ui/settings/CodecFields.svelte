<script lang="ts">
  import { tick } from "svelte";
  import type { SpeechCoding } from "../../../gsm/layer3/call-control";
  import { CODECS } from "../../config/lab-file";
  import Fields from "./Fields.svelte";
  import type { SettingsForm } from "./form.svelte";

  const { form }: { form: SettingsForm } = $props();

  const LABELS: Record<SpeechCoding, readonly [string, string]> = {
    fr: ["FR", "Full rate; the one with real sound"],
    efr: ["EFR", "Enhanced full rate"],
    amrFullRate: ["AMR/F", "Adaptive, on a full-rate channel"],
    hr: ["HR", "Half rate"],
    amrHalfRate: ["AMR/H", "Adaptive, on a half-rate channel"],
  };

  const { network } = $derived(form.draft);
  const problem = $derived(form.problemAt("network.codecs"));

  /** A row that moves loses the focus, so it gets it back. */
  async function reorder(codecs: SpeechCoding[], control: HTMLElement): Promise<void> {
    const checkbox = control.closest("li")?.querySelector("input");
    network.codecs = codecs;
    await tick();
    checkbox?.focus();
  }

  const without = (codec: SpeechCoding): SpeechCoding[] => network.codecs.filter((other) => other !== codec);
</script>

<Fields title="Codecs" note="A call takes the first that fits">
  <ul>
    {#each new Set([...network.codecs, ...CODECS]) as codec (codec)}
      {@const place = network.codecs.indexOf(codec)}
      {@const [name, description] = LABELS[codec]}
      <li>
        <label>
          <input
            type="checkbox"
            checked={place >= 0}
            aria-invalid={problem !== undefined}
            onchange={({ currentTarget }) =>
              reorder(place < 0 ? [...network.codecs, codec] : without(codec), currentTarget)}
          />
          {name}
        </label>
        <span class="muted clipped">{description}</span>
        {#if place > 0}
          <button
            type="button"
            aria-label="Move {name} up"
            onclick={({ currentTarget }) => reorder(without(codec).toSpliced(place - 1, 0, codec), currentTarget)}
          >
            Move up
          </button>
        {/if}
      </li>
    {/each}
  </ul>
  {#if problem}<p class="refusal">{problem}</p>{/if}
</Fields>

<style>
  ul {
    display: grid;
    gap: 4px;
  }

  li {
    display: grid;
    grid-template-columns: 76px minmax(0, 1fr) auto;
    align-items: center;
    gap: 8px;
    height: 24px;
  }

  label {
    display: flex;
    align-items: center;
    gap: 6px;
  }

  input {
    margin: 0;
  }

  span,
  p,
  button {
    font-size: 12px;
  }
</style>
