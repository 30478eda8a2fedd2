const { sampleScheme } = require('../dist/core/annuity/sample-scheme');
const { writePoliciesCsv } = require('./portfolio-csv');

const COLUMNS = {
  id: 'id',
  life_id: 'lifeId',
  status: 'status',
  sex: 'sex',
  birth_date: 'birthDate',
  mortality_class: 'mortalityClass',
  tranche: 'tranche',
  annual_amount: 'annualAmount',
  frequency: 'frequency',
  timing: 'timing',
  increase: 'increase',
  deferment_increase: 'defermentIncrease',
  retirement_age: 'retirementAge',
  reversion: 'reversion',
};

/**
 * Writes a generated scheme with a row for each benefit, to import with `assumeSpouses`. Its rules
 * are RPI, LPI5, LPI2.5, CPI3 and CPI5, and its classes are named from A.
 */
function writeSchemeCsv(path, { members = 300_000, benefits = 1_000_000, classes = 8 } = {}) {
  writePoliciesCsv(
    path,
    COLUMNS,
    sampleScheme(members, { benefits, classes, assumeSpouses: true }),
  );
}

module.exports = { writeSchemeCsv };
