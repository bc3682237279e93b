<script lang="ts">
  import type { Field } from "../../gsm/codec/codec";
  import { inspect } from "../inspect";
  import type { TraceEvent } from "../trace";
  import FieldTree from "./FieldTree.svelte";
  import Panel from "./Panel.svelte";

  const { event }: { event?: TraceEvent } = $props();
  const shown = $derived(event && inspect(event));
  let pointed = $state.raw<Field>();

  function isPointed(octet: number): boolean {
    return pointed !== undefined && 8 * octet < pointed.endBit && 8 * (octet + 1) > pointed.startBit;
  }
</script>

<Panel title="Message">
  {#snippet tools()}
    <span class="muted">{shown?.message?.tree.spec ?? ""}</span>
  {/snippet}
  {#if !shown}
    <p class="muted">Choose a line of the trace to see its fields and the bytes that they come from.</p>
  {:else if !shown.message}
    <p><b>{shown.subject}</b><br />{shown.title}<br /><span class="muted">{shown.detail}</span></p>
  {:else}
    {@const { tree, bytes } = shown.message}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
    <div class="fields" tabindex="0">
      <h3>{tree.label}</h3>
      {#if tree.text}<p class="fault">{tree.text}</p>{/if}
      <FieldTree fields={tree.children} bind:pointed />
    </div>
    <code>
      {#each bytes as octet, index (index)}
        <span class:pointed={isPointed(index)}>{octet.toString(16).padStart(2, "0")}</span>
      {/each}
    </code>
  {/if}
</Panel>

<style>
  p {
    padding: 10px 12px;
  }

  .fault {
    padding-block: 0 4px;
    color: var(--bad);
  }

  .fields {
    flex: 1;
    padding-bottom: 6px;
    overflow: auto;
  }

  h3 {
    padding: 7px 12px 3px;
    font-size: 12px;
  }

  code {
    display: flex;
    flex-wrap: wrap;
    max-height: 35%;
    padding: 6px 9px;
    overflow: auto;
    border-top: 1px solid var(--line);
    background: var(--raised);
  }

  code span {
    padding: 0 3px;
  }

  .pointed {
    background: var(--accent);
    color: var(--panel);
  }
</style>
