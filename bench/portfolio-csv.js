const { closeSync, openSync, writeSync } = require('node:fs');
const { samplePolicies } = require('../dist/core/annuity/sample');

const COLUMNS = {
  id: 'id',
  segment: 'segment',
  sex: 'sex',
  birth_date: 'birthDate',
  annual_amount: 'annualAmount',
  frequency: 'frequency',
  second_sex: 'secondSex',
  second_birth_date: 'secondBirthDate',
  reversion: 'reversion',
  technical_rate: 'technicalRate',
};

/** `columns` gives the field of a policy that goes under each heading. */
function writePoliciesCsv(path, columns, policies) {
  const file = openSync(path, 'w');
  let lines = `${Object.keys(columns).join(',')}\n`;
  for (const policy of policies) {
    const row = { ...policy, sex: policy.sex[0], secondSex: policy.secondSex?.[0] };
    lines += `${Object.values(columns)
      .map((field) => row[field])
      .join(',')}\n`;
    if (lines.length < 1e6) continue;
    writeSync(file, lines);
    lines = '';
  }
  writeSync(file, lines);
  closeSync(file);
}

/** Writes a generated portfolio of any size, with the sample's profile. */
function writePortfolioCsv(path, size) {
  writePoliciesCsv(path, COLUMNS, samplePolicies(size));
}

module.exports = { writePoliciesCsv, writePortfolioCsv };
