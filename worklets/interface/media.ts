import type { Endpoint } from "../../gsm/capture/packets";

export type { Endpoint };

/** Without an address, the BSC's. */
export interface MediaPeer {
  readonly ip?: string;
  readonly port: number;
}

/** What is left out stays as it was. */
export interface MediaSettings {
  readonly peer?: MediaPeer;
  /** Without one, the codec's usual one. */
  readonly payloadType?: number;
  readonly sends?: boolean;
  readonly receives?: boolean;
}

/** RFC 3550 §6.4.1. Octets are the payloads'. */
export interface MediaStatistics {
  readonly packetsSent: number;
  readonly octetsSent: number;
  readonly packetsReceived: number;
  readonly octetsReceived: number;
  readonly packetsLost: number;
  /** In samples at 8 kHz. */
  readonly jitter: number;
}

/** The address of everything on the built-in network's RTP side. */
export const IN_PAGE_IP = "127.0.0.1";

/** What the built-in network tells its media gateway. */
export type GatewayCommand =
  /** What comes in on `port` goes out to the peer of port `partner`, which may be the same one. */
  | { readonly type: "route"; readonly port: number; readonly peer?: Endpoint; readonly partner?: number }
  | { readonly type: "close"; readonly port: number };
