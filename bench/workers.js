// What workers add to a server, and what limits them. Prints the figures of docs/operations.md.
// It starts a PostgreSQL of its own. Every process runs on this machine, with one thread.
const { randomUUID } = require('node:crypto');
const { mkdtempSync, rmSync } = require('node:fs');
const os = require('node:os');
const { join } = require('node:path');
const { startPostgres } = require('../.ci/postgres');
const { isInBlocks } = require('../dist/compute/task-costs');
const { execute } = require('../dist/cli/execute');
const { Catalogue } = require('../dist/services/catalogue');
const { LOCAL_CALLER } = require('../dist/services/keys');
const { openDesk } = require('../dist/services/desk');
const { Exchange } = require('../dist/compute/cluster/exchange');
const { decode, encode } = require('../dist/compute/cluster/wire');
const { dataOf, printHeader, printRow, quoteOf, serve, start } = require('./commands');

const SIZES = [10_000, 100_000, 1_000_000];
const prices = new Map();

async function medianSeconds(work) {
  const times = [];
  for (let run = 0; run < 3; run++) {
    const began = performance.now();
    await work();
    times.push((performance.now() - began) / 1000);
  }
  return times.sort((a, b) => a - b)[1];
}

async function measure(folder, url, threads, workerCount) {
  const server = await serve(folder, ['--threads', String(threads)], url);
  const startWorker = () => start(['worker', '--threads', '1'], url);
  const workers = await Promise.all(Array.from({ length: workerCount }, startWorker));
  const row = [threads, workerCount];
  dataOf(await server.graphql(quoteOf(100_000)));
  for (const size of SIZES) {
    const seconds = await medianSeconds(async () => {
      const { price } = dataOf(await server.graphql(quoteOf(size))).portfolio.swapQuote;
      if (price !== (prices.get(size) ?? price)) throw new Error('The prices differ.');
      prices.set(size, price);
    });
    row.push(seconds.toFixed(2));
  }
  printRow(row);
  for (const command of [server, ...workers]) await command.stop();
}

/** Splits the largest quote into its runs and the rest, and sends its results through the queue. */
async function measureParts(url) {
  const desk = await openDesk({ threads: 1, sample: 'if-empty' });
  const run = desk.workers.run.bind(desk.workers);
  let runs;
  desk.workers.run = async (name, ...args) => {
    const began = performance.now();
    const result = await run(name, ...args);
    const milliseconds = performance.now() - began;
    if (isInBlocks(name)) runs.push({ args, result, milliseconds });
    return result;
  };
  let whole;
  for (let round = 0; round < 2; round++) {
    const began = performance.now();
    runs = [];
    dataOf(await execute(new Catalogue(desk, LOCAL_CALLER), { query: quoteOf(SIZES.at(-1)) }));
    whole = performance.now() - began;
  }
  await desk.close();
  const computing = runs.reduce((total, { milliseconds }) => total + milliseconds, 0);

  const exchange = await Exchange.open(url);
  const [simulation, inputs] = [randomUUID(), encode(runs[0].args)];
  const tickets = runs.map(() => randomUUID());
  const began = performance.now();
  await exchange.post(
    simulation,
    inputs,
    runs.map((_, index) => ({ index })),
    tickets,
  );
  let bytes = 0;
  for (let job; (job = await exchange.fetchTicket()); await exchange.removeTickets([job.id])) {
    await exchange.hand(job.data, encode(runs[job.data.index].result));
    for (const { result } of await exchange.collect(simulation)) {
      decode(result);
      bytes += result.length;
    }
  }
  const sending = performance.now() - began;
  await exchange.close();
  console.log(
    `\n${SIZES.at(-1)} scenarios on one thread: ${runs.length} runs take ${computing.toFixed(0)} ms, ` +
      `and the rest, which is not shared, ${(whole - computing).toFixed(0)} ms.\n` +
      `Inputs of ${(inputs.length / 1e6).toFixed(2)} MB out and results of ${(bytes / 1e6).toFixed(0)} MB ` +
      `back, one run after another, take ${sending.toFixed(0)} ms through PostgreSQL.`,
  );
}

async function main() {
  const folder = mkdtempSync(join(os.tmpdir(), 'longevity-desk-workers-'));
  const postgres = await startPostgres({ isDurable: true });
  try {
    const cores = os.availableParallelism();
    console.log(`${cores} cores, ${os.cpus()[0].model}, Node ${process.version}\n`);
    const sizes = SIZES.map((size) => `${size.toLocaleString('en')} scenarios, s`);
    printHeader(["Server's threads", 'Workers', ...sizes]);
    await measure(folder, postgres.url, 1, 0);
    await measure(folder, postgres.url, 2, 0);
    for (let workers = 1; workers < Math.min(cores, 8); workers = 2 * workers + 1) {
      await measure(folder, postgres.url, 1, workers);
    }
    await measureParts(postgres.url);
  } finally {
    await postgres.remove();
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
