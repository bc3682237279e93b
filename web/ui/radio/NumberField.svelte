<script lang="ts">
  import { ADJUSTMENT_LIMITS } from "./storage";
  import type { UsbControls } from "./usb-controls.svelte";

  const { usb, key, label }: { usb: UsbControls; key: keyof typeof ADJUSTMENT_LIMITS; label: string } = $props();
  const [min, max] = $derived(ADJUSTMENT_LIMITS[key]);
</script>

<label class="row">
  {label}
  <input
    type="number"
    required
    {min}
    {max}
    step={key === "clockPpm" ? "any" : 1}
    value={usb.adjustments[key]}
    onchange={({ currentTarget }) =>
      currentTarget.reportValidity() && usb.adjust({ [key]: currentTarget.valueAsNumber })}
  />
</label>

<style>
  label {
    flex: 1 1 auto;
    white-space: nowrap;
  }

  input {
    min-width: 52px;
    padding-right: 0;
  }
</style>
