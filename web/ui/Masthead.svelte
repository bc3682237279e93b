<script lang="ts">
  import { addressWith } from "./address";
  import TimeBar from "./TimeBar.svelte";
  import { type ViewName, VIEWS } from "./views";
  import type { Watch } from "./watch.svelte";

  const { watch }: { watch: Watch } = $props();

  function open(event: MouseEvent, view: ViewName): void {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    watch.show(view);
  }
</script>

<header>
  <h1><img src="icon.svg" alt="" width="20" height="20" />webbts</h1>
  <nav aria-label="Views">
    {#each Object.keys(VIEWS) as ViewName[] as view (view)}
      <a
        href={addressWith({ view, lesson: undefined })}
        aria-current={view === watch.view ? "page" : undefined}
        onclick={(event) => open(event, view)}
      >
        {VIEWS[view].title}
      </a>
    {/each}
  </nav>
  <TimeBar {watch} />
</header>

<style>
  header,
  nav,
  h1 {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
  }

  header {
    gap: 4px 14px;
    padding-left: 2px;
  }

  h1 {
    gap: 6px;
    font-size: 17px;
    letter-spacing: -0.02em;
  }

  nav {
    margin-right: auto;
  }

  a {
    padding: 5px 9px 3px;
    border-bottom: 2px solid transparent;
    color: var(--muted);
    text-decoration: none;
  }

  a:hover {
    color: var(--text);
  }

  a[aria-current] {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
