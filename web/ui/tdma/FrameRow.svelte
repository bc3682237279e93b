<script lang="ts">
  import { range } from "../../../gsm/numbers";
  import { type FrameUse, frameUse, type Multiframe } from "../../../gsm/tdma/multiframe";
  import type { Watch } from "../watch.svelte";
  import { CHANNEL_LEGEND } from "./channel-legend";
  import { framesInRow, lastTurn } from "./timeslot";

  interface Props {
    watch: Watch;
    tn: number;
    uplink: boolean;
    multiframe: Multiframe;
    onpoint: (position: number) => void;
  }

  const { watch, tn, uplink, multiframe, onpoint }: Props = $props();

  const { length } = $derived(multiframe);
  const frames = $derived(multiframe[uplink ? "uplink" : "downlink"]);
  const shown = $derived(framesInRow(multiframe));
  const now = $derived(watch.frame);
  const isShared = $derived(frames.some(({ channel, sub }) => sub > 0 && channel !== "ccch"));

  function labelOf({ channel, sub }: FrameUse): string {
    if (channel === "idle") return "";
    const isNumbered = isShared && ["sdcch", "sacch", "tch", "pdtch"].includes(channel);
    return CHANNEL_LEGEND[channel].letter + (isNumbered ? String(sub) : "");
  }
</script>

<div role="img" aria-label="Timeslot {tn}, {uplink ? 'uplink' : 'downlink'}, frame {now % length} of {length}">
  {#each range(shown) as position (position)}
    <!-- Those ahead of now still show their last turn. -->
    {@const frame = lastTurn(now, position, shown)}
    {@const use = frameUse(frames, frame + frames.length)}
    {@const { channel } = use}
    {@const label = labelOf(use)}
    <span
      role="presentation"
      class:lit={watch.sawBurst({ frame, tn }, uplink, watch.trxNumber)}
      class:first={position === length}
      class:long={label.length > 2}
      class:now={frame === now}
      data-channel={channel}
      style:--colour="var(--{channel === 'idle' ? 'line' : channel})"
      onpointerenter={() => onpoint(position)}
    >
      {label}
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

  .long {
    font-size: 8.5px;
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
