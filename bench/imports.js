// Imports generated portfolios over HTTP, and times a small query sent every 20 ms meanwhile.
// With the argument `scheme`, it imports only the pension scheme.
const { createReadStream, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { setTimeout: sleep } = require('node:timers/promises');
const { gzipSync } = require('node:zlib');
const { writeXlsx } = require('../dist/formats/export/xlsx');
const { writePortfolioCsv } = require('./portfolio-csv');
const { writeSchemeCsv } = require('./scheme-csv');

const FRENCH_HEADER =
  'N° contrat;Produit;Sexe;Date de naissance;Rente annuelle;Périodicité;SexeY;DateNaissanceY;Taux de réversion;TMG';
const inFrench = (text) =>
  FRENCH_HEADER +
  text
    .slice(text.indexOf('\n'))
    .replaceAll(',', ';')
    .replaceAll('.', ',')
    .replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3/$2/$1');

function asWorkbook(text) {
  const [header, ...lines] = text.trimEnd().split('\n');
  const cellOf = (field) => (field === '' ? null : /^[\d.]+$/.test(field) ? Number(field) : field);
  function* rows() {
    for (const line of lines) yield line.split(',').map(cellOf);
  }
  return writeXlsx([{ name: 'Policies', headings: header.split(','), rows: rows() }]);
}

const CASES = [
  ['CSV', 100_000, (text) => text],
  ['CSV', 1_000_000, (text) => text],
  ['CSV', 2_000_000, (text) => text],
  ['French CSV, gzipped', 1_000_000, (text) => gzipSync(inFrench(text), { level: 1 })],
  ['xlsx', 100_000, asWorkbook],
  ['xlsx', 1_000_000, asWorkbook],
];

async function measure(folder, path, assumeSpouses = false) {
  const server = fork(join(__dirname, 'server.js'), [mkdtempSync(join(folder, 'store-'))]);
  const [{ origin }] = await once(server, 'message');
  async function post(route, options) {
    const answer = await (await fetch(origin + route, { method: 'POST', ...options })).json();
    if (answer.errors) throw new Error(answer.errors[0].message);
    return answer;
  }
  const send = (query) =>
    post('/graphql', {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query }),
    });
  const SMALL = '{ portfolios { id } }';
  await send(SMALL);

  const start = performance.now();
  let end;
  const imported = post('/uploads', { body: createReadStream(path), duplex: 'half' })
    .then(({ uploadId }) =>
      send(
        `mutation { importPortfolio(name: "B", file: { name: "b", uploadId: "${uploadId}" }, assumeSpouses: ${assumeSpouses}) { warnings } }`,
      ),
    )
    .finally(() => (end = performance.now()));
  let slowest = 0;
  while (end === undefined) {
    const sent = performance.now();
    await send(SMALL);
    slowest = Math.max(slowest, performance.now() - sent);
    await sleep(20);
  }
  await imported;
  server.send('report');
  const [{ peakMegabytes }] = await once(server, 'message');
  server.disconnect();
  return `${((end - start) / 1000).toFixed(2)} s | ${Math.round(peakMegabytes)} MB | ${Math.round(slowest)} ms`;
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), 'longevity-desk-bench-'));
  console.log(
    '| File | Policies | Upload and import | Peak memory | Slowest small query |\n|---|---|---|---|---|',
  );
  try {
    const path = join(folder, 'portfolio');
    writeSchemeCsv(path);
    console.log(
      `| Scheme CSV, 300,000 members | 1,000,000 | ${await measure(folder, path, true)} |`,
    );
    for (const [name, size, convert] of process.argv[2] === 'scheme' ? [] : CASES) {
      writePortfolioCsv(path, size);
      writeFileSync(path, convert(readFileSync(path, 'utf8')));
      console.log(`| ${name} | ${size.toLocaleString('en')} | ${await measure(folder, path)} |`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main();
