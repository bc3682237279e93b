<script lang="ts">
  import type { Snippet } from "svelte";

  const { title, tools, children }: { title: string; tools?: Snippet; children: Snippet } = $props();
</script>

<section class="card" aria-label={title}>
  <header>
    <h2>{title}</h2>
    {@render tools?.()}
  </header>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden;
  }

  header {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 2px 12px;
    min-height: 33px;
    padding: 3px 12px;
    border-bottom: 1px solid var(--line);
  }

  h2 {
    font-size: 13px;
    font-weight: 650;
  }
</style>
