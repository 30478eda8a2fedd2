// A bounded load test of one server on loopback. Prints the tables of docs/performance.md, and fails
// if an aim is missed. With --postgres, the store is in a PostgreSQL that it starts. Any other
// argument keeps only the heavy requests whose name holds it.
const { Buffer } = require('node:buffer');
const { once, setMaxListeners } = require('node:events');
const { mkdtempSync, rmSync } = require('node:fs');
const { request } = require('node:http');
const os = require('node:os');
const { join } = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { startPostgres } = require('../.ci/postgres');
const { printHeader, printRow, quoteOf, serve } = require('./commands');
const { HEAVY_REQUESTS, prepare } = require('./heavy-requests');
const { writePortfolioCsv } = require('./portfolio-csv');

const { AbortController, AbortSignal } = globalThis;

const SECONDS = 6;
const HEAVY_CLIENTS = 2;
const BURST = 200;
const HEALTH_AIM_MILLISECONDS = 200;
const QUOTE_AIM_TIMES_IDLE = 3;
/** A probe gives up after this long, and counts as Infinity, so that a server that hangs does not hang the test. */
const PATIENCE_MILLISECONDS = 5000;

const READ = '{ portfolios(first: 1) { name policyCount } table(id: "FR-LC") { name } }';
const QUOTE = quoteOf(10_000);
const bodyOf = (json) => Buffer.from(JSON.stringify(json));

const lasting = (seconds) => {
  const end = performance.now() + 1000 * seconds;
  return () => performance.now() < end;
};

const quantile = (times, level) =>
  times.toSorted((a, b) => a - b)[Math.ceil(level * times.length) - 1];

/** The code of the answer's first error. Parsing a large answer here would delay the probes. */
async function send({ origin, headers }, path, body, signal) {
  const sent = request(origin + path, { method: body ? 'POST' : 'GET', headers, signal });
  const [response] = await once(sent.on('error', () => {}).end(body), 'response');
  let start = '';
  for await (const chunk of response) if (start.length < 20_000) start += chunk;
  if (start.startsWith('{"errors"')) return /"code":"(\w+)"/.exec(start)?.[1] ?? 'UNKNOWN';
  return response.statusCode === 200 ? undefined : String(response.statusCode);
}

/** Sends a request again and again, with a pause after each answer, and gives the times taken. */
async function probe(server, path, body, pause, goesOn) {
  const times = [];
  while (goesOn()) {
    const [start, signal] = [performance.now(), AbortSignal.timeout(PATIENCE_MILLISECONDS)];
    const code = await send(server, path, body, signal).catch((error) => {
      if (!signal.aborted) throw error;
    });
    if (code) throw new Error(`${path} answered ${code}.`);
    times.push(signal.aborted ? Infinity : performance.now() - start);
    await sleep(pause);
  }
  return times;
}

async function probeBoth(server) {
  const goesOn = lasting(SECONDS);
  const [health, quotes] = await Promise.all([
    probe(server, '/health', undefined, 20, goesOn),
    probe(server, '/graphql', bodyOf({ query: QUOTE }), 100, goesOn),
  ]);
  return [quantile(health, 1), quantile(quotes, 0.5), quantile(quotes, 1)];
}

/** Probes the server while clients repeat a heavy request. They then hang up, which stops it. */
async function probeUnder(server, file, heavy) {
  const kind = typeof heavy === 'string' ? { request: () => ({ query: heavy }) } : heavy;
  const nextBody = async () => bodyOf(await kind.request(server, file));
  const first = await nextBody();
  const stop = new AbortController();
  setMaxListeners(0, stop.signal);
  async function client(_, i) {
    for (let sent = i; !stop.signal.aborted; sent++) {
      const body = sent === 0 || kind.isRepeatable ? first : await nextBody();
      const code = await send(server, '/graphql', body, stop.signal);
      if (code !== kind.code) throw new Error(`The heavy request answered ${code}.`);
    }
  }
  const clients = Promise.all(Array.from({ length: HEAVY_CLIENTS }, client)).catch((error) => {
    if (!stop.signal.aborted) throw error;
  });
  const probes = probeBoth(server).finally(() => stop.abort());
  const [figures] = await Promise.all([probes, clients]);
  // A thread that was stopped is replaced by one that has compiled nothing, which the next row would pay for.
  await flatOut(server, QUOTE, 3, 1.5);
  return figures;
}

async function measureWaits(server, file, filters) {
  const idle = await probeBoth(server);
  const aims = [HEALTH_AIM_MILLISECONDS, ...idle.slice(1).map((ms) => QUOTE_AIM_TIMES_IDLE * ms)];
  printHeader([
    'Two clients repeat',
    ...['Longest /health', 'Median quote', 'Longest quote'].flatMap((name) => [
      `${name}, ms`,
      'Aim',
    ]),
    'Met',
  ]);
  printRow(['Nothing', ...idle.flatMap((ms) => [ms.toFixed(0), '']), '']);
  for (const [name, heavy] of Object.entries(HEAVY_REQUESTS)) {
    if (filters.length > 0 && !filters.some((filter) => name.includes(filter))) continue;
    const figures = await probeUnder(server, file, heavy);
    const isMet = figures.every((ms, i) => ms <= aims[i]);
    if (!isMet) process.exitCode = 1;
    const cells = figures.flatMap((ms, i) => [ms.toFixed(0), aims[i].toFixed(0)]);
    printRow([name, ...cells, isMet ? 'yes' : 'NO']);
  }
}

async function timed(server, query) {
  const start = performance.now();
  const { errors } = await server.graphql(query);
  return { milliseconds: performance.now() - start, code: errors?.[0].extensions.code };
}

/** Each client sends its next request when the last is answered. */
async function flatOut(server, query, clients, seconds) {
  const [answers, goesOn] = [[], lasting(seconds)];
  const client = async () => {
    while (goesOn()) answers.push(await timed(server, query));
  };
  await Promise.all(Array.from({ length: clients }, client));
  return answers;
}

async function report(name, load) {
  const start = performance.now();
  const answers = await load();
  const seconds = (performance.now() - start) / 1000;
  const fault = answers.find(({ code }) => code && code !== 'BUSY');
  if (fault) throw new Error(`${name}: ${fault.code}`);
  const times = answers.filter(({ code }) => !code).map(({ milliseconds }) => milliseconds);
  const rate = Number((times.length / seconds).toPrecision(2));
  const spread = [0.5, 0.99, 1].map((level) => quantile(times, level).toFixed(0));
  printRow([name, times.length, answers.length - times.length, rate, ...spread]);
}

async function measureRates(server) {
  printHeader(['Load', 'Served', 'Busy', 'A second', 'Median, ms', '99 %, ms', 'Longest, ms']);
  await report('Reads, 16 clients', () => flatOut(server, READ, 16, SECONDS));
  await report('Quotes, 4 clients', () => flatOut(server, QUOTE, 4, SECONDS));
  await report(`${BURST} quotes at once`, () =>
    Promise.all(Array.from({ length: BURST }, () => timed(server, QUOTE))),
  );
}

async function main() {
  const filters = process.argv.slice(2).filter((argument) => argument !== '--postgres');
  const folder = mkdtempSync(join(os.tmpdir(), 'longevity-desk-load-'));
  const postgres =
    process.argv.includes('--postgres') && (await startPostgres({ isDurable: true }));
  let server;
  try {
    const file = join(folder, 'million.csv');
    writePortfolioCsv(file, 1_000_000);
    console.log(
      `${os.availableParallelism()} cores, ${os.cpus()[0].model}, Node ${process.version}, ` +
        `load average ${os.loadavg()[0].toFixed(1)}\n`,
    );
    const flags = ['--host', '127.0.0.1', '--max-rate', '1000000'];
    server = await serve(folder, flags, postgres ? postgres.url : undefined);
    await prepare(server, file);
    // Every thread compiles a quote's code, as on a server that has been in use.
    await flatOut(server, QUOTE, 4, 3);
    await measureWaits(server, file, filters);
    console.log();
    if (filters.length === 0) await measureRates(server);
    const megabytes = (await server.metric('process_resident_memory_bytes')) / 1e6;
    console.log(`\nThe server ends with ${megabytes.toFixed(0)} MB in memory.`);
  } finally {
    await server?.stop();
    if (postgres) await postgres.remove();
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
