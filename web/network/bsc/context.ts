import type { GatewayCommand } from "../../../worklets/interface/media";
import type { Clock } from "../../clock";
import type { Reporter } from "../../trace/trace";
import type { Connection, ConnectionUser } from "../connection";
import type { NetworkPlan } from "../plan";

export interface BscContext {
  readonly plan: NetworkPlan;
  readonly clock: Clock;
  readonly reporter: Reporter;
  gateway(command: GatewayCommand): void;
  /** Hand a new connection to the core. */
  serve(connection: Connection): ConnectionUser;
}
