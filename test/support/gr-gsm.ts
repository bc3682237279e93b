import { lines, output } from "./processes";

/** The blocks that gr-gsm finds in a downlink recording. */
export async function grGsm(path, ...flags) {
  return lines(await output("test/peers/grgsm_text.py", [path, ...flags])).map((line) => {
    const [fn, tn, type, hex] = line.split(" ");
    return { fn: Number(fn), tn: Number(tn), type: Number(type), hex };
  });
}
