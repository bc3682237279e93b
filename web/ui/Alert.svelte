<script lang="ts">
  const { cause, fix, ondismiss }: { cause: string; fix: string; ondismiss?: () => void } = $props();
</script>

<p role="alert">
  {#if ondismiss}<button onclick={ondismiss}>Dismiss</button>{/if}
  <strong>{cause}</strong>
  <!-- Messages mark what is to be typed with back quotes. -->
  {#each fix.split("`") as part, index (index)}{#if index % 2}<code>{part}</code>{:else}{part}{/if}{/each}
</p>

<style>
  button {
    float: right;
    margin-block: -3px;
  }

  p {
    padding: 8px 12px;
    border: 1px solid var(--bad);
    border-left-width: 4px;
    border-radius: 6px;
    background: color-mix(in srgb, var(--bad) 8%, var(--panel));
  }
</style>
