import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPortfolio } from '../../src/library/files';
import { command } from '../support/processes';
import { scratchFolder, SMALL_BOOK, testServer } from '../support/server';

const WIDE =
  'member_id,sex,dob,reversion,Pre 97,Post 97\nA,M,1950-01-02,0.5,100,200\nB,F,1951-01-02,,,50';
const file = { name: 'wide.csv', text: WIDE };
const benefitColumns = [
  { heading: 'Pre 97', increase: '2,5%' },
  {
    heading: 'Post 97',
    tranche: 'New',
    increase: 'LPI5',
    defermentIncrease: 'CPI',
    retirementAge: 60,
  },
];
const TOTALS = { policyCount: 3, memberCount: 2, contractCount: 2 };
const FIRST_ROWS = [
  { lifeId: 'A', tranche: 'Pre 97', increase: '2.5%', hasAssumedSpouse: true },
  { lifeId: 'A', tranche: 'New', increase: 'LPI5', defermentIncrease: 'CPI', retirementAge: 60 },
];

test('the API, the command and the library read a column for each benefit alike', async () => {
  const server = await testServer({ threads: 1 });
  const variables = '($file: FileInput!, $benefitColumns: [BenefitColumnInput!])';
  const given = 'file: $file, benefitColumns: $benefitColumns, assumeSpouses: true';
  const totals = 'policyCount memberCount contractCount';
  const { previewImport } = await server.data(
    `query ${variables} { previewImport(${given}, first: 2) {
      ${totals} policies { lifeId status tranche increase defermentIncrease retirementAge hasAssumedSpouse }
    } }`,
    { file, benefitColumns },
  );
  const { importPortfolio } = await server
    .data(
      `mutation ${variables} { importPortfolio(name: "S", ${given}) { portfolio { ${totals} } warnings } }`,
      { file, benefitColumns },
    )
    .finally(server.close);
  expect(previewImport).toMatchObject({ ...TOTALS, policies: FIRST_ROWS });
  expect(importPortfolio).toEqual({ portfolio: TOTALS, warnings: [] });
  expect(readPortfolio(file, { benefitColumns, assumeSpouses: true }).totals).toMatchObject(TOTALS);

  const path = join(scratchFolder(), 'wide.csv');
  writeFileSync(path, WIDE);
  const preview = (...columns: string[]) =>
    command([
      'import',
      path,
      '--preview',
      '--json',
      '--assume-spouses',
      ...columns.flatMap((one) => ['--benefit-column', one]),
    ]);
  const { stdout } = preview(
    'Pre 97=increase:2,5%',
    'Post 97=tranche:New,increase:LPI5,deferment-increase:CPI,retirement-age:60',
  );
  expect(JSON.parse(stdout)).toMatchObject({ ...TOTALS, policies: [...FIRST_ROWS, {}] });
  expect(preview('Pre 97=RPI').stderr).toMatch(/HEADING=KEY:VALUE/);
});

test('the sample scheme gives way to an import, and does not keep a store from being filled', async () => {
  const LIST = '{ portfolios { id isSample memberCount } }';
  const SAMPLES = [
    { id: 'sample', isSample: true, memberCount: 13_823 },
    { id: 'sample-scheme', isSample: true, memberCount: 5000 },
  ];
  const first = await testServer({ sample: 'if-empty', threads: 1 });
  const atFirst = await first.data(LIST);
  await first.data('mutation { deletePortfolio(id: "sample") }').finally(first.close);
  const second = await testServer({ sample: 'if-empty', threads: 1, dataDir: first.dataDir });
  const again = await second.data(LIST);
  await second.importPortfolio(SMALL_BOOK, 'sample-scheme');
  const { portfolios } = await second.data(LIST).finally(second.close);
  expect([atFirst.portfolios, again.portfolios]).toEqual([SAMPLES, SAMPLES]);
  expect(portfolios[1]).toEqual({ id: 'sample-scheme', isSample: false, memberCount: 3 });
});
