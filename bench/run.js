// Times whole requests over HTTP, and prints the table of docs/performance.md.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { createReadStream, mkdtempSync, rmSync } = require('node:fs');
const os = require('node:os');
const { join } = require('node:path');
const { writePortfolioCsv } = require('./portfolio-csv');

const RUNS = 5;
const BASIS = `basis: {
  valuationDate: "2025-12-31"
  mortality: { male: "FR-LC-M", female: "FR-LC-F" }
  curve: { id: "EUR-2025-12-31" }
}`;
const PRICE = '{ price standardError fee payoffQuantile(level: 0.995) }';
const CORRIDOR = '{ termYears: 20, corridor: { attachment: 0.1, detachment: 0.2 } }';
const JOBS = {
  quote: `swapQuote(${BASIS}) ${PRICE}`,
  'corridor quote': `swapQuote(${BASIS}, swap: ${CORRIDOR}) ${PRICE}`,
  valuation: `valuation(${BASIS}) { bestEstimate duration }`,
  'SCR relief': `longevityScr(${BASIS}, hedge: ${CORRIDOR}) { gross net }`,
};

async function post(url, options) {
  const answer = await (await fetch(url, { method: 'POST', duplex: 'half', ...options })).json();
  if (answer.errors) throw new Error(answer.errors[0].message);
  return answer;
}

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** With no size, measures the sample that a new store holds. */
async function measure(folder, size) {
  const file = join(folder, 'portfolio.csv');
  if (size) writePortfolioCsv(file, size);
  const server = fork(join(__dirname, 'server.js'), [join(folder, `store-${size}`)]);
  const [{ origin }] = await once(server, 'message');
  const graphql = (query) =>
    post(`${origin}/graphql`, {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });

  async function report(job, times) {
    server.send('report');
    const [{ peakMegabytes, stallMs }] = await once(server, 'message');
    const later = times.slice(1).sort((a, b) => a - b);
    const cells = [
      size?.toLocaleString('en') ?? '13,823 (sample)',
      job,
      times[0].toFixed(2),
      later[later.length >> 1]?.toFixed(2) ?? '',
      stallMs.toFixed(0),
      peakMegabytes.toFixed(0),
    ];
    console.log(`| ${cells.join(' | ')} |`);
  }

  async function importFile() {
    const { uploadId } = await post(`${origin}/uploads`, { body: createReadStream(file) });
    const upload = `{ name: "portfolio.csv", uploadId: "${uploadId}" }`;
    await graphql(
      `mutation { importPortfolio(id: "bench", name: "Bench", file: ${upload}) { warnings } }`,
    );
  }

  try {
    if (size) await report('upload and import', [await seconds(importFile)]);
    for (const [job, field] of Object.entries(JOBS)) {
      const query = `{ portfolio(id: "${size ? 'bench' : 'sample'}") { ${field} } }`;
      const times = [];
      for (let run = 0; run <= RUNS; run++) times.push(await seconds(() => graphql(query)));
      await report(job, times);
    }
  } finally {
    server.disconnect();
    await once(server, 'exit');
  }
}

async function main() {
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0].model}\n`,
  );
  console.log(
    '| policies | request | first, s | median, s | longest stall, ms | peak memory, MB |',
  );
  console.log('| --- | --- | --: | --: | --: | --: |');
  const folder = mkdtempSync(join(os.tmpdir(), 'longevity-desk-bench-'));
  try {
    for (const size of [undefined, 100_000, 1_000_000]) await measure(folder, size);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
