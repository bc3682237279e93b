<script lang="ts" generics="Value extends string | number">
  let {
    label,
    options,
    value = $bindable(),
  }: { label: string; options: readonly (readonly [Value, string])[]; value: Value } = $props();
</script>

<span class="joined" role="group" aria-label={label}>
  {#each options as [option, text] (option)}
    <button aria-pressed={option === value} onclick={() => (value = option)}>{text}</button>
  {/each}
</span>
