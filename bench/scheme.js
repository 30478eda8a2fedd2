// A large pension scheme, over HTTP: its import, then quotes and capital.
const { join } = require('node:path');
const { median, PRICE, seconds, table, withServer } = require('./harness');
const { writeSchemeCsv } = require('./scheme-csv');

const tables = (abatement) => `{ male: "FR-LC-M", female: "FR-LC-F", abatement: ${abatement} }`;
const classes = [...'ABCDEFGH'].map(
  (name, i) => `{ name: "${name}", mortality: ${tables(0.3 - 0.06 * i)} }`,
);
const basis = (rate) => `basis: {
  valuationDate: "2025-12-31"
  mortality: ${tables(0.1)}
  curve: { flatRate: ${rate} }
  inflation: [
    { index: "RPI", curve: { flatRate: 0.031 }, volatility: 0.015 }
    { index: "CPI", curve: { flatRate: 0.026 }, volatility: 0.013 }
  ]
  increases: [
    { name: "RPI", index: "RPI" }
    { name: "LPI5", index: "RPI", floor: 0, cap: 0.05 }
    { name: "LPI2.5", index: "RPI", floor: 0, cap: 0.025 }
    { name: "CPI3", index: "CPI", floor: 0, cap: 0.03 }
    { name: "CPI5", index: "CPI", cap: 0.05, overWholeDeferment: true }
  ]
  spouses: { proportionMarried: 0.75 }
  classes: [${classes.join(' ')}]
}`;

module.exports = async function scheme(folder) {
  const file = join(folder, 'scheme.csv');
  writeSchemeCsv(file);
  const row = table(
    'A scheme of 300,000 members with 1,000,000 benefits, 5 rules, 8 classes and assumed spouses',
    ['Step'],
    ['Measured', 'Aim'],
  );
  const show = (step, time, aim = '') => row(step, `${time.toFixed(2)} s`, aim);
  await withServer(folder, {}, async (server) => {
    const time = (field) => seconds(() => server.ask('scheme', field));
    async function medianTime(fieldOf) {
      const times = [];
      for (let i = 1; i <= 5; i++) times.push(await time(fieldOf(i)));
      return median(times);
    }
    const quote = (rate, more) => `swapQuote(${basis(rate)} ${more}) ${PRICE}`;
    const imported = await seconds(() => server.importFile('scheme', file, 'assumeSpouses: true'));
    show('Import', imported, '6 s');
    show('First quote', await time(quote(0.045, '')), '3 s');
    const reseeded = (seed) => quote(0.045, `simulation: { seed: ${seed + 1} }`);
    show('Later quote, another seed', await medianTime(reseeded), '1 s');
    show('Later quote, another curve', await medianTime((i) => quote(0.045 + i / 1000, '')), '1 s');
    row(
      'Peak memory so far',
      `${Math.round((await server.report()).peakMegabytes)} MB`,
      '1,000 MB',
    );
    const corridor = 'swap: { corridor: { attachment: 0.1, detachment: 0.2 } }';
    show('First corridor', await time(quote(0.045, corridor)));
    const capital = (fields) => time(`longevityScr(${basis(0.045)}, hedge: {}) { ${fields} }`);
    show('SCR', await capital('gross'));
    show('Value at risk', await capital('valueAtRisk { gross }'));
    show('Risk margin', await capital('riskMargin { gross }'));
    row('Peak memory', `${Math.round((await server.report()).peakMegabytes)} MB`, '');
  });
};
