import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { findCarrier } from "../../../gsm/bands";
import { FRAME_MS } from "../../../gsm/tdma/time";
import { FRAME_SAMPLES } from "../../../worklets/phy/sampling";
import { UsbRadio } from "../../../worklets/radio/sdr/usb-radio";
import { loadPhy } from "../../support/phy";

const IDENTITY = { vendorId: 0x2cf0, productId: 0x5250, serialNumber: "a" };
const CARRIER = findCarrier(871);
const FACTS = {
  samplesPerSymbol: 4,
  fullScale: 2047,
  loopDelaySamples: 0,
  fullScaleDbm: 0,
  mostReceiveGainDb: 70,
  mostAttenuationDb: 89,
};

/** A radio on a device that obeys everything, and whose time passes only in `until`. */
async function start() {
  const obeys = () => vi.fn(async () => undefined);
  const device = {
    facts: FACTS,
    isOn: false,
    tune: obeys(),
    setClock: obeys(),
    setReceiveGain: obeys(),
    setAttenuation: obeys(),
    startStream: obeys(),
    setTransmitter: async (on) => void (device.isOn = on),
    transmit: vi.fn(() => true),
    close: async () => void (device.isOn = false),
  };
  let frame = 0;
  const radio = new UsbRadio(await loadPhy(), {
    drivers: { bladeRf: { open: async () => device } },
    devices: async () => [{ ...IDENTITY, close: obeys() }],
    now: () => frame * FRAME_MS,
    pause: setImmediate,
  });
  let goesOn = true;
  const running = radio.run(() => goesOn);
  const silence = new Int16Array(2 * FRAME_SAMPLES);
  const until = async (isSo, seconds = 10) => {
    for (const end = frame + (1000 * seconds) / FRAME_MS; !isSo(); await setImmediate()) {
      if (frame > end) throw new Error(`Not within ${seconds} s: ${isSo}`);
      device.startStream.mock.lastCall?.[0].received(FRAME_SAMPLES * frame++, silence);
    }
  };
  const finish = async (promise, seconds?) => {
    let isSettled = false;
    void Promise.allSettled([promise]).then(() => (isSettled = true));
    await until(() => isSettled, seconds);
    return promise;
  };
  onTestFinished(() => {
    goesOn = false;
    return finish(running, Infinity);
  });
  radio.connect(IDENTITY, async () => undefined);
  await until(() => radio.status().device);
  return { radio, device, until, finish };
}

test("a scan sends nothing, keeps others out, and gives the receiver back to the cell", async () => {
  const { radio, device, finish } = await start();
  radio.goOnAir(CARRIER, 0);
  await radio.permit(CARRIER);
  const scan = radio.survey("gsm850");
  expect(radio.status().activity).toEqual({ step: "Scanning", done: 0 });
  await expect(radio.measureLoop()).rejects.toThrow("Another measurement");
  expect((await finish(scan)).levels).toHaveLength(124);
  expect(device.transmit).not.toHaveBeenCalled();
  expect(device.tune).toHaveBeenLastCalledWith({ receiveHz: CARRIER.uplinkHz, transmitHz: CARRIER.downlinkHz });
  expect(radio.status().activity).toBeUndefined();
});

test("test bursts need a confirmed frequency, and Stop ends them", async () => {
  const { radio, device, until, finish } = await start();
  await expect(radio.measureLoop()).rejects.toThrow("Confirm a frequency first");
  await radio.permit(CARRIER);
  await expect(finish(radio.measureLoop())).rejects.toThrow("did not hear itself");
  expect([device.transmit.mock.calls.length > 0, device.isOn]).toEqual([true, false]);

  const loop = radio.measureLoop();
  await until(() => device.isOn);
  void radio.stop();
  await expect(finish(loop)).rejects.toThrow("Stopped.");
  expect(device.isOn).toBe(false);
});

test("a request that hangs while samples flow does not keep the transmitter on after Stop", async () => {
  const { radio, device, until } = await start();
  device.setAttenuation.mockImplementationOnce(() => new Promise(() => undefined));
  radio.goOnAir(CARRIER, 0);
  await radio.permit(CARRIER);
  void radio.startCell();
  await until(() => device.setAttenuation.mock.calls.length > 0);
  void radio.stop();
  expect(device.isOn).toBe(true);
  await until(() => !device.isOn, 60);
  expect(radio.status().transmitting).toBeUndefined();
});
