<script lang="ts">
  import { untrack } from "svelte";
  import { CALM_AIR } from "../../../worklets/interface/air";
  import type { Step } from "../../lessons/lesson";
  import type { LessonRun } from "../../lessons/run";
  import { Attempt } from "../attempt.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch, run }: { watch: Watch; run: LessonRun } = $props();
  const attempt = new Attempt();

  const now = $derived(
    watch.poll(() => {
      run.update();
      return { index: run.index, step: run.step, state: run.state, finding: run.finding, isLast: run.isLast };
    }),
  );
  const step = $derived(now.step);

  function show(view: Step["view"]): void {
    watch.selected = undefined;
    if (view === "sequence") {
      watch.traceMode = "Sequence";
      watch.show("trace");
    } else if (view === "sent" || view === "heard" || view === "phone") {
      watch.place = view;
      watch.show("air");
    } else watch.show(view);
  }

  $effect(() => {
    const { view } = step;
    untrack(() => show(view));
  });

  function leave(): void {
    watch.live.setConditions(CALM_AIR);
    watch.live.phones[0].hangUp();
    watch.lesson = undefined;
    watch.show("lessons");
  }

  /** One button, so that the keyboard's focus stays on it. */
  const [label, press] = $derived.by((): [string, (() => void)?] => {
    if (now.state === "overdue") return ["Start again", () => run.restart()];
    if (now.state === "found") return now.isLast ? ["Finish", leave] : ["Next", () => run.next()];
    if (now.state === "ready") return [step.action?.[0] ?? "", () => run.act()];
    return ["Waiting…"];
  });

  function onclick(): void {
    if (press) attempt.run(press);
    watch.refresh();
  }
</script>

<aside aria-label="Lesson">
  <h2>{run.lesson.title} <span class="muted">Step {now.index + 1} of {run.lesson.steps.length}</span></h2>
  <div aria-live="polite">
    <p>{step.text}</p>
    <p class="finding">
      {#if attempt.refusal}
        <span class="refusal">{attempt.refusal}</span>
      {:else if now.finding}
        <b data-finding>✓ {now.finding}</b>
      {:else if now.state === "overdue"}
        <span class="refusal">That did not happen within a minute. Something else may have been done to the lab.</span>
      {:else if now.state === "preparing"}
        <span class="muted">Two phones are being made ready…</span>
      {/if}
    </p>
  </div>
  <button class:primary={press} aria-disabled={!press} {onclick}>{label}</button>
  <button onclick={leave}>Leave</button>
</aside>

<style>
  aside {
    display: grid;
    grid-template-columns: 150px minmax(0, 1fr) auto auto;
    align-items: center;
    gap: 8px;
    padding: 6px 10px 6px 12px;
    border: 1px solid var(--accent);
    border-left-width: 4px;
    border-radius: 8px;
    background: var(--panel);
  }

  h2 {
    font-size: 13px;
    line-height: 1.25;
  }

  h2 span {
    display: block;
    font-size: 12px;
    font-weight: 400;
  }

  div {
    min-height: 4.2em;
    align-content: center;
  }

  .finding {
    color: var(--good);
  }

  b {
    font-weight: 550;
  }

  button:first-of-type {
    min-width: 96px;
  }
</style>
