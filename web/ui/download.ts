/** Has the browser save a file. */
export function download(name: string, parts: (Uint8Array | string)[]): void {
  const href = URL.createObjectURL(new Blob(parts as BlobPart[]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}
