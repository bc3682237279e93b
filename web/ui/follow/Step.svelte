<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, spec, text, children }: { title: string; spec?: string; text: string; children?: Snippet } = $props();
</script>

<li>
  <h4>{title} <span class="muted">{spec}</span></h4>
  <div>
    <p>{text}</p>
    {@render children?.()}
  </div>
</li>

<style>
  li {
    display: grid;
    grid-template-columns: 132px minmax(0, 1fr);
    gap: 12px;
    padding: 7px 14px 7px 12px;
    border-bottom: 1px solid var(--line);
    font-size: 12px;
  }

  h4 {
    margin: 0;
    font-size: inherit;
  }

  span {
    display: block;
    font-size: 10.5px;
    font-weight: 400;
  }

  p {
    margin-bottom: 3px;
  }
</style>
