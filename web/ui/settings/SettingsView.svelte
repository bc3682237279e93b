<script lang="ts">
  import { tick } from "svelte";
  import { download } from "../download";
  import type { Watch } from "../watch.svelte";
  import AirFields from "./AirFields.svelte";
  import CellFields from "./CellFields.svelte";
  import CodecFields from "./CodecFields.svelte";
  import FileButton from "./FileButton.svelte";
  import { settingsForm } from "./form.svelte";
  import NetworkFields from "./NetworkFields.svelte";
  import OutcomeLine from "./OutcomeLine.svelte";
  import RadioFields from "./RadioFields.svelte";
  import SubscriberTable from "./SubscriberTable.svelte";
  import TimeslotFields from "./TimeslotFields.svelte";

  const { watch }: { watch: Watch } = $props();

  const form = settingsForm();
  const { page } = form;
  let root: HTMLElement;
  let table: { reveal(index: number): void };

  const airNow = $derived({ ...watch.lab.conditions, interfererDb: watch.lab.conditions.interfererDb ?? null });
  const airHasMoved = $derived(
    [page.file.air, form.draft.air].every((air) =>
      Object.entries(airNow).some(([name, value]) => air[name as keyof typeof air] !== value),
    ),
  );
  const summary = $derived.by(() => {
    const count = form.problems.length;
    if (count > 0) return `${count} ${count === 1 ? "field needs" : "fields need"} mending.`;
    if (form.isChanged) return "Changed. Applying restarts the lab and empties the trace.";
    return page.isFromLink
      ? "The lab runs with a link's settings. Apply keeps them."
      : "The lab runs with these settings.";
  });

  async function showFirstProblem(): Promise<void> {
    const row = /^subscribers\[(\d+)/.exec(form.problems[0].field);
    if (row) table.reveal(Number(row[1]));
    await tick();
    root.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }
</script>

<!-- Not a form element: Enter in a field must not restart the lab. -->
<div class="settings" bind:this={root}>
  <div class="card bar">
    <div class="actions">
      <button
        class="primary"
        disabled={!form.file || !(form.isChanged || page.isFromLink)}
        onclick={() => form.apply()}
      >
        Apply and restart
      </button>
      <button disabled={!form.isChanged} onclick={() => form.replace(page.file)}>Revert</button>
      <p role="status" class={form.file ? "muted" : "refusal"}>{summary}</p>
      {#if !form.file}<button onclick={showFirstProblem}>Show</button>{/if}
      <div class="row files">
        {#if airHasMoved}
          <button onclick={() => (form.draft.air = { ...airNow })}>Take the air as it is now</button>
        {/if}
        <button
          title={page.bridge.hasConfig ? "As in the file given to --config" : "The subscribers stay"}
          onclick={() =>
            form.replace(
              page.bridge.hasConfig
                ? page.original
                : { ...page.original, subscribers: $state.snapshot(form.draft.subscribers) },
            )}
        >
          Defaults
        </button>
        <FileButton label="Load file" accept=".json,.jsonc" take={(file: File) => form.load(file)} />
        <button disabled={!form.file} onclick={() => form.save()}>Save file</button>
        <button disabled={!form.file} onclick={() => form.share()}>Copy link</button>
      </div>
    </div>
    {#if form.outcome && !form.isLinkStale}<OutcomeLine outcome={form.outcome} />{/if}
    {#if page.linkProblem}
      <OutcomeLine outcome={{ failed: true, text: `The settings in this link are not used: ${page.linkProblem}.` }} />
    {/if}
    {#each form.unread as unread (unread.key)}
      <div class="actions">
        <p>This browser also keeps settings that are not in use: {unread.reason}.</p>
        <div class="row files">
          <button onclick={() => download("webbts-lab-unread.json", [unread.text])}>Save them as a file</button>
          <button onclick={() => confirm("Delete those settings, with any keys in them?") && form.discard(unread)}>
            Delete them
          </button>
        </div>
      </div>
    {/each}
  </div>

  <div class="groups">
    <CellFields {form} />
    <TimeslotFields {form} />
    <NetworkFields {form} />
    <CodecFields {form} />
    <RadioFields {form} />
    <AirFields {form} />
  </div>
  <div><SubscriberTable {form} bind:this={table} /></div>
</div>

<style>
  .settings {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 8px;
    min-height: 0;
  }

  /* Where the page fills the window. Elsewhere the window scrolls. */
  @media (width >= 1200px) and (height >= 640px) {
    .settings {
      overflow-y: auto;
    }
  }

  /* So that the bar never covers what has the focus. */
  .settings :global(:is(input, select, button)) {
    scroll-margin-top: 110px;
  }

  .bar {
    position: sticky;
    top: 0;
    z-index: 1;
  }

  .actions {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
    padding: 6px 12px;
  }

  .actions p {
    overflow-wrap: anywhere;
  }

  .actions button + p {
    margin: 0 6px;
  }

  .files {
    margin-left: auto;
  }

  .primary:disabled {
    border-color: var(--line);
    background: var(--panel);
    color: var(--muted);
  }

  .groups {
    display: grid;
    /* At most three across. */
    grid-template-columns: repeat(auto-fill, minmax(min(100%, max(410px, 30%)), 1fr));
    gap: 8px;
  }

  .settings :global(select) {
    padding: 0 4px;
  }

  .settings :global(:is(input, select):disabled) {
    background: var(--raised);
    color: var(--muted);
  }

  .settings :global([aria-invalid="true"]) {
    border-color: var(--bad);
  }
</style>
