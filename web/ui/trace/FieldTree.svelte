<script lang="ts">
  import type { Field } from "../../../gsm/codec/codec";
  import { clamp } from "../../../gsm/numbers";
  import { meaningOf } from "../../meanings/meanings";

  const { tree, bytes }: { tree: Field; bytes: Uint8Array } = $props();

  interface Row {
    readonly field: Field;
    readonly depth: number;
    /** Its own, or that of what it is part of. */
    readonly spec?: string;
  }

  function rowsOf(parent: Field, depth: number, inherited?: string): Row[] {
    return parent.children.flatMap((field) => {
      const spec = field.spec ?? inherited;
      return [{ field, depth, spec }, ...rowsOf(field, depth + 1, spec)];
    });
  }

  const rows = $derived(rowsOf(tree, 1, tree.spec));
  let pointed = $state(-1);
  const row = $derived(pointed < 0 ? undefined : rows[pointed]);
  const covers = ({ startBit, endBit }: Field, octet: number): boolean =>
    8 * octet < endBit && 8 * (octet + 1) > startBit;

  /** A field that is part of one or two octets, as in ".101 1..." */
  function bitsOf({ startBit, endBit }: Field): string {
    const [first, last] = [startBit >> 3, (endBit + 7) >> 3];
    if (last - first > 2) return "";
    const bits = Array.from(bytes.subarray(first, last), (octet) => octet.toString(2).padStart(8, "0")).join("");
    return bits
      .replace(/./g, (bit, at: number) => (8 * first + at >= startBit && 8 * first + at < endBit ? bit : "·"))
      .replace(/(.{4})/g, "$1 ");
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = ({ ArrowUp: -1, ArrowDown: 1, Home: -Infinity, End: Infinity } as Partial<Record<string, number>>)[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    pointed = clamp(pointed + step, 0, rows.length - 1);
    document.getElementById(`field-${pointed}`)?.scrollIntoView({ block: "nearest" });
  }
</script>

<header>
  <h3>{tree.label}</h3>
  <p class={tree.text ? "refusal" : "muted"}>{tree.text ?? meaningOf(tree.label)}</p>
</header>
<div
  class="fields"
  role="tree"
  aria-label="Fields"
  aria-activedescendant={row && `field-${pointed}`}
  tabindex="0"
  {onkeydown}
>
  {#each rows as { field, depth }, index (field)}
    <!-- svelte-ignore a11y_interactive_supports_focus (the tree takes the keys) -->
    <div
      id="field-{index}"
      role="treeitem"
      aria-level={depth}
      aria-selected={index === pointed}
      style:--depth={depth}
      onpointermove={() => (pointed = index)}
      onpointerdown={() => (pointed = index)}
    >
      <span class:muted={field.children.length === 0}>{field.label}</span>
      <bdi>{field.children.at(0)?.label === field.text ? "" : field.text}</bdi>
    </div>
  {/each}
</div>
<div class="meaning" aria-live="polite">
  {#if row}
    <p><b>{row.field.label}</b> <code>{bitsOf(row.field)}</code> <span class="muted">{row.spec}</span></p>
    <p>{meaningOf(row.field.label)}</p>
  {:else}
    <p class="muted">Point at a field or a byte, or use the arrow keys.</p>
  {/if}
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
<code class="octets" tabindex="0">
  {#each bytes as octet, index (index)}
    <span
      role="presentation"
      class:pointed={row && covers(row.field, index)}
      onpointermove={() => (pointed = rows.findLastIndex(({ field }) => covers(field, index)))}
    >
      {octet.toString(16).padStart(2, "0")}
    </span>
  {/each}
</code>

<style>
  header {
    padding: 7px 12px 5px;
    font-size: 12px;
  }

  h3 {
    font-size: 13px;
  }

  .fields {
    flex: 1;
    padding-bottom: 6px;
    overflow: auto;
    font-size: 12px;
  }

  .fields div {
    display: flex;
    gap: 8px;
    padding: 1px 12px 1px calc(12px * var(--depth));
    cursor: default;
  }

  .fields span {
    flex: none;
  }

  bdi {
    overflow-wrap: anywhere;
  }

  [aria-selected="true"] {
    background: var(--selected);
  }

  .meaning {
    flex: none;
    min-height: 68px;
    padding: 6px 12px;
    border-top: 1px solid var(--line);
    font-size: 12px;
  }

  .meaning span {
    float: right;
  }

  .octets {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    max-height: 25%;
    padding: 6px 9px;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--raised);
  }

  .octets span {
    padding: 0 4px;
  }

  .pointed {
    background: var(--accent);
    color: var(--panel);
  }
</style>
