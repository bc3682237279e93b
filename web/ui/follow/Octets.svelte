<script lang="ts">
  import { toHex } from "../../../gsm/bytes";

  /** The octets from `from` up to `to` are the message that is followed. */
  const { bytes, from, to }: { bytes: Uint8Array; from: number; to: number } = $props();
  const hex = (start: number, end?: number): string => toHex(bytes.subarray(start, end), " ");
</script>

<code>{hex(0, from)} <mark>{hex(from, to)}</mark> {hex(to)}</code>

<style>
  code {
    display: block;
    color: var(--muted);
    font-size: 13px;
  }

  mark {
    padding: 1px 3px;
    border-radius: 3px;
    background: var(--selected);
    color: var(--text);
    font-weight: 650;
  }
</style>
