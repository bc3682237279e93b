import { Command } from "commander";
import { readLabFile, writeLabFile } from "../../web/config/lab-json";
import { readSubscribers, writeSubscribers } from "../../web/config/subscriber-csv";
import { readConfigFile } from "../files/config-file";

function check(path: string): void {
  const normalised = readConfigFile(path, (text) =>
    /\.jsonc?$/i.test(path) || /^\s*(\{|\/[/*])/.test(text)
      ? writeLabFile(readLabFile(text))
      : writeSubscribers(readSubscribers(text)),
  );
  process.stdout.write(normalised);
}

export const checkCommand = new Command("check")
  .description("print a lab file or a subscriber list normalised, keys included, or say what is wrong and where")
  .argument("<file>", "a lab file (JSON) or a subscriber list (CSV)")
  .action(check);
