<script lang="ts">
  import type { Field } from "../../gsm/codec/codec";
  import FieldTree from "./FieldTree.svelte";

  let {
    fields,
    depth = 0,
    pointed = $bindable(),
  }: { fields: readonly Field[]; depth?: number; pointed?: Field } = $props();
</script>

<ul>
  {#each fields as field (field)}
    <li>
      <div
        role="presentation"
        style:--depth={depth}
        onpointerenter={() => (pointed = field)}
        onpointerleave={() => (pointed = undefined)}
      >
        <span class="label muted">{field.label}</span>
        <span class="value">{field.text}</span>
        <span class="spec muted">{field.spec}</span>
      </div>
      {#if field.children.length > 0}
        <FieldTree fields={field.children} depth={depth + 1} bind:pointed />
      {/if}
    </li>
  {/each}
</ul>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0 8px;
    padding: 1px 12px 1px calc(12px + 12px * var(--depth));
    font-size: 12px;
  }

  div:hover {
    background: var(--selected);
  }

  .label,
  .spec {
    flex: none;
  }

  .value {
    flex: auto;
    overflow-wrap: anywhere;
  }

  .spec {
    font-size: 10.5px;
  }
</style>
