import { spawnSync } from "node:child_process";
import { installDebianPackages } from "../../scripts/debian.js";

const PACKAGES = ["iproute2", "gcc", "libc6-dev", "python3", "libosmocore-dev", "libtalloc-dev", "osmo-trx"];

/**
 * Installs the peers. They have fixed ports, so it then runs this script again in a network namespace that has only a
 * loopback interface, and returns only there. `prepare` gives what to add to its environment.
 */
export function enterOwnNetwork(prepare = () => ({})) {
  if (process.env.WEBBTS_OWN_NETWORK) return;
  if (!installDebianPackages(PACKAGES)) {
    console.error(`This needs Debian 12 with: ${PACKAGES.join(", ")}.`);
    process.exit(1);
  }
  const shell = ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
  const { status } = spawnSync("unshare", ["--map-root-user", "--net", ...shell, ...process.argv], {
    stdio: "inherit",
    env: { ...process.env, ...prepare(), WEBBTS_OWN_NETWORK: "1" },
  });
  process.exit(status ?? 1);
}
