<script lang="ts">
  import {
    AIR_RANGES,
    type AirConditions,
    CALM_AIR,
    FADING_PROFILES,
    type FadingProfile,
  } from "../../../worklets/interface/air";
  import { signed } from "../format";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const FIRST_INTERFERER_DB = 12;
  const conditions = $derived(watch.lab.conditions);

  function change(changes: Partial<AirConditions>): void {
    watch.live.setConditions(changes);
    watch.refresh();
  }
</script>

{#snippet slider(key: keyof typeof AIR_RANGES, step: number, disabled = false)}
  {@const { name, min, max, unit } = AIR_RANGES[key]}
  {@const value = conditions[key] ?? FIRST_INTERFERER_DB}
  <label class:muted={disabled}>
    {name} <span>{signed(value)} {unit}</span>
    <input
      type="range"
      {min}
      {max}
      {step}
      {value}
      {disabled}
      oninput={({ currentTarget }) => change({ [key]: currentTarget.valueAsNumber })}
    />
  </label>
{/snippet}

<Panel title="Conditions">
  {#snippet tools()}
    <button onclick={() => change(CALM_AIR)}>Calm</button>
  {/snippet}
  <div>
    {@render slider("noiseDb", 1)}
    <label>
      Fading
      <select
        value={conditions.profile}
        onchange={({ currentTarget }) => change({ profile: currentTarget.value as FadingProfile })}
      >
        {#each Object.entries(FADING_PROFILES) as [value, name] (value)}<option {value}>{name}</option>{/each}
      </select>
    </label>
    {@render slider("speedKmh", 1, conditions.profile === "static")}
    <label>
      Another cell on this carrier
      <input
        type="checkbox"
        checked={conditions.interfererDb !== undefined}
        onchange={({ currentTarget }) =>
          change({ interfererDb: currentTarget.checked ? FIRST_INTERFERER_DB : undefined })}
      />
    </label>
    {@render slider("interfererDb", 1, conditions.interfererDb === undefined)}
    {@render slider("frequencyErrorHz", 50)}
  </div>
</Panel>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(200px, 1fr));
    align-items: center;
    gap: 6px 24px;
    padding: 8px 12px;
    overflow: auto;
    font-size: 12px;
  }

  label {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
  }

  input {
    margin: 0;
  }

  [type="range"] {
    width: 100%;
  }
</style>
