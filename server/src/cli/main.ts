import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { THREAD_CAP } from '../jobs/threads';
import { SourceError, UsageError } from '../library/errors';
import { DEFAULT_SETTINGS, DESTINATIONS, EXPORT_FORMATS, PACKINGS } from '../protocol';
import { NoAnswer, UserError, classified } from '../util/errors';
import { checkCommand, diagnosticsJson } from './check';
import { baseCommand, exportCommand, reduceCommand } from './convert';
import { interruption, type QueryArgument } from './files';
import { EXIT, printData, tell, withoutControls, type ExitStatus } from './io';
import { replayCommand } from './replay';
import { solveCommand } from './solve';
import { testCommand } from './test';

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a positive number.');
}

function whole(text: string): number {
  if (/^0*[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a positive whole number.');
}

function statusAfter(thrown: unknown): ExitStatus {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.ok : EXIT.usage;
  const error = classified(thrown);
  if (error instanceof SourceError) {
    tell(error.message);
    if (process.argv.includes('--json')) printData(diagnosticsJson(error.diagnostics));
    return EXIT.input;
  }
  if (error instanceof UserError) {
    tell(`error: ${error.message}`);
    return error instanceof UsageError ? EXIT.usage : EXIT.input;
  }
  if (error instanceof NoAnswer) {
    tell(`error: The work was not finished: ${error.message}.`);
    return EXIT.unknown;
  }
  tell(
    `${error.message}\n${process.argv.includes('--verbose') ? error.stack : 'This is a bug in Twoclock. --verbose shows where it happened.'}`,
  );
  return EXIT.internal;
}

/** The first Ctrl-C cancels the work and lets the command say so; a second, or a command that does not end, is cut off. */
function endCleanly(): void {
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      if (interruption.signal.aborted) process.exit(EXIT.unknown);
      interruption.abort();
      setTimeout(() => process.exit(EXIT.unknown), 1000).unref();
    });
  }
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') tell(`error: The output cannot be written: ${error.message}`);
    process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.input);
  });
}

const program = new Command('twoclock')
  .description(
    'Counter automata and timed automata: check, solve, reduce and export.\nFILE is .tca, QDIMACS, DIMACS, or a TChecker or UPPAAL model; - is standard input.',
  )
  .version(version)
  .configureOutput({ outputError: (message, write) => write(withoutControls(message)) })
  .exitOverride();

function command<Arguments extends unknown[]>(
  usage: string,
  description: string,
  action: (...parameters: Arguments) => Promise<ExitStatus>,
  options: readonly Option[],
  seconds = DEFAULT_SETTINGS.solveSeconds,
): Command {
  const added = program.command(usage).description(description);
  for (const option of options) added.addOption(option);
  return added
    .option('--timeout <seconds>', 'time for each question or declaration', positive, seconds)
    .option('--memory <megabytes>', 'memory for each question or declaration', whole, DEFAULT_SETTINGS.memoryMegabytes)
    .option('--verbose', 'log what each engine did, and the stack of an internal error')
    .action(async (...parameters: unknown[]) => {
      endCleanly();
      Object.assign(parameters.at(-2) as object, { asked });
      process.exitCode = await action(...(parameters as Arguments));
    });
}

const json = new Option('--json', 'print JSON');
const name = new Option('--name <name>', 'use only this declaration');
const output = new Option('-o, --output <file>', 'write to a file instead of standard output');
const labels = new Option('--labels <a,b>', 'for a TChecker model: the labels to reach together');

const constant = new Option(
  '--const <name=value>',
  'replace the value of a global constant; may be repeated',
).argParser((assignment, earlier: string[] = []) => [...earlier, assignment]);

const searching = [
  new Option('--proof', 'add a checked proof to each verdict that has no run'),
  new Option(
    '--threads <count>',
    `the most threads for one question (default: one for each core, up to ${THREAD_CAP})`,
  ).argParser(whole),
  new Option('--no-symmetry', 'search processes that are alike as if they were not'),
];

/** Both options add to one list, so that queries are answered in the order of the command line. */
const asked: QueryArgument[] = [];
const queries = [
  new Option('--query <query>', 'a query such as "A[] not deadlock"; may be repeated').argParser((query) =>
    asked.push({ query }),
  ),
  new Option('--queries <file>', 'a .q file of queries').argParser((path) => asked.push({ path })),
];

command(
  'check <files...>',
  'print every diagnostic that the editor gives',
  checkCommand,
  [json, constant],
  DEFAULT_SETTINGS.analysisSeconds,
);
command('solve <file> [queries...]', 'answer every question in the file, or those in the .q files', solveCommand, [
  constant,
  name,
  json,
  new Option('--direct', 'search the model as written: follow no `from` link, recognise no gadget'),
  new Option('--wide', 'print every column of a witness, however long the lines'),
  new Option('--fastest', 'give a run that takes the least time'),
  ...searching,
  labels,
  ...queries,
]);
command('test <files...>', 'check every query, and every target with an `expect`', testCommand, [
  constant,
  new Option('--junit <file>', 'write a JUnit report'),
  ...searching,
]);
command('reduce <file>', 'print the reduction of a declaration', reduceCommand, [
  constant,
  new Option('--to <kind>', 'what to reduce to').choices(DESTINATIONS).makeOptionMandatory(),
  name,
  output,
  new Option('--keep', 'print the whole chain, with `from` links'),
  new Option('--packing <packing>', 'how a stack is packed into one counter').choices(PACKINGS).default('tight'),
  new Option('--assume-bounds', 'pack without proving the declared bounds'),
  labels,
  ...queries,
]);
command('export <file>', 'write a declaration for another tool or a paper', exportCommand, [
  constant,
  new Option('--format <format>', 'the format').choices(Object.keys(EXPORT_FORMATS)).makeOptionMandatory(),
  name,
  output,
  labels,
  ...queries,
]);
command(
  'replay <file> <result>',
  'check saved witnesses against the model, with no search for an answer',
  replayCommand,
  [constant, new Option('--strict', 'exit with 3 unless every verdict was checked whole')],
);
command('base', "print the paper's base automaton", baseCommand, [output]).argument(
  '<rounds>',
  'the number of rounds',
  whole,
);
program
  .command('lsp')
  .description('run the language server')
  .option('--stdio', 'speak on standard input and output, which is the only way')
  .addOption(new Option('--clientProcessId <id>').hideHelp())
  .action(async () => (await import('../lsp/server')).startServer());

program.parseAsync().catch((error: unknown) => {
  process.exitCode = statusAfter(error);
});
