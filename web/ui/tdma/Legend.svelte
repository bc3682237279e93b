<script lang="ts">
  import { CHANNEL_LEGEND } from "./channel-legend";

  const { note }: { note?: string } = $props();
</script>

<ul>
  {#each Object.entries(CHANNEL_LEGEND) as [channel, { letter, name, purpose }] (channel)}
    <li title={purpose}><b style:color="var(--{channel})">{letter}</b> {name}</li>
  {/each}
  {#if note}<li>{note}</li>{/if}
</ul>

<style>
  ul {
    display: flex;
    flex-wrap: wrap;
    gap: 0 14px;
    color: var(--muted);
    font-size: 12px;
  }
</style>
