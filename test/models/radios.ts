import { b200Images, B200Model } from "./b200";
import { BladeRfModel, bladeRfImages } from "./bladerf";

/** `truth` is what the surroundings take the hardware to be. No model can know it, so it is what each driver assumes. */
export const RADIOS = [
  {
    name: "bladeRF",
    create: ({ needsImage } = {}) => new BladeRfModel(needsImage ? { fpga: null } : {}),
    images: { "hostedxA4.rbf": bladeRfImages["hostedxA4.rbf"] },
    sampleEndpoints: [0x81, 0x01],
    truth: { loopDelay: 60, fullScaleDbm: 0 },
  },
  {
    name: "USRP",
    create: ({ needsImage } = {}) => new B200Model({ name: "B210", ...(needsImage && { fpga: null }) }),
    images: { "usrp_b210_fpga.bin": b200Images["usrp_b210_fpga.bin"] },
    sampleEndpoints: [0x86, 0x02],
    truth: { loopDelay: 67, fullScaleDbm: 9 },
  },
];
