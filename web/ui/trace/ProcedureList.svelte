<script lang="ts">
  import { Procedures } from "../../trace/procedures";
  import type { TraceEvent } from "../../trace/trace";
  import { airSeconds } from "../format";
  import type { Watch } from "../watch.svelte";
  import Sequence from "./Sequence.svelte";

  const { watch }: { watch: Watch } = $props();

  const trace = $derived(watch.trace);
  const procedures = $derived(new Procedures(trace));
  const all = $derived(watch.poll(() => procedures.update().map((procedure) => ({ ...procedure }))));

  let chosen = $state<number>();
  const shown = $derived(
    all.find(({ id }) => id === chosen) ??
      all.find(({ events }) => watch.selected && events.includes(watch.selected)) ??
      all.at(-1),
  );
</script>

{#if shown}
  <div class="procedures">
    <ul aria-label="Procedures">
      {#each all.toReversed() as { id, name, where, events, isOver } (id)}
        <li>
          <button aria-current={id === shown.id} onclick={() => (chosen = id)}>
            <b class="clipped">{name}{isOver ? "" : " …"}</b>
            <span class="muted">{airSeconds(events[0].frame, 1)} s</span>
            <span class="muted clipped">{where}</span>
          </button>
        </li>
      {/each}
    </ul>
    <div class="diagram">
      <Sequence
        events={shown.events}
        selected={watch.selected}
        onselect={(event: TraceEvent) => (watch.selected = event)}
      />
    </div>
  </div>
{:else}
  <p class="empty">
    There is no procedure in this trace. One starts with a cell's bring-up, or when a phone gets a channel.
  </p>
{/if}

<style>
  .procedures {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 200px minmax(0, 1fr);
    min-height: 0;
  }

  ul {
    overflow: auto;
    border-right: 1px solid var(--line);
  }

  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    width: 100%;
    height: auto;
    padding: 5px 8px 5px 9px;
    border: 0;
    border-left: 3px solid transparent;
    border-radius: 0;
    font-size: 11.5px;
    text-align: left;
  }

  button span:last-child {
    grid-column: 1 / -1;
  }

  [aria-current="true"] {
    border-color: var(--accent);
    background: var(--selected);
  }

  .diagram {
    display: flex;
    flex-direction: column;
  }
</style>
