import type { LocationArea } from "../../../gsm/layer3/identities";
import type { Random } from "../../../gsm/random";
import type { Clock } from "../../clock";
import type { Reporter } from "../../trace";
import type { Connection, ConnectionUser } from "../connection";
import type { NetworkPlan } from "../plan";
import { MobilityManager } from "./mobility-manager";
import { Register } from "./register";

/** The MSC, with its registers. */
export class Core {
  readonly register: Register;
  readonly locationArea: LocationArea;

  constructor(
    plan: NetworkPlan,
    readonly clock: Clock,
    readonly reporter: Reporter,
    readonly random: Random,
  ) {
    this.locationArea = plan.locationArea;
    this.register = new Register(plan.subscribers, random);
  }

  serve(connection: Connection): ConnectionUser {
    return new MobilityManager(this, connection);
  }
}
