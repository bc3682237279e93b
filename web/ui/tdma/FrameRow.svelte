<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { type FrameUse, frameUse } from "../../../gsm/tdma/multiframe";
  import type { Watch } from "../watch.svelte";
  import { CHANNEL_LEGEND } from "./channel-legend";

  interface Props {
    watch: Watch;
    tn: number;
    uplink: boolean;
    frames: readonly FrameUse[];
    length: number;
    onpoint: (frame: number) => void;
  }

  const { watch, tn, uplink, frames, length, onpoint }: Props = $props();

  /** Two 26-multiframes fit a row. */
  const shown = $derived(length * Math.floor(52 / length));
  const now = $derived(watch.frame);
  const isShared = $derived(frames.some(({ channel, sub }) => sub > 0 && channel !== "ccch"));
</script>

<div role="img" aria-label="Timeslot {tn}, {uplink ? 'uplink' : 'downlink'}, frame {now % length} of {length}">
  {#each range(shown) as position (position)}
    <!-- Those ahead of now still show their last turn. -->
    {@const frame = now - ((now - position + shown) % shown)}
    {@const { channel, sub } = frameUse(frames, frame + frames.length)}
    <span
      role="presentation"
      class:lit={watch.sawBurst({ frame, tn }, uplink, watch.trxNumber)}
      class:first={position === length}
      class:now={frame === now}
      data-channel={channel}
      style:--colour="var(--{channel === 'idle' ? 'line' : channel})"
      onpointerenter={() => onpoint(frame)}
    >
      {#if channel !== "idle"}{CHANNEL_LEGEND[channel].letter}{isShared && ["sdcch", "sacch", "tch"].includes(channel)
          ? sub
          : ""}{/if}
    </span>
  {/each}
</div>

<style>
  div {
    display: flex;
    contain: size layout;
  }

  span {
    flex: none;
    align-content: center;
    width: calc(100% / 52 - 1px);
    margin-right: 1px;
    text-align: center;
    border-radius: 2px;
    background: color-mix(in srgb, var(--colour) 9%, var(--panel));
    color: var(--colour);
    font-size: 10px;
    font-weight: 600;
    letter-spacing: -0.04em;
    cursor: default;
  }

  .first {
    box-shadow: -1px 0 var(--text);
  }

  .lit {
    background: var(--colour);
    color: var(--panel);
  }

  .now {
    z-index: 1;
    outline: 2px solid var(--text);
  }
</style>
