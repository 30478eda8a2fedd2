// Starts the real commands for the load test and the test of scaling, on loopback only.
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { Agent, request } = require('node:http');
const { join } = require('node:path');
const { json } = require('node:stream/consumers');

const MAIN = join(__dirname, '..', 'dist', 'cli', 'main.js');
const BASIS = `basis: {
  valuationDate: "2025-12-31"
  mortality: { male: "FR-LC-M", female: "FR-LC-F" }
  curve: { id: "EUR-2025-12-31" }
}`;

const quoteOf = (scenarios) =>
  `{ portfolio(id: "sample") { swapQuote(${BASIS}, simulation: { scenarios: ${scenarios} }) { price } } }`;

/** The store is the one given here, never that of the shell's own DATABASE_URL. */
const environment = (databaseUrl) => ({ ...process.env, DATABASE_URL: databaseUrl });

async function start(args, databaseUrl) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(process.execPath, [MAIN, ...args], { env: environment(databaseUrl), stdio });
  const exit = once(child, 'exit');
  process.on('exit', () => child.kill());
  const [greeting] = await Promise.race([once(child.stdout, 'data'), exit]);
  if (child.exitCode !== null) throw new Error(`${args[0]} did not start.`);
  return { greeting: String(greeting), stop: () => child.kill() && exit };
}

/** A server that needs keys, as a shared one does, and a client that holds one. */
async function serve(dataDir, flags, databaseUrl) {
  const store = ['--data-dir', dataDir];
  const creation = [MAIN, 'keys', 'create', 'Benchmark', '--access', 'write', '--json', ...store];
  const { secret } = JSON.parse(
    execFileSync(process.execPath, creation, { env: environment(databaseUrl) }),
  );
  const args = ['serve', '--port', '0', '--require-keys', ...store, ...flags];
  const { greeting, stop } = await start(args, databaseUrl);
  const [origin] = /http:\/\/[\d.:]+/.exec(greeting);
  const headers = { authorization: `Bearer ${secret}`, 'content-type': 'application/json' };
  const agent = new Agent({ keepAlive: true, timeout: 4000 });

  async function post(path, send) {
    const sent = request(origin + path, { method: 'POST', headers, agent });
    send(sent);
    return json((await once(sent, 'response'))[0]);
  }
  return {
    stop,
    origin,
    headers,
    graphql: (query) => post('/graphql', (sent) => sent.end(JSON.stringify({ query }))),
    upload: (stream) => post('/uploads', (sent) => stream.pipe(sent)),
    async metric(name) {
      const text = await (await fetch(`${origin}/metrics`, { headers })).text();
      return Number(new RegExp(`^${name} (.*)$`, 'm').exec(text)?.[1]);
    },
  };
}

function dataOf({ data, errors }) {
  if (errors) throw new Error(errors[0].message);
  return data;
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function printHeader(names) {
  printRow(names);
  printRow(names.map(() => '---'));
}

module.exports = { BASIS, quoteOf, start, serve, dataOf, printRow, printHeader };
