// What it takes to serve other machines. Without https a browser gives a page no shared memory.

import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { createSecureContext } from "node:tls";
import { attempt, UserError } from "../errors";
import { bracketed } from "../links/addresses";

export class TlsIdentity {
  readonly cert: Buffer;
  readonly key: Buffer;
  /** The first name in the certificate that a browser can be sent to, as a URL has it. */
  readonly host: string;
  private readonly certificate: X509Certificate;

  constructor(certificatePath: string, keyPath: string) {
    this.cert = attempt(`cannot read ${certificatePath}`, () => readFileSync(certificatePath));
    this.key = attempt(`cannot read ${keyPath}`, () => readFileSync(keyPath));
    try {
      this.certificate = new X509Certificate(this.cert);
    } catch {
      throw new UserError(`${certificatePath} is not a certificate in PEM`);
    }
    try {
      createSecureContext({ cert: this.cert, key: this.key });
    } catch {
      throw new UserError(`${keyPath} is not the unencrypted PEM key of ${certificatePath}`);
    }
    if (new Date(this.certificate.validTo).getTime() < Date.now())
      throw new UserError(`${certificatePath} expired on ${this.certificate.validTo}`);

    const name = /(?:^|, )(?:DNS|IP Address):([\w.:-]+)(?:,|$)/.exec(this.certificate.subjectAltName ?? "")?.[1];
    if (!name) throw new UserError(`${certificatePath} names no host or address, without a *, in its subjectAltName`);
    this.host = bracketed(name);
  }

  /** `host` is as a URL has it. */
  covers(host: string): boolean {
    const bare = host.replace(/^\[(.*)\]$/, "$1");
    const { certificate } = this;
    return (isIP(bare) ? certificate.checkIP(bare) : certificate.checkHost(bare, { subject: "never" })) !== undefined;
  }
}
