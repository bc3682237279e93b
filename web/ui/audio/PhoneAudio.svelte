<script lang="ts">
  import type { Lab } from "../../lab";
  import { carriesSound, headset, QUIETEST_DB } from "./headset.svelte";

  const { lab, index }: { lab: Lab; index: number } = $props();

  const phone = $derived(lab.phones[index]);
  const isOn = $derived(headset.phone === phone);
  // These read `lab` again whenever the view refreshes it.
  const codec = $derived(lab.phones[index].status.codec);
  const canListen = $derived(carriesSound(lab.phones[index]));
</script>

{#snippet meter(name: string, level: number)}
  <label title="{level} dBFS">
    {name}
    <meter min={QUIETEST_DB} max="0" value={level}></meter>
  </label>
{/snippet}

<div class="audio">
  <button
    aria-pressed={isOn}
    disabled={!isOn && !canListen}
    title="Use this computer's speaker and microphone. Headphones keep it from howling."
    onclick={() => (isOn ? headset.unplug() : headset.plugInto(phone))}
  >
    Listen and talk
  </button>
  {#if isOn}
    {@render meter("Speaker", headset.speakerLevel)}
    {#if headset.noMicrophone}
      <p class="muted" role="status">{headset.noMicrophone}, so it sends a test sound.</p>
    {:else}
      {@render meter("Mic", headset.microphoneLevel)}
    {/if}
  {:else if headset.failure?.phone === phone}
    <p class="refusal" role="alert">{headset.failure.text}</p>
  {:else if codec && !canListen}
    <span class="muted">Only FR carries sound, not {codec}.</span>
  {/if}
</div>

<style>
  .audio {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 3px 8px;
  }

  label {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 4px;
    color: var(--muted);
  }

  p {
    flex-basis: 100%;
  }

  meter {
    flex: 1;
    width: 24px;
    height: 12px;
  }

  meter::-webkit-meter-bar {
    border: 0;
    background: var(--line);
  }

  meter::-webkit-meter-optimum-value {
    background: var(--good);
  }
</style>
