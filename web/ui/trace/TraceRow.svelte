<script lang="ts">
  import { inspect } from "../../trace/inspect";
  import type { TraceEvent } from "../../trace/trace";
  import { airSeconds } from "../format";

  const { event, selected, onselect }: { event: TraceEvent; selected: boolean; onselect: (event: TraceEvent) => void } =
    $props();
  const { layer, from, to, subject, title, detail, isFault, message } = $derived(inspect(event));
</script>

<!-- svelte-ignore a11y_click_events_have_key_events, a11y_interactive_supports_focus (the list takes the keys) -->
<div id="event-{event.sequence}" role="option" aria-selected={selected} onclick={() => onselect(event)}>
  <span class="time muted">{airSeconds(event.frame, 3)}</span>
  <span class="layer" data-layer={layer}>{layer}</span>
  <span class="muted">{from && to ? `${from} → ${to}` : ""}</span>
  <span class="clipped">{subject}</span>
  <span class="clipped">
    <span class:name={message} class:fault={isFault}>{title}</span> <span class="detail muted">{detail}</span>
  </span>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 52px 32px 92px 150px minmax(240px, 1fr);
    align-items: center;
    gap: 8px;
    height: var(--row);
    padding: 0 12px 0 4px;
    font-size: 12px;
    white-space: nowrap;
    cursor: default;
  }

  div:hover {
    background: var(--raised);
  }

  div[aria-selected="true"] {
    background: var(--selected);
  }

  .time {
    text-align: right;
  }

  .layer {
    color: var(--muted);
    font-size: 11px;
    font-weight: 650;
  }

  [data-layer="OML"] {
    color: var(--bcch);
  }

  [data-layer="RSL"] {
    color: var(--ccch);
  }

  [data-layer="Air"] {
    color: var(--sdcch);
  }

  .name {
    font-size: 11.5px;
    font-weight: 600;
  }

  .detail {
    margin-left: 6px;
    font-size: 11.5px;
  }

  .fault {
    color: var(--bad);
  }
</style>
