import { spawnSync } from "node:child_process";

/**
 * @param {string} name
 * @returns {boolean}
 */
function isInstalled(name) {
  return (
    spawnSync("dpkg-query", ["--show", "--showformat=${db:Status-Status}", name], { encoding: "utf8" }).stdout ===
    "installed"
  );
}

/**
 * Installs those of the packages that are missing, as root or through sudo.
 * @param {string[]} names
 * @returns {boolean} whether all are there now
 */
export function installDebianPackages(names) {
  if (spawnSync("apt-get", ["--version"]).status !== 0) return false;
  const missing = names.filter((name) => !isInstalled(name));
  if (missing.length === 0) return true;
  console.error(`Installing ${missing.join(", ")}`);
  const [command, ...prefix] = [
    ...(process.getuid?.() === 0 ? [] : ["sudo"]),
    "env",
    "DEBIAN_FRONTEND=noninteractive",
    "apt-get",
    "-qq",
  ];
  return [["update"], ["install", "--yes", "--no-install-recommends", ...missing]].every(
    (step) => spawnSync(command, [...prefix, ...step], { stdio: ["inherit", "ignore", "inherit"] }).status === 0,
  );
}
