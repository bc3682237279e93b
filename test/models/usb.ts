// The two ways to a device model: WebUSB in this process, and the socket of `peers/libusb-relay`.
//
// A model has `speed` (3 High, 4 Super), `descriptors` (a Buffer: device, then configuration), `strings` (by index), and
//   control({ requestType, request, value, index, length }, data) -> Buffer for IN
//   bulkOut(endpoint, data)
//   bulkIn(endpoint, length, signal) -> Buffer, when it has one; it rejects if `signal` aborts first
//   setAlternate?(interfaceNumber, alternate), reset?(), closed?()
// Each may be async. A model throws for whatever the real device would not take: that is kept in `violations`.

import { once } from "node:events";
import { createServer } from "node:net";

const [NO_DEVICE, STALL, CANCELLED] = [-4, -9, -10];
const GET_DESCRIPTOR = 6;

class UsbError extends Error {
  constructor(readonly code) {
    super(`USB error ${code}`);
  }
}

function parseInterfaces(descriptors) {
  const settings = [];
  for (let at = 18; at < descriptors.length; at += descriptors[at]) {
    const [, type, first, second] = descriptors.subarray(at);
    if (type === 4) settings.push({ number: first, alternate: second, endpoints: [] });
    if (type === 5) settings.at(-1).endpoints.push({ address: first, packetSize: descriptors.readUInt16LE(at + 4) });
  }
  return settings;
}

/** `interfaces` is, per interface, per alternate setting, the addresses of its bulk endpoints. */
export function describeDevice({ vendor, product, speed, interfaces }) {
  const word = (value) => [value & 255, value >> 8];
  const isSuper = speed === 4;
  const body = interfaces.flatMap((settings, number) =>
    settings.flatMap((endpoints, alternate) => [
      ...[9, 4, number, alternate, endpoints.length, 0xff, 0, 0, 0],
      ...endpoints.flatMap((address) => [7, 5, address, 2, ...word(isSuper ? 1024 : 512), 0]),
    ]),
  );
  return Buffer.from([
    ...[18, 1, ...word(isSuper ? 0x300 : 0x210), 0, 0, 0, isSuper ? 9 : 64],
    ...[...word(vendor), ...word(product), 0, 0, 1, 2, 3, 1],
    ...[9, 2, ...word(9 + body.length), interfaces.length, 1, 0, 0x80, 100, ...body],
  ]);
}

/** What USB itself does for any device: claims, alternate settings, halts, order per endpoint, and the cable. */
export class UsbPort {
  violations = [];
  private alternates = new Map();
  private halted = new Set();
  private queues = new Map();
  private cable = new AbortController();

  constructor(public model) {}

  get isPlugged() {
    return !this.cable.signal.aborted;
  }

  stall(endpoint) {
    this.halted.add(endpoint);
  }

  clearHalt(endpoint) {
    this.halted.delete(endpoint);
  }

  unplug() {
    this.cable.abort();
    this.close();
  }

  /** A device that lost its power comes back as a new model. */
  plug(model) {
    this.model = model;
    this.halted.clear();
    this.cable = new AbortController();
  }

  claim(number) {
    if (!this.alternates.has(number)) this.alternates.set(number, 0);
  }

  release(number) {
    this.alternates.delete(number);
  }

  close() {
    this.alternates.clear();
    this.model.closed?.();
  }

  setAlternate(number, alternate) {
    return this.attempt(() => {
      if (!this.alternates.has(number)) throw new Error(`interface ${number} is not claimed`);
      this.alternates.set(number, alternate);
      return this.model.setAlternate?.(number, alternate);
    });
  }

  control(setup, data) {
    return this.attempt(() => {
      if (setup.requestType !== 0x80 || setup.request !== GET_DESCRIPTOR) return this.model.control(setup, data);
      const [type, index] = [setup.value >> 8, setup.value & 255];
      const text = Buffer.from(index === 0 ? "\u0409" : (this.model.strings[index] ?? ""), "utf16le");
      const { descriptors } = this.model;
      const found = { 1: descriptors.subarray(0, 18), 2: descriptors.subarray(18), 3: [2 + text.length, 3, ...text] };
      if (!found[type]) throw new UsbError(STALL);
      return Buffer.from(found[type]).subarray(0, setup.length);
    });
  }

  /** `data` for an OUT endpoint, and a length for an IN one. */
  bulk(endpoint, dataOrLength, cancel) {
    const signal = AbortSignal.any([cancel, this.cable.signal]);
    const run = () => {
      signal.throwIfAborted();
      const isOffered = parseInterfaces(this.model.descriptors).some(
        ({ number, alternate, endpoints }) =>
          this.alternates.get(number) === alternate && endpoints.some(({ address }) => address === endpoint),
      );
      if (!isOffered) throw new Error(`endpoint 0x${endpoint.toString(16)} is in no claimed setting`);
      if (this.halted.has(endpoint)) throw new UsbError(STALL);
      return endpoint & 0x80
        ? this.model.bulkIn(endpoint, dataOrLength, signal)
        : this.model.bulkOut(endpoint, dataOrLength);
    };
    const result = Promise.allSettled([this.queues.get(endpoint)]).then(() => this.attempt(run, signal));
    this.queues.set(endpoint, result);
    return result;
  }

  private async attempt(action, signal?) {
    try {
      if (!this.isPlugged) throw new UsbError(NO_DEVICE);
      return await action();
    } catch (error) {
      if (!this.isPlugged) throw new UsbError(NO_DEVICE);
      if (signal?.aborted) throw new UsbError(CANCELLED);
      if (!(error instanceof UsbError)) this.violations.push(error.message);
      throw new UsbError(STALL);
    }
  }
}

/** As much of WebUSB's `USBDevice` as a driver needs, with Chromium's errors. */
export function webUsbDevice(port) {
  const { descriptors, strings } = port.model;
  const settings = parseInterfaces(descriptors);
  let session = new AbortController();
  const finish = async (transfer, sent?) => {
    try {
      const bytes = await transfer;
      return sent
        ? { status: "ok", bytesWritten: sent.length }
        : { status: "ok", data: new DataView(Uint8Array.from(bytes ?? []).buffer) };
    } catch ({ code }) {
      if (code === STALL) return { status: "stall", bytesWritten: 0 };
      throw code === CANCELLED
        ? new DOMException("The transfer was cancelled.", "AbortError")
        : new DOMException("The device was disconnected.", "NotFoundError");
    }
  };
  const copy = (data = new Uint8Array(0)) =>
    Buffer.from(new Uint8Array(data.buffer ?? data, data.byteOffset ?? 0, data.byteLength));
  const setupOf = ({ requestType, recipient, ...rest }, direction, length) => ({
    ...rest,
    length,
    requestType:
      direction |
      (["standard", "class", "vendor"].indexOf(requestType) << 5) |
      ["device", "interface", "endpoint", "other"].indexOf(recipient),
  });
  const interfaces = [...new Set(settings.map(({ number }) => number))].map((interfaceNumber) => ({
    interfaceNumber,
    alternates: settings
      .filter(({ number }) => number === interfaceNumber)
      .map(({ alternate, endpoints }) => ({
        alternateSetting: alternate,
        endpoints: endpoints.map(({ address, packetSize }) => ({
          endpointNumber: address & 15,
          direction: address & 0x80 ? "in" : "out",
          packetSize,
        })),
      })),
  }));
  return {
    vendorId: descriptors.readUInt16LE(8),
    productId: descriptors.readUInt16LE(10),
    manufacturerName: strings[1],
    productName: strings[2],
    serialNumber: strings[3],
    configuration: { configurationValue: 1, interfaces },
    open: async () => void (session = new AbortController()),
    close: async () => (session.abort(), port.close()),
    selectConfiguration: async () => undefined,
    claimInterface: async (number) => port.claim(number),
    releaseInterface: async (number) => port.release(number),
    selectAlternateInterface: (number, alternate) => finish(port.setAlternate(number, alternate)),
    clearHalt: async (direction, endpoint) => port.clearHalt(endpoint | (direction === "in" ? 0x80 : 0)),
    controlTransferIn: (setup, length) => finish(port.control(setupOf(setup, 0x80, length))),
    controlTransferOut: (setup, data, bytes = copy(data)) =>
      finish(port.control(setupOf(setup, 0, bytes.length), bytes), bytes),
    transferIn: (endpoint, length) => finish(port.bulk(endpoint | 0x80, length, session.signal)),
    transferOut: (endpoint, data, bytes = copy(data)) => finish(port.bulk(endpoint, bytes, session.signal), bytes),
  };
}

/** Gives [result, payload] for one of the relay's requests. */
async function answerRelay(port, { op, a, b, length, payload }, cancel) {
  const sized = (bytes) => [bytes?.length ?? 0, bytes];
  switch (op) {
    case 1:
      return port.isPlugged ? [port.model.speed, port.model.descriptors] : [NO_DEVICE];
    case 4:
      return (port.claim(a), [0]);
    case 5:
      return (port.release(a), [0]);
    case 6:
      return (await port.setAlternate(a, b), [0]);
    case 7:
      return (await port.model.reset?.(), [0]);
    case 8:
      return (port.clearHalt(a), [0]);
    case 9: {
      const [value, index, size] = [2, 4, 6].map((at) => payload.readUInt16LE(at));
      const setup = { requestType: payload[0], request: payload[1], value, index, length: size };
      const bytes = await port.control(setup, payload.subarray(8));
      return payload[0] & 0x80 ? sized(bytes) : [payload.length - 8];
    }
    case 10:
      return a & 0x80 ? sized(await port.bulk(a, length, cancel)) : (await port.bulk(a, payload, cancel), [length]);
    default:
      return [0];
  }
}

/** Offers the port on a Unix socket. Returns a function that stops it. */
export async function serveRelay(port, path) {
  const sockets = [];
  const server = createServer((socket) => {
    const waiting = new Map();
    let pending = Buffer.alloc(0);
    const serve = async (message) => {
      const id = message.readUInt32LE(4);
      const [op, a, b] = message.subarray(8);
      if (op === 11) return waiting.get(id)?.abort();
      waiting.set(id, new AbortController());
      const request = { op, a, b, length: message.readInt32LE(12), payload: message.subarray(16) };
      const [result, payload = Buffer.alloc(0)] = await answerRelay(port, request, waiting.get(id).signal).catch(
        ({ code }) => [code],
      );
      waiting.delete(id);
      socket.write(Buffer.concat([new Uint8Array(Int32Array.of(payload.length, id, 0, result).buffer), payload]));
    };
    sockets.push(socket.on("error", () => undefined));
    socket.on("close", () => waiting.forEach((request) => request.abort()));
    socket.on("data", (bytes) => {
      pending = Buffer.concat([pending, bytes]);
      while (pending.length >= 16 && pending.length >= 16 + pending.readUInt32LE(0)) {
        const size = 16 + pending.readUInt32LE(0);
        void serve(pending.subarray(0, size));
        pending = pending.subarray(size);
      }
    });
  }).listen(path);
  await once(server, "listening");
  return async () => {
    for (const socket of sockets) socket.destroy();
    await once(server.close(), "close");
  };
}
