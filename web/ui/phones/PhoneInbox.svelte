<script lang="ts">
  import type { InboxItem } from "../../phone/inbox";

  const { items }: { items: readonly InboxItem[] } = $props();

  const HEADINGS: Record<InboxItem["kind"], string> = {
    sms: "SMS from",
    broadcast: "Broadcast,",
    warning: "Warning",
    ussd: "Answer to",
    notice: "",
  };
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
<ul aria-label="Inbox" aria-live="polite" tabindex={items.length > 0 ? 0 : undefined}>
  {#each items.toReversed() as { id, kind, from, text } (id)}
    <li class={kind}><span class="muted">{`${HEADINGS[kind]} ${from}`.trim()}:</span> <bdi>{text}</bdi></li>
  {/each}
</ul>

<style>
  ul {
    max-height: 100px;
    overflow: auto;
  }

  li {
    padding: 2px 0;
    border-top: 1px solid var(--line);
    overflow-wrap: anywhere;
  }

  bdi {
    white-space: pre-wrap;
  }

  .notice {
    color: var(--muted);
  }

  .warning {
    color: var(--bad);
    font-weight: 600;
  }
</style>
