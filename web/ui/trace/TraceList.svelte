<script lang="ts">
  import { clamp } from "../../../gsm/numbers";
  import type { Layer } from "../../trace/inspect";
  import type { TraceEvent } from "../../trace/trace";
  import { plural } from "../format";
  import { TraceFilter } from "./trace-filter";
  import TraceRow from "./TraceRow.svelte";
  import type { Watch } from "../watch.svelte";

  const { watch }: { watch: Watch } = $props();
  const selected = $derived(watch.selected);

  const LAYERS: Layer[] = ["IPA", "OML", "RSL", "Air", "State", "Note"];
  const ROW_PIXELS = 22;

  let layers = $state<Layer[]>(["IPA", "OML", "RSL", "Air", "Note"]);
  // svelte-ignore state_referenced_locally (a recording has little else)
  let periodic = $state(!!watch.file?.recording);
  let text = $state("");
  const filter = $derived(new TraceFilter([...layers], periodic, text));
  const events = $derived(filter.update(watch.trace));

  // Only the rows in sight exist.
  let list = $state<HTMLElement>();
  let height = $state(0);
  let scrolled = $state(0);
  let following = $state(true);
  const first = $derived(Math.floor(scrolled / ROW_PIXELS));
  const visible = $derived(events.slice(first, first + Math.ceil(height / ROW_PIXELS) + 1));

  let dropped = 0;
  $effect(() => {
    const end = events.length * ROW_PIXELS - height;
    // Rows that go off the start would otherwise move those in sight.
    if (list) list.scrollTop = following ? end : list.scrollTop - Math.max(0, filter.dropped - dropped) * ROW_PIXELS;
    dropped = filter.dropped;
  });

  // Under another filter, the chosen line stays in sight.
  let shownFilter: TraceFilter | undefined;
  $effect(() => {
    const index = filter !== shownFilter && height > 0 && selected ? events.indexOf(selected) : -1;
    if (!list || index < 0) return;
    shownFilter = filter;
    following = index === events.length - 1;
    list.scrollTop = index * ROW_PIXELS - height / 2;
  });

  function onscroll({ currentTarget: { scrollTop } }: UIEvent & { currentTarget: HTMLElement }): void {
    const atEnd = scrollTop + height >= (events.length - 1) * ROW_PIXELS;
    if (atEnd || scrollTop < scrolled) following = atEnd;
    scrolled = scrollTop;
  }

  function select(event: TraceEvent): void {
    watch.selected = event;
    shownFilter = filter;
    following = false;
  }

  function onkeydown(key: KeyboardEvent): void {
    const page = Math.floor(height / ROW_PIXELS);
    const steps: Partial<Record<string, number>> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[key.key];
    if (!list || step === undefined || events.length === 0) return;
    key.preventDefault();
    const index = clamp((selected ? events.indexOf(selected) : events.length) + step, 0, events.length - 1);
    select(events[index]);
    list.scrollTop = clamp(list.scrollTop, (index + 1) * ROW_PIXELS - height, index * ROW_PIXELS);
  }
</script>

<div class="filters row">
  <input type="search" aria-label="Search" placeholder="Search, such as: ts0 paging" bind:value={text} />
  {#each LAYERS as layer (layer)}
    <label><input type="checkbox" value={layer} bind:group={layers} />{layer}</label>
  {/each}
  <label class="apart" title="Measurements, load reports, system information and keep-alives">
    <input type="checkbox" bind:checked={periodic} />Periodic
  </label>
  <label title="Keep the newest in sight"><input type="checkbox" bind:checked={following} />Newest</label>
  <span class="count muted">{filter.isBehind(watch.trace) ? "Searching…" : plural(events.length, "line")}</span>
</div>
<div
  class="list"
  role="listbox"
  aria-label="Messages"
  aria-activedescendant={selected && visible.includes(selected) ? `event-${selected.sequence}` : undefined}
  tabindex="0"
  bind:this={list}
  bind:clientHeight={height}
  {onscroll}
  {onkeydown}
>
  <div
    style:height="{events.length * ROW_PIXELS}px"
    style:padding-top="{first * ROW_PIXELS}px"
    style:--row="{ROW_PIXELS}px"
  >
    {#each visible as event (event)}
      <TraceRow {event} selected={event === selected} onselect={select} />
    {/each}
  </div>
</div>

<style>
  .filters,
  label {
    display: flex;
    align-items: center;
    gap: 4px;
  }

  .filters {
    flex-wrap: wrap;
    gap: 4px 12px;
    padding: 6px 12px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  .filters [type="search"] {
    min-width: 120px;
  }

  .count {
    min-width: 11ch;
    text-align: right;
  }

  input {
    margin: 0;
  }

  .apart {
    padding-left: 12px;
    border-left: 1px solid var(--line);
  }

  .list {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
  }
</style>
