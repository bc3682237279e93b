<script lang="ts">
  import { type FrameUse, isDedicated } from "../../../gsm/tdma/multiframe";
  import { DUMMY_BURST, NORMAL_BURST, SPECIAL_BURSTS } from "./burst-layouts";
  import { CHANNEL_LEGEND } from "./channel-legend";

  interface Props {
    use: FrameUse;
    uplink: boolean;
    wasSent: boolean;
    isOnBcchCarrier: boolean;
  }

  const { use, uplink, wasSent, isOnBcchCarrier }: Props = $props();

  const legend = $derived(use.channel === "idle" ? undefined : CHANNEL_LEGEND[use.channel]);
  // Phones send access bursts on the PTCCH, as on the RACH.
  const own = $derived(SPECIAL_BURSTS[uplink && use.channel === "ptcch" ? "rach" : use.channel] ?? NORMAL_BURST);
  /** Only the BCCH carrier fills its gaps. */
  const isSilent = $derived(!wasSent && (uplink || !isOnBcchCarrier));
  const burst = $derived(wasSent || isSilent ? own : DUMMY_BURST);
</script>

<div>
  <p class="clipped">
    <b>{uplink ? "↑ Uplink" : "↓ Downlink"}:</b>
    {#if legend}
      <b style:color="var(--{use.channel})">{legend.name}{isDedicated(use) ? ` ${use.sub}` : ""}</b>
      <span class="muted">{legend.purpose}</span>
    {:else}
      idle <span class="muted">Phones use the pause to look for other cells</span>
    {/if}
  </p>
  <ol class:unsent={isSilent}>
    {#each burst.parts as [part, bits], index (index)}
      <li class={part} style:flex={bits} title="{part}: {bits} bits">
        {bits > 20 ? `${part}, ${bits}` : bits > 2 ? bits : ""}
      </li>
    {/each}
  </ol>
  <p class="muted">{burst.name}{isSilent ? `, had ${uplink ? "a phone" : "the BTS"} sent one` : ""} · {burst.spec}</p>
</div>

<style>
  div {
    min-width: 0;
    font-size: 12px;
  }

  ol {
    display: flex;
    gap: 1px;
    margin: 4px 0 2px;
    padding: 0;
    list-style: none;
  }

  li {
    min-width: 0;
    border: 1px solid var(--muted);
    background: var(--raised);
    font-size: 10px;
    line-height: 20px;
    text-align: center;
  }

  .data {
    background: var(--selected);
  }

  .training {
    background: color-mix(in srgb, var(--sacch) 22%, var(--panel));
  }

  .guard,
  .unsent li {
    border-style: dashed;
    background: none;
  }
</style>
