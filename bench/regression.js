// Times a survival regression of 10 parameters on 1,000,000 generated records, on a worker thread.
const { monitorEventLoopDelay } = require('node:perf_hooks');
const { builtInModel, builtInTable } = require('../dist');
const {
  allocateRecords,
  bytesOfRecords,
} = require('../dist/core/mortality/experience/exposure-records');
const { RandomStream } = require('../dist/core/numerics/random');
const { generateExperience } = require('../dist/library/experience');
const { openDesk } = require('../dist/services/desk');

const RUNS = 3;

function drawRecords(lives) {
  const drawn = generateExperience({
    mortality: { male: builtInTable('FR-2023-M'), female: builtInTable('FR-2023-F') },
    lives,
    ages: { from: 55, to: 90 },
    years: { from: 2010, to: 2019 },
  });
  const records = allocateRecords(lives, true, [{ name: 'region', levels: ['A', 'B', 'C', 'D'] }]);
  bytesOfRecords(records).set(bytesOfRecords(drawn));
  const random = new RandomStream(2);
  for (let i = 0; i < lives; i++) records.kept[0][i] = Math.floor(4 * random.uniform());
  return records;
}

async function measure(name, work) {
  const delay = monitorEventLoopDelay({ resolution: 1 });
  const runs = [];
  delay.enable();
  while (runs.length < RUNS) {
    const [start, before] = [performance.now(), process.cpuUsage()];
    const result = await work();
    const { user, system } = process.cpuUsage(before);
    const { length } = (result.regression ?? result).parameters;
    runs.push({
      length,
      seconds: (performance.now() - start) / 1000,
      processor: (user + system) / 1e6,
    });
  }
  delay.disable();
  const [first] = runs;
  const best = (key) => Math.min(...runs.map((run) => run[key]));
  const seconds = [first.seconds, best('seconds'), best('processor')].map((time) =>
    time.toFixed(2),
  );
  console.log(
    `| ${name} | ${first.length} | ${seconds.join(' | ')} | ${(delay.max / 1e6).toFixed(0)} |`,
  );
}

async function main() {
  const records = drawRecords(1e6);
  const desk = await openDesk({ threads: 1, databaseUrl: undefined });
  const factors = [
    { column: 'sex' },
    { column: 'region' },
    { column: 'amount', bands: [1500, 3000, 6000] },
  ];
  console.log(
    '| Work | Parameters | First run (s) | Best (s) | Processor, best (s) | Longest stall (ms) |',
  );
  console.log('| --- | --- | --- | --- | --- | --- |');
  const plain = { law: 'GOMPERTZ', factors, calendarTrend: false, confidence: 0.95 };
  for (const [name, request] of [
    ['Gompertz, with a calendar term', { ...plain, calendarTrend: true }],
    ['Hermite', { ...plain, law: 'HERMITE' }],
    ['Makeham', { ...plain, law: 'MAKEHAM' }],
  ]) {
    await measure(name, () => desk.workers.run('fitRegression', records, request));
  }
  const models = { maleModel: builtInModel('FR-2023-M'), femaleModel: builtInModel('FR-2023-F') };
  await measure('Hermite, and the tables of its 16 classes', () =>
    desk.workers.run('buildClassSet', records, models, { ...plain, law: 'HERMITE', id: 'bench' }),
  );
  await desk.close();
}

main();
