<script lang="ts">
  const { label, accept, take }: { label: string; accept: string; take: (file: File) => unknown } = $props();

  let input: HTMLInputElement;

  function chosen(): void {
    const file = input.files?.item(0);
    if (file) take(file);
    // So that the same file can be chosen again once it is mended.
    input.value = "";
  }
</script>

<button type="button" onclick={() => input.click()}>{label}</button>
<input type="file" hidden {accept} bind:this={input} onchange={chosen} />
