<script lang="ts" module>
  export type Tone = "good" | "busy" | "bad" | "off";
</script>

<script lang="ts">
  const { tone, text }: { tone: Tone; text: string } = $props();
</script>

<span class={tone}>{text}</span>

<style>
  span {
    color: var(--muted);
    font-weight: 550;
    white-space: nowrap;
  }

  /* Each tone has its own shape too. */
  span::before {
    content: "";
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    box-sizing: border-box;
    border: 1.5px solid;
    border-radius: 50%;
  }

  .good {
    color: var(--good);
  }

  .good::before {
    background: currentColor;
  }

  .busy {
    color: var(--busy);
  }

  .busy::before {
    background: linear-gradient(90deg, currentColor 50%, transparent 50%);
  }

  .bad {
    color: var(--bad);
  }

  .bad::before {
    border-radius: 1px;
    background: currentColor;
  }
</style>
