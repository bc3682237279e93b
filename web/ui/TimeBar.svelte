<script lang="ts">
  import { messageName } from "../../gsm/codec/protocol";
  import { Layer3 } from "../../gsm/layer3/layer3";
  import { Oml } from "../../gsm/oml/oml";
  import { Rsl } from "../../gsm/rsl/rsl";
  import { TIMESLOTS } from "../../gsm/tdma/time";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();

  const SPEEDS = [
    [4, "4 times as fast"],
    [1, "Real time"],
    [0.1, "10 times slower"],
    [0.01, "100 times slower"],
  ] as const;
  const MESSAGES = [Layer3, Rsl, Oml].map(({ name, messages }) => ({
    name,
    messages: Object.keys(messages).map(messageName).sort(),
  }));

  const time = $derived(watch.live.time);
  const isPaused = $derived(watch.lab.time.isPaused);

  function order(action: () => void): void {
    action();
    watch.refresh();
  }

  /** The lab works a frame at a time, so within a frame only the view moves on. */
  function stepBurst(): void {
    watch.tn = isPaused ? (watch.tn + 1) % TIMESLOTS : 0;
    time.step(watch.tn === 0 ? 1 : 0);
  }
</script>

<div class="row" role="group" aria-label="Time">
  {#if time.obstacle}
    <span class="muted">Time cannot be stopped here. {time.obstacle}</span>
  {:else}
    <button class="run" class:primary={isPaused} onclick={() => order(() => (isPaused ? time.resume() : time.pause()))}>
      {isPaused ? "Run" : "Pause"}
    </button>
    <span class="joined">
      <button aria-label="Step a burst" title="Step 577 µs" onclick={() => order(stepBurst)}>+ Burst</button>
      <button aria-label="Step a frame" title="Step 4.6 ms" onclick={() => order(() => time.step(1))}>+ Frame</button>
      <button aria-label="Step 51 frames" title="Step a multiframe" onclick={() => order(() => time.step(51))}>
        + 51
      </button>
    </span>
    <select
      aria-label="Speed of time"
      value={watch.lab.time.speed}
      onchange={({ currentTarget }) => (time.speed = Number(currentTarget.value))}
    >
      {#each SPEEDS as [value, name] (value)}<option {value}>{name}</option>{/each}
    </select>
    <select
      class="break"
      aria-label="Break on"
      value={watch.lab.time.breaksOn ?? ""}
      onchange={({ currentTarget }) => time.breakOn(currentTarget.value || undefined)}
    >
      <option value="">Break on nothing</option>
      {#each MESSAGES as { name, messages } (name)}
        <optgroup label={name}>
          {#each messages as message (message)}<option>{message}</option>{/each}
        </optgroup>
      {/each}
    </select>
  {/if}
</div>

<style>
  div {
    flex-wrap: wrap;
    gap: 6px;
    font-size: 12px;
  }

  .run {
    width: 56px;
  }

  .break {
    width: 146px;
  }
</style>
