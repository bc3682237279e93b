import type { Layer3Message } from "../../../gsm/layer3/layer3";
import { FACILITY_NOT_SUPPORTED } from "../../../gsm/layer3/ussd";
import type { Line, Transaction } from "../../services/transactions";
import type { Connection, ConnectionUser } from "../connection";
import { OWN_NUMBER_CODE } from "../plan";
import { Call } from "./call";
import type { CoreContext } from "./context";
import { MessageCentre } from "./message-centre";
import { Pager } from "./pager";
import { type Entry, Register } from "./register";
import { Visit } from "./visit";

/** The MSC, with its registers and its service centre. */
export class Core {
  readonly register: Register;
  readonly pager: Pager;
  readonly messages: MessageCentre;

  constructor(readonly context: CoreContext) {
    this.register = new Register(context.plan.subscribers, context.random);
    this.pager = new Pager(context);
    this.messages = new MessageCentre(this);
  }

  serve(connection: Connection): ConnectionUser {
    return new Visit(this, connection);
  }

  /** A subscriber has proven who they are, and can be spoken to. */
  welcome(entry: Entry, visit: Visit): void {
    this.pager.found(entry, visit);
    this.messages.deliver(entry);
  }

  /** What a subscriber starts with this message. */
  accept(entry: Entry, visit: Visit, first: Layer3Message, line: Line): Transaction | undefined {
    switch (first.type) {
      case "setup":
        return new Call(this, entry, visit, line).calling;
      case "cpData":
        return this.messages.accept(entry, line);
      case "ssRegister":
        return answerUssd(entry, line);
      default:
        return undefined;
    }
  }
}

function answerUssd({ subscriber }: Entry, line: Line): Transaction {
  return {
    receive: (message) => {
      if (message.type !== "ssRegister") return;
      const { facility } = message;
      const text =
        "text" in facility &&
        (facility.text === OWN_NUMBER_CODE
          ? `Your number is ${subscriber.msisdn}`
          : `Unknown code. Try ${OWN_NUMBER_CODE}`);
      const { id } = facility;
      line.send({
        type: "ssReleaseComplete",
        facility: text ? { id, kind: "answer", text } : { id, kind: "error", code: FACILITY_NOT_SUPPORTED },
      });
      line.end();
    },
    abort: () => undefined,
  };
}
