// Seats for many tabs on one bridge. A seat is a unit id, and lasts as long as its tab keeps one WebSocket open.

import { randomBytes } from "node:crypto";
import type { WebSocket } from "ws";
import { formatUnitId, type UnitId } from "../../gsm/ipa";
import { range } from "../../gsm/numbers";
import { CLOSE_SOCKET_ENDED, type SeatGrant } from "../../worklets/interface/bridge";
import { UserError } from "../errors";

export const MOST_SEATS = 64;
const HIGHEST_BTS_NUMBER = 255;
/** A tab that has not answered a ping by the next one has gone, as when a laptop is shut. */
const PING_MS = 15_000;
/** How long a tab has to show that it is still there, when another comes with its ticket. */
const CHALLENGE_MS = 2000;

export class Seat {
  /** Names the seat's tab, and outlasts it so that a reload finds the seat again. */
  ticket?: string;
  holder?: WebSocket;
  /** Counts up with each seat that is left; 0 for one that has never been taken. */
  leftAt = 0;
  readonly sockets = new Set<WebSocket>();

  constructor(
    readonly number: number,
    readonly unitIds: readonly UnitId[],
  ) {}

  /** The socket ends with the seat. */
  adopt(socket: WebSocket): void {
    this.sockets.add(socket);
    socket.on("close", () => this.sockets.delete(socket));
  }
}

/** Resolves to whether it answered a ping. */
function isAlive(socket: WebSocket, milliseconds: number): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (alive: boolean): void => {
      clearTimeout(timer);
      socket.off("pong", yes).off("close", no);
      resolve(alive);
    };
    const [yes, no] = [() => answer(true), () => answer(false)];
    const timer = setTimeout(no, milliseconds);
    socket.on("pong", yes).on("close", no).ping();
  });
}

export class Classroom {
  readonly seats: readonly Seat[];
  private departures = 0;

  /** Each seat has `cells` BTS numbers in a row, from that of `first` on. */
  constructor(seats: number, first: UnitId, cells = 1) {
    if (first.bts + seats * cells - 1 > HIGHEST_BTS_NUMBER)
      throw new UserError(
        `${seats * cells} cells from unit id ${formatUnitId(first)} need BTS numbers above ${HIGHEST_BTS_NUMBER}. Give a lower --unit-id.`,
      );
    this.seats = range(seats).map(
      (number) =>
        new Seat(
          number,
          range(cells).map((cell) => ({ site: first.site, bts: first.bts + number * cells + cell })),
        ),
    );
  }

  /** The seat that a tab holds now. */
  seatOf(ticket: string | undefined): Seat | undefined {
    return this.seats.find((seat) => seat.holder && seat.ticket === ticket);
  }

  /** `ticket` is the one that the tab had before it was reloaded. A duplicated tab has it too, and gets another seat. */
  async admit(socket: WebSocket, ticket: string | undefined): Promise<void> {
    socket.on("error", () => socket.terminate());
    const rival = this.seatOf(ticket)?.holder;
    if (rival && !(await isAlive(rival, CHALLENGE_MS))) this.dismiss(rival);
    if (socket.readyState !== socket.OPEN) return;

    // The seat that has been free for longest, so that a tab being reloaded does not lose its own.
    const free = this.seats.filter(({ holder }) => !holder).sort((a, b) => a.leftAt - b.leftAt);
    const own = ticket ? free.find((seat) => seat.ticket === ticket) : undefined;
    const seat = own ?? free.at(0);
    if (!seat) return socket.close(CLOSE_SOCKET_ENDED, `all ${this.seats.length} seats are taken`);

    seat.holder = socket;
    seat.ticket = own?.ticket ?? randomBytes(18).toString("base64url");
    const watch = setInterval(
      () => void isAlive(socket, PING_MS).then((alive) => alive || this.dismiss(socket)),
      PING_MS,
    );
    socket.on("close", () => {
      clearInterval(watch);
      this.dismiss(socket);
    });
    const grant: SeatGrant = {
      number: seat.number,
      unitId: seat.unitIds[0],
      cells: seat.unitIds.length,
      ticket: seat.ticket,
    };
    socket.send(JSON.stringify(grant));
  }

  private dismiss(holder: WebSocket): void {
    const seat = this.seats.find((candidate) => candidate.holder === holder);
    if (!seat) return;
    seat.holder = undefined;
    seat.leftAt = ++this.departures;
    for (const socket of [holder, ...seat.sockets]) socket.terminate();
    seat.sockets.clear();
  }
}
