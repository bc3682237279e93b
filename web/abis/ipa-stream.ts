import { DecodeError } from "../../gsm/codec/codec";
import {
  CONTROL_STREAM,
  encodeIpaFrame,
  IpaControl,
  type IpaControlMessage,
  IpaDeframer,
  type IpaFrame,
} from "../../gsm/ipa";
import type { Stream } from "./link";

export interface IpaHandlers {
  /** Any control message but PING, which is answered here. */
  control(message: IpaControlMessage): void;
  frame(frame: IpaFrame): void;
  /** Sees every frame, for the trace. */
  watch?(frame: IpaFrame, sent: boolean): void;
}

/** IPA frames over a byte stream, at either end. */
export class IpaStream {
  private readonly deframer = new IpaDeframer();
  private closed = false;

  constructor(
    private readonly stream: Stream,
    private readonly handlers: IpaHandlers,
  ) {}

  receive(bytes: Uint8Array): void {
    for (const frame of this.deframer.push(bytes)) {
      if (this.closed) return;
      this.handlers.watch?.(frame, false);
      if (frame.stream === CONTROL_STREAM) this.receiveControl(frame.payload);
      else this.handlers.frame(frame);
    }
  }

  send(stream: number, payload: Uint8Array): void {
    if (this.closed) return;
    this.handlers.watch?.({ stream, payload }, true);
    this.stream.send(encodeIpaFrame({ stream, payload }));
  }

  sendControl(message: IpaControlMessage): void {
    this.send(CONTROL_STREAM, IpaControl.encode(message));
  }

  close(): void {
    this.closed = true;
    this.stream.close();
  }

  /** IPA has no way to refuse, so what cannot be read shows only in the trace. */
  private receiveControl(payload: Uint8Array): void {
    const message = IpaControl.decode(payload);
    if (message instanceof DecodeError) return;
    if (message.type === "ping") this.sendControl({ type: "pong" });
    else this.handlers.control(message);
  }
}
