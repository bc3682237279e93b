<script lang="ts">
  import { LESSONS } from "../../lessons/lessons";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import { beginLesson } from "./begin";

  const { watch }: { watch: Watch } = $props();
  const isOffered = $derived(!watch.live.time.obstacle);
</script>

<Panel title="Lessons">
  {#snippet tools()}
    <span class="muted">
      {isOffered
        ? "Each takes a minute or two, on the live lab. You can pause, and look at any view, on the way."
        : "Lessons need the virtual air and the built-in network."}
    </span>
  {/snippet}
  <ol>
    {#each LESSONS as [name, { title, summary, steps, needsTwoCells }], index (name)}
      <li>
        <span class="number" aria-hidden="true">{index + 1}</span>
        <h3>{title}</h3>
        <p>{summary}</p>
        <p class="muted">
          {steps.flatMap(({ action }) => action?.[0] ?? []).join(" → ")}
          {#if needsTwoCells && watch.live.cells.length < 2}<br />It starts the lab afresh, with two cells.{/if}
        </p>
        <button aria-label="Start: {title}" disabled={!isOffered} onclick={() => beginLesson(watch, name)}>
          Start
        </button>
      </li>
    {/each}
  </ol>
</Panel>

<style>
  ol {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 540px), 1fr));
    gap: 10px;
    margin: 0;
    padding: 12px;
    overflow: auto;
  }

  li {
    display: grid;
    grid-template-columns: 36px minmax(0, 1fr) auto;
    align-content: center;
    gap: 3px 12px;
    padding: 12px 18px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--raised);
  }

  .number,
  button {
    grid-row: 1 / 4;
    align-self: center;
  }

  .number {
    color: var(--accent);
    font-size: 30px;
    font-weight: 300;
  }

  button {
    grid-column: 3;
    height: 28px;
    padding: 0 16px;
  }

  h3 {
    font-size: 15px;
  }

  p.muted {
    font-size: 12px;
  }
</style>
