<script lang="ts">
  import type { FrameUse } from "../../../gsm/tdma/multiframe";
  import { CHANNEL_LEGEND } from "../tdma/channel-legend";
  import { lastTurn } from "../tdma/timeslot";
  import type { Watch } from "../watch.svelte";

  const { watch, tn, uplink, frames }: { watch: Watch; tn: number; uplink: boolean; frames: readonly FrameUse[] } =
    $props();

  /** A block whose bursts are not side by side is drawn burst by burst. */
  function continues(frame: number): boolean {
    const [before, use] = [frames.at(frame - 1), frames.at(frame)];
    return !!use && before?.channel === use.channel && before.sub === use.sub && before.burst === use.burst - 1;
  }

  const blocks = $derived(
    frames.flatMap(({ channel, sub }, start) => {
      if (channel === "idle" || continues(start)) return [];
      const { letter, name, purpose } = CHANNEL_LEGEND[channel];
      let length = 1;
      while (continues(start + length)) length++;
      const number = ["sdcch", "sacch", "pdtch"].includes(channel) ? String(sub) : "";
      return [
        { channel, start, length, label: length > 1 ? letter + number : "", title: `${name} ${number}\n${purpose}` },
      ];
    }),
  );
</script>

<div
  class="frames"
  style:--frames={frames.length}
  role="img"
  aria-label="Timeslot {tn}, {uplink ? 'uplink' : 'downlink'}"
>
  {#each blocks as { channel, start, length, label, title } (start)}
    <span
      class:lit={watch.sawBurst({ frame: lastTurn(watch.frame, start, frames.length), tn }, uplink, watch.trxNumber)}
      data-channel={channel}
      style:grid-column="{start + 1} / span {length}"
      style:--colour="var(--{channel})"
      {title}
    >
      {label}
    </span>
  {/each}
  <!-- In real time it would cross twice a second. -->
  {#if watch.lab.time.isPaused || watch.lab.time.speed < 1}
    <i style:left="{(100 * (watch.frame % frames.length) + 50) / frames.length}%"></i>
  {/if}
</div>

<style>
  .frames {
    position: relative;
    display: grid;
    grid-template-columns: repeat(var(--frames), minmax(0, 1fr));
    min-height: 12px;
    border-radius: 3px;
    background: var(--raised);
  }

  span {
    grid-row: 1;
    align-content: center;
    text-align: center;
    margin-right: 1px;
    border-radius: 2px;
    background: color-mix(in srgb, var(--colour) 13%, var(--panel));
    color: var(--colour);
    font-size: 10px;
    font-weight: 600;
    line-height: 1;
  }

  .lit {
    background: var(--colour);
    color: var(--panel);
  }

  i {
    position: absolute;
    inset-block: -1px;
    width: 1px;
    background: var(--text);
    opacity: 0.45;
  }
</style>
