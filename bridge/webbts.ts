#!/usr/bin/env node
import { Command } from "commander";
import { ConfigError } from "../web/config/fields";
import { VERSION } from "../web/version";
import { checkCommand } from "./commands/check";
import { decodeCommand } from "./commands/decode";
import { demodCommand } from "./commands/demod";
import { labCommand } from "./commands/lab";
import { runCommand } from "./commands/run";
import { serveCommand } from "./commands/serve";
import { UserError } from "./errors";

// A reader such as `head` may stop early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  const program = new Command("webbts")
    .description("A GSM base station that runs in a Chrome tab")
    .version(VERSION)
    .addCommand(serveCommand, { isDefault: true })
    .addCommand(runCommand)
    .addCommand(labCommand)
    .addCommand(decodeCommand)
    .addCommand(demodCommand)
    .addCommand(checkCommand);
  // Otherwise a mistyped command would be taken for an argument of the default one.
  const word = process.argv.at(2);
  const names = program.commands.map((command) => command.name());
  if (word && !word.startsWith("-") && word !== "help" && !names.includes(word))
    throw new UserError(`unknown command '${word}'. The commands are ${names.join(", ")}`);
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError || error instanceof ConfigError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
