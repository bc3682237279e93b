<script lang="ts">
  import { tick } from "svelte";
  import { range } from "../../../gsm/numbers";
  import { readSubscribers, writeSubscribers } from "../../config/subscriber-csv";
  import { freeNumber, MOST_SUBSCRIBERS } from "../../config/subscribers";
  import { download } from "../download";
  import Panel from "../Panel.svelte";
  import FileButton from "./FileButton.svelte";
  import { type Outcome, readChosenFile, type SettingsForm } from "./form.svelte";
  import OutcomeLine from "./OutcomeLine.svelte";
  import SubscriberRow from "./SubscriberRow.svelte";

  const { form }: { form: SettingsForm } = $props();

  const ROWS_PER_PAGE = 20;
  let wantedPage = $state(0);
  let showKeys = $state(false);
  let outcome = $state.raw<Outcome>();
  let rows = $state<HTMLElement>();
  let addButton = $state<HTMLElement>();

  const { subscribers } = $derived(form.draft);
  const pages = $derived(Math.max(1, Math.ceil(subscribers.length / ROWS_PER_PAGE)));
  const page = $derived(Math.min(wantedPage, pages - 1));
  const first = $derived(page * ROWS_PER_PAGE);
  const shown = $derived(range(Math.min(ROWS_PER_PAGE, subscribers.length - first)).map((row) => first + row));
  const problem = $derived(form.problemAt("subscribers"));

  export function reveal(index: number): void {
    wantedPage = Math.floor(index / ROWS_PER_PAGE);
  }

  async function add(): Promise<void> {
    const number = freeNumber(new Set(subscribers.map((entry) => entry.number)));
    reveal(subscribers.push({ imsi: "", number, algorithm: "comp128v1", ki: "" }) - 1);
    await tick();
    rows?.querySelector<HTMLElement>("tr:last-child input")?.focus();
  }

  function remove(index: number): void {
    subscribers.splice(index, 1);
    addButton?.focus({ preventScroll: true });
  }

  async function importList(file: File): Promise<void> {
    outcome = await readChosenFile(file, (text) => {
      const before = $state.snapshot(subscribers);
      const merged = (form.draft.subscribers = readSubscribers(text, before));
      return `${file.name} is imported. New subscribers: ${merged.length - before.length}.`;
    });
  }

  function exportList(): void {
    download("webbts-subscribers.csv", [writeSubscribers(form.file?.subscribers ?? [])]);
    outcome = { text: "Saved as webbts-subscribers.csv. It holds the keys." };
  }
</script>

<Panel title="Subscribers">
  {#snippet tools()}
    <div class="row">
      {#if pages > 1}
        <select aria-label="Rows shown" bind:value={() => page, (chosen: number) => (wantedPage = chosen)}>
          {#each range(pages) as index (index)}
            <option value={index}>
              {index * ROWS_PER_PAGE + 1} to {Math.min(subscribers.length, (index + 1) * ROWS_PER_PAGE)}
            </option>
          {/each}
        </select>
      {/if}
      {#if subscribers.length > 0}
        <label class="row keys"><input type="checkbox" bind:checked={showKeys} /> Show keys</label>
      {/if}
      <button type="button" bind:this={addButton} disabled={subscribers.length >= MOST_SUBSCRIBERS} onclick={add}>
        Add
      </button>
      <FileButton label="Import CSV" accept=".csv,.tsv,.txt,.out" take={importList} />
      <button type="button" disabled={!form.file?.subscribers.length} onclick={exportList}>Export CSV</button>
    </div>
  {/snippet}
  {#if outcome}<OutcomeLine {outcome} />{/if}
  <div class="list">
    {#if problem}<p class="refusal">{problem}</p>{/if}
    {#if subscribers.length > 0}
      <table>
        <thead>
          <tr>
            <th class="row-number">Row</th>
            <th class="imsi">IMSI</th>
            <th class="number">Number</th>
            <th class="algorithm">Algorithm</th>
            <th>Ki</th>
            <th>OPc</th>
            <td class="action"></td>
          </tr>
        </thead>
        <tbody bind:this={rows}>
          {#each shown as index (subscribers[index])}
            <SubscriberRow {form} {index} {showKeys} remove={() => remove(index)} />
          {/each}
        </tbody>
      </table>
      <p class="muted">Simulated phones hold these SIMs in order, and then the lab's own.</p>
    {:else}
      <p class="muted">
        None is listed, so the network serves the lab's own SIMs, from IMSI <code>001010000000001</code> and number 1001 on.
        For real SIMs, add them here or import your vendor's list.
      </p>
    {/if}
  </div>
</Panel>

<style>
  .keys {
    margin-right: 6px;
  }

  .list {
    display: grid;
    gap: 4px;
    padding: 8px 12px 10px;
  }

  table {
    width: 100%;
    max-width: 1120px;
    border-collapse: collapse;
    table-layout: fixed;
  }

  th {
    padding: 0;
    color: var(--muted);
    font-size: 12px;
    font-weight: 400;
    text-align: left;
  }

  .row-number {
    width: 36px;
  }

  .imsi {
    width: 138px;
  }

  .number {
    width: 138px;
  }

  .algorithm {
    width: 124px;
  }

  .action {
    width: 76px;
  }
</style>
