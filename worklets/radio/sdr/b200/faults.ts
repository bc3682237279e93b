import { RadioFault } from "../../../interface/radio-fault";

export function misbehaved(cause: string): RadioFault {
  return new RadioFault("failed", cause, "It is opened again. If this goes on, unplug it and plug it in again.");
}

export function refusesToSend(): RadioFault {
  return misbehaved("The USRP keeps refusing to send.");
}

export function howToSupply(image: string): string {
  return `Get ${image} with \`uhd_images_downloader -t b2xx\` of UHD 4, and supply it.`;
}

export function missingImage(image: string): RadioFault {
  return new RadioFault("missingImage", `The USRP needs the image ${image}.`, howToSupply(image));
}
