<script lang="ts">
  import { type Band, BANDS, findCarrier } from "../../../gsm/bands";
  import { megahertz } from "../format";
  import Panel from "../Panel.svelte";
  import type { Watch } from "../watch.svelte";
  import NumberField from "./NumberField.svelte";
  import SurveyChart from "./SurveyChart.svelte";
  import { hasWebUsb, type UsbControls } from "./usb-controls.svelte";

  const { watch, usb }: { watch: Watch; usb: UsbControls } = $props();

  let band = $state<Band>("dcs1800");

  const status = $derived(usb.status);
  const carrier = $derived(watch.bts.session?.equipment.carrier);
  const isIdle = $derived(!!status?.device && !status.activity && !status.started);
  const carriers = $derived(watch.bts.session?.equipment.carriers ?? []);
  const frequencies = $derived(carriers.map(({ downlinkHz }) => downlinkHz));
  const isPermitted = $derived(
    !!carrier && !!status && [status.permittedHz, ...status.otherPermittedHz].join() === frequencies.join(),
  );

  function retune(input: HTMLInputElement): void {
    const wanted = findCarrier(input.valueAsNumber, band);
    input.setCustomValidity(wanted ? "" : "No GSM band has this ARFCN.");
    if (wanted) watch.lab.retune(wanted);
    else input.reportValidity();
  }
</script>

<Panel title="Radio">
  {#snippet tools()}
    {#if status?.activity}
      <label class="row">{status.activity.step} <progress value={status.activity.done}></progress></label>
    {:else}
      <span class="muted">Checked against a model, untested on hardware</span>
    {/if}
  {/snippet}
  {#if usb.refusal}
    <p class="refusal" role="alert">{usb.refusal}</p>
  {/if}
  <ol>
    <li>
      <div class="row">
        <button disabled={!hasWebUsb} onclick={() => usb.choose()}>Choose a radio</button>
        <span class="clipped" title={status?.device?.versions}>
          {#if status?.device}<b>{status.device.name}</b>{:else}bladeRF 2.0 micro or USRP B2xx{/if}
        </span>
      </div>
      <label class="row" title="Kept in this browser: {usb.images.join(', ') || 'none'}">
        Images ({usb.images.length} kept)
        <input type="file" multiple onchange={({ currentTarget }) => usb.addImages([...(currentTarget.files ?? [])])} />
      </label>
    </li>
    <li>
      <div class="row">
        <select aria-label="Band" bind:value={band}>
          {#each Object.entries(BANDS) as [value, { name }] (value)}<option {value}>{name}</option>{/each}
        </select>
        <button disabled={!isIdle} onclick={() => usb.scan(band)}>Find a quiet channel</button>
        <label class="row wide" title={watch.lab.network ? undefined : "The BSC sets it"}>
          ARFCN
          <input
            type="number"
            value={carrier?.arfcn}
            disabled={!watch.lab.network || status?.started}
            onchange={({ currentTarget }) => retune(currentTarget)}
          />
        </label>
      </div>
      {#if usb.survey}
        <SurveyChart survey={usb.survey} arfcn={carrier?.arfcn} />
        {#if !watch.lab.network}<p>ARFCN {usb.survey.quietest.arfcn} is the quietest. Set it in the BSC.</p>{/if}
      {/if}
    </li>
    <li>
      <div class="row">
        <button
          disabled={!isIdle || !usb.survey || usb.adjustments.externalClock}
          title="Against a cell that the scan found"
          onclick={() => usb.measureClock()}
        >
          Measure the clock
        </button>
        <NumberField {usb} key="clockPpm" label="ppm" />
        <label class="row" title="An external reference">
          <input
            type="checkbox"
            checked={usb.adjustments.externalClock}
            onchange={({ currentTarget }) => usb.adjust({ externalClock: currentTarget.checked })}
          />
          10 MHz in
        </label>
      </div>
      {#if usb.clock}
        <p>ARFCN {usb.clock.carrier.arfcn} lay {Math.round(usb.clock.offsetHz)} Hz off. That is now corrected.</p>
      {/if}
    </li>
    <li>
      <label class="permit">
        <input
          type="checkbox"
          checked={isPermitted}
          disabled={!carrier || !status?.device}
          onchange={({ currentTarget }) => (currentTarget.checked && carrier ? usb.permit(carriers) : usb.stop())}
        />
        I may transmit on <b>{carrier ? frequencies.map((hz) => megahertz(hz)).join(", ") : "this channel"}</b> here: I hold
        a licence for it, or the signal stays in a cable or shielded box.
      </label>
    </li>
    <li>
      <div class="row">
        <button disabled={!isIdle || !isPermitted} title="This transmits" onclick={() => usb.measureLoop()}>
          Measure the TX/RX offset
        </button>
        <NumberField {usb} key="loopCorrection" label="Samples" />
      </div>
      {#if usb.loop}
        <p>Its own bursts came back after {usb.loop.delayMicroseconds.toFixed(1)} µs.</p>
      {/if}
    </li>
    <li>
      <div class="row">
        <NumberField {usb} key="attenuationDb" label="TX attenuation, dB" />
        <NumberField {usb} key="receiveGainDb" label="RX gain, dB" />
      </div>
      <div class="row">
        <NumberField {usb} key="levelCorrectionDb" label="Level correction, dB" />
        <button class="primary" disabled={!isIdle || !isPermitted} onclick={() => usb.startCell()}>Go on air</button>
      </div>
    </li>
  </ol>
</Panel>

<style>
  ol {
    margin: 0;
    padding: 2px 12px 2px 28px;
    overflow: auto;
  }

  li {
    padding: 5px 0;
  }

  li + li {
    border-top: 1px solid var(--line);
  }

  li::marker {
    color: var(--muted);
    font-weight: 650;
  }

  li > :global(* + *) {
    display: flex;
    margin-top: 4px;
  }

  .row {
    gap: 6px;
    white-space: nowrap;
  }

  .wide {
    flex: 1;
    min-width: 110px;
  }

  .refusal {
    padding: 6px 12px 0;
  }

  input[type="checkbox"] {
    margin: 0;
    vertical-align: -2px;
  }

  input[type="number"] {
    padding-right: 0;
  }

  input[type="file"] {
    font: inherit;
  }
</style>
