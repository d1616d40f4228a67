import { Command } from 'commander';

/** A command's own options, each of which takes a value, and the arguments that are left for Cucumber. */
export function takeOptions<Options extends object>(args: string[], ...flags: string[]): [Partial<Options>, string[]] {
  const command = flags.reduce((made, flag) => made.option(flag), new Command().helpOption(false));
  const { operands, unknown } = command.parseOptions(args);
  return [command.opts<Partial<Options>>(), [...operands, ...unknown]];
}
