#!/usr/bin/env node
import { Command } from 'commander';
import { FramespecError } from '../text/error.js';
import { packageVersion } from '../package.js';

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = new Command('framespec')
  .description('Test dataframe transforms with typed tables in Gherkin.')
  .version(packageVersion())
  .enablePositionalOptions()
  .helpCommand(false);

// Each command loads its own code, so that none pays for another's.

program
  .command('run')
  .description('run features, with or without a Cucumber configuration')
  .argument('[paths and cucumber-js options...]')
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (args: string[]) => {
    const { run } = await import('./run/run.js');
    await run(args);
  });

program
  .command('steps')
  .description('list the sentences, each with an example')
  .argument('[word...]', 'list only the sentences that mention these words')
  .action(async (words: string[]) => {
    const { listSentences } = await import('./catalogue/list.js');
    console.log(listSentences(words));
  });

program
  .command('init')
  .description('add a sample feature, a support file and editor settings; overwrites nothing')
  .action(async () => {
    const { init } = await import('./init/init.js');
    await init();
  });

program
  .command('beam')
  .description("run, fix or create the tests of a Beam YAML pipeline, with Beam's own flags")
  .argument('[flags...]')
  .helpOption(false)
  .allowUnknownOption()
  .passThroughOptions()
  .action(async (args: string[]) => {
    const { beam } = await import('./beam/beam.js');
    process.exitCode = await beam(args);
  });

program.parseAsync().catch((error: unknown) => {
  console.error(error instanceof FramespecError ? error.message : error);
  // Support code that failed half way may have left a server or a timer running.
  process.stderr.write('', () => process.exit(1));
});
