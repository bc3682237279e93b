<script lang="ts">
  import { inspect, type Inspection, messageNamesIn } from "../../trace/inspect";
  import type { TraceEvent } from "../../trace/trace";
  import { airSeconds } from "../format";

  interface Props {
    events: readonly TraceEvent[];
    /** Leaves out the frames that only LAPDm cares about. */
    brief?: boolean;
    selected?: TraceEvent;
    onselect: (event: TraceEvent) => void;
  }

  const { events, brief = false, selected, onselect }: Props = $props();

  const inspections = new WeakMap<TraceEvent, Inspection>();
  function inspected(event: TraceEvent): Inspection {
    const inspection = inspections.get(event) ?? inspect(event);
    inspections.set(event, inspection);
    return inspection;
  }

  const carriesMessage = ({ message }: Inspection): boolean => !!message && messageNamesIn(message.tree).length > 1;
  const isBare = (inspection: Inspection): boolean =>
    /^(RR|UA) /.test(inspection.title) || (inspection.title.startsWith("I N") && !carriesMessage(inspection));
  const shown = $derived(brief ? events.filter((event) => !isBare(inspected(event))) : events);

  let list = $state<HTMLElement>();
  $effect(() => {
    if (!list || shown.length === 0) return;
    const row = selected && list.querySelector("[aria-pressed=true]");
    if (row) row.scrollIntoView({ block: "nearest" });
    else list.scrollTop = list.scrollHeight;
  });
</script>

<div class="lanes" aria-hidden="true">
  <b>Phone</b><span class="muted">the air</span><b>BTS</b><span class="muted">A-bis</span><b>BSC</b>
</div>
<ol bind:this={list}>
  {#each shown as event (event)}
    {@const { layer, from, to, title, detail, isFault } = inspected(event)}
    <li>
      <button
        aria-pressed={event === selected}
        title="{from} to {to}: {title} {detail}"
        onclick={() => onselect(event)}
      >
        <span class="time muted">{airSeconds(event.frame, 2)}</span>
        <span
          class="arrow clipped"
          class:left={to === "Phone" || from === "BSC"}
          class:fault={isFault}
          data-layer={layer}
        >
          {#if carriesMessage(inspected(event))}
            <b>{detail}</b> <span class="muted">{title}</span>
          {:else}
            <b>{title}</b> <span class="muted">{detail}</span>
          {/if}
        </span>
      </button>
    </li>
  {/each}
</ol>

<style>
  .lanes {
    display: flex;
    justify-content: space-between;
    padding: 3px 8px 1px 38px;
    font-size: 11.5px;
  }

  .lanes b:first-child {
    width: 44px;
  }

  ol {
    flex: 1;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }

  li button,
  li button[aria-pressed] {
    display: grid;
    grid-template-columns: 56px minmax(0, 1fr) minmax(0, 1fr) 20px;
    width: 100%;
    height: 24px;
    padding: 0;
    border: 0;
    border-radius: 0;
    background-color: transparent;
    /* The three lifelines. */
    background-image:
      linear-gradient(var(--line), var(--line)), linear-gradient(var(--line), var(--line)),
      linear-gradient(var(--line), var(--line));
    background-position:
      55px 0,
      calc(50% + 18px) 0,
      calc(100% - 19px) 0;
    background-repeat: no-repeat;
    background-size: 2px 100%;
    color: inherit;
    font-size: 11px;
  }

  li button:hover {
    background-color: var(--raised);
  }

  li button[aria-pressed="true"] {
    background-color: var(--selected);
  }

  .time {
    align-self: center;
    padding-right: 8px;
    text-align: right;
  }

  .arrow {
    --colour: var(--ccch);
    grid-area: 1 / 3;
    height: 24px;
    padding: 3px 12px 0;
    background: linear-gradient(var(--colour), var(--colour)) 0 19px / 100% 1px no-repeat;
    position: relative;
  }

  .arrow::after {
    content: "";
    position: absolute;
    top: 15.5px;
    right: 0;
    width: 8px;
    height: 8px;
    background: var(--colour);
    clip-path: polygon(0 0, 100% 50%, 0 100%);
  }

  .left::after {
    right: auto;
    left: 0;
    scale: -1 1;
  }

  [data-layer="Air"] {
    --colour: var(--sdcch);
    grid-column: 2;
  }

  [data-layer="OML"],
  [data-layer="IPA"] {
    --colour: var(--bcch);
  }

  b {
    font-weight: 600;
  }

  .arrow .muted {
    margin-left: 4px;
    font-size: 10px;
  }

  .fault {
    color: var(--bad);
  }
</style>
