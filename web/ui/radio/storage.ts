// What the browser keeps for USB radios: the user's image files, and each device's adjustments.

import * as v from "valibot";
import { type Adjustments, DEFAULT_ADJUSTMENTS, type UsbIdentity } from "../../../worklets/interface/usb-radio";

/** The number is the format's version. */
const IMAGE_CACHE = "webbts-images-1";
const ADJUSTMENTS_VERSION = 1;
/** The largest FPGA image is 13 MB. */
const LARGEST_IMAGE_BYTES = 32e6;
const IMAGE_NAME = /^(usrp_b2\w+\.(hex|bin)|hostedxA\d\.rbf)$/;
/** What a download adds to a name: "hostedxA4-latest (1).rbf". */
const DECORATION = /(-latest)?( ?\(\d+\))?(?=\.\w+$)/;

export const ADJUSTMENT_LIMITS = {
  receiveGainDb: [0, 76],
  attenuationDb: [0, 89],
  clockPpm: [-20, 20],
  loopCorrection: [-1000, 1000],
  levelCorrectionDb: [-60, 60],
} as const;

const within = (key: keyof typeof ADJUSTMENT_LIMITS): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(ADJUSTMENT_LIMITS[key][0]), v.maxValue(ADJUSTMENT_LIMITS[key][1]));

const Stored = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    version: v.literal(ADJUSTMENTS_VERSION),
    adjustments: v.object({
      receiveGainDb: within("receiveGainDb"),
      attenuationDb: within("attenuationDb"),
      clockPpm: within("clockPpm"),
      externalClock: v.boolean(),
      loopCorrection: v.pipe(within("loopCorrection"), v.integer()),
      levelCorrectionDb: within("levelCorrectionDb"),
    }),
  }),
);

/** The TX/RX offset depends on the sample rate. */
function keyOf({ vendorId, productId, serialNumber }: UsbIdentity, isWide: boolean): string {
  return `webbts-radio-${vendorId}-${productId}-${serialNumber ?? ""}${isWide ? "-wide" : ""}`;
}

export function loadAdjustments(device: UsbIdentity, isWide: boolean): Adjustments {
  const stored = v.safeParse(Stored, localStorage.getItem(keyOf(device, isWide)));
  return stored.success ? stored.output.adjustments : DEFAULT_ADJUSTMENTS;
}

export function saveAdjustments(device: UsbIdentity, isWide: boolean, adjustments: Adjustments): void {
  localStorage.setItem(keyOf(device, isWide), JSON.stringify({ version: ADJUSTMENTS_VERSION, adjustments }));
}

/** Keeps all of the files, or none. */
export async function keepImages(files: readonly File[]): Promise<void> {
  const named = files.map((file) => ({ file, name: file.name.replace(DECORATION, "") }));
  for (const { file, name } of named) {
    if (!IMAGE_NAME.test(name))
      throw new Error(`${file.name} is not named like an image, such as hostedxA4.rbf or usrp_b200_fpga.bin.`);
    if (file.size === 0 || file.size > LARGEST_IMAGE_BYTES)
      throw new Error(`${file.name} has ${file.size} bytes, which no image has. Download it again.`);
  }
  const cache = await caches.open(IMAGE_CACHE);
  for (const { file, name } of named) await cache.put(`/${name}`, new Response(file));
}

export async function keptImage(name: string): Promise<Uint8Array | undefined> {
  const response = await (await caches.open(IMAGE_CACHE)).match(`/${name}`);
  return response && new Uint8Array(await response.arrayBuffer());
}

export async function keptImageNames(): Promise<string[]> {
  const requests = await (await caches.open(IMAGE_CACHE)).keys();
  return requests.map(({ url }) => new URL(url).pathname.slice(1));
}
