<script lang="ts" module>
  /** What ties a control to its label and its message. */
  export interface ControlAttributes {
    readonly id: string;
    readonly "aria-invalid": boolean;
    readonly "aria-describedby": string;
  }
</script>

<script lang="ts">
  import type { Snippet } from "svelte";

  interface Props {
    label: string;
    hint?: string;
    problem?: string;
    children: Snippet<[ControlAttributes]>;
  }

  const { label, hint, problem, children }: Props = $props();
  const id = $props.id();
</script>

<div class="field">
  <label for={id}>{label}</label>
  {@render children({ id, "aria-invalid": problem !== undefined, "aria-describedby": `${id}-note` })}
  <p id="{id}-note" class={problem ? "refusal" : "muted"}>{problem ?? hint}</p>
</div>

<style>
  .field {
    display: grid;
    grid-template-columns: var(--label, 104px) var(--control, 124px) minmax(0, 1fr);
    align-items: start;
    gap: 0 8px;
  }

  label {
    line-height: 24px;
    white-space: nowrap;
  }

  p {
    padding-top: 4px;
    font-size: 12px;
  }

  .field :global(:is(select, input:not([type="checkbox"]))) {
    width: 100%;
  }

  .field :global([type="checkbox"]) {
    justify-self: start;
    margin: 5px 0;
  }
</style>
