import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expectAllNear, expectNear, total } from '../support/expect';
import { rowsOf, sheetsOf, workbook } from '../support/files';
import { byAge, csv, rate } from '../support/life-tables';
import { modelPopulation, populationCsv, TRUE_TERMS } from '../support/population';
import { scratchFolder, SMALL_BOOK } from '../support/server';
import { ROOT } from '../support/shared';

const MAIN = join(ROOT, 'dist', 'cli', 'main.js');
const env = { ...process.env, LONGEVITY_DESK_DATA_DIR: undefined };

let cwd;
beforeEach(() => {
  cwd = scratchFolder();
  writeFileSync(join(cwd, 'book.csv'), SMALL_BOOK);
  writeFileSync(
    join(cwd, 'flat.csv'),
    `age,qx\n${Array.from({ length: 70 }, (_, i) => `${60 + i},0.5`).join('\n')}`,
  );
});

const run = (line, ...args) =>
  spawnSync(process.execPath, [MAIN, ...line.split(' '), ...args], { cwd, env, encoding: 'utf8' });
function json(line, ...args) {
  const { status, stdout, stderr } = run(line, ...args);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  return JSON.parse(stdout);
}

test('quote prints the figures of --json, and stores nothing', () => {
  const line = 'quote book.csv --attachment 0.1 --detachment 0.2 --term-years 15 --scenarios 500';
  const { swapQuote, longevityScr, inputs, warnings, codedWarnings, pricesByPrinciple } = json(
    line,
    '--json',
  );
  expect(inputs.swap).toEqual({
    termYears: 15,
    commutation: true,
    share: 1,
    corridor: { attachment: 0.1, detachment: 0.2 },
  });
  expect(codedWarnings).toContainEqual({
    code: 'GENERAL_POPULATION',
    message: expect.stringContaining('annuitants live longer'),
  });
  expect(warnings).toEqual(codedWarnings.map(({ message }) => message));
  const { stdout, stderr } = run(line);
  expect(stderr).toBe(
    codedWarnings.map(({ code, message }) => `Warning: ${message} [${code}]\n`).join(''),
  );
  const report = stdout.replace(/(?<=\d),/g, '');
  const [byDeviation, byCapital, byWang] = pricesByPrinciple.map(({ price }) => price);
  expect(byDeviation).toBe(swapQuote.price);
  expect(report).toMatch(new RegExp(`capital +${byCapital}\n +Wang .* lambda 1 +${byWang}\n`));
  expect(report).toMatch(new RegExp(`Price, loading 1 +${swapQuote.price}\n`));
  expect(report).toMatch(
    new RegExp(`Gross +${longevityScr.gross}\n +Relief +${longevityScr.relief}\n`),
  );
  expect(report).toContain('corridor from 10 % to 20 %, 15 years, then commuted');
  expect(readdirSync(cwd)).toEqual(['book.csv', 'flat.csv']);
});

test('quote takes a table from a file, or from the store', () => {
  writeFileSync(join(cwd, 'one.csv'), 'birth_date,annual_amount\n1955-12-31,1000');
  const value = (table) =>
    json(`quote one.csv --json --flat-rate 0 --risks none --table ${table}`).valuation.bestEstimate;
  // Half die each year, so the annuity is 1/2 + 1/4 + ...
  expect(value('flat.csv')).toBe('1000.00');
  expect(run('import flat.csv --id HALF').stdout).toBe('Stored table "HALF".\n');
  expect(value('HALF')).toBe('1000.00');
});

test('quote warns of a stored table that was cut short, and of a curve of another date', () => {
  writeFileSync(
    join(cwd, 'short.csv'),
    `age,qx\n${Array.from({ length: 30 }, (_, i) => `${70 + i},0.1`).join('\n')}`,
  );
  json('import short.csv --json');
  const line = 'quote book.csv --json --risks none --table short --valuation-date 2026-06-30';
  expect(json(line).codedWarnings.map(({ code, message }) => `${code} ${message}`)).toEqual([
    expect.stringMatching(/^BELOW_COST_OF_CAPITAL /),
    expect.stringMatching(/^NO_LEVEL_RISK /),
    expect.stringMatching(/^NO_IMPROVEMENTS /),
    expect.stringMatching(/^CURVE_DATE .*the rates of 2025-12-31/),
    expect.stringMatching(/^SOURCE short: The table closes at age 100/),
  ]);
});

test('import stores a portfolio that query then finds, beside the sample', () => {
  const { kind, id, annualAmount } = json('import book.csv --json --data-dir store');
  expect([kind, annualAmount]).toEqual(['portfolio', '57271.75']);
  writeFileSync(
    join(cwd, 'q.graphql'),
    'query ($id: ID!) { portfolio(id: $id) { name } portfolios { id } }',
  );
  expect(json('query q.graphql --data-dir store --variables', JSON.stringify({ id })).data).toEqual(
    {
      portfolio: { name: 'book' },
      portfolios: [{ id }, { id: 'sample' }, { id: 'sample-scheme' }],
    },
  );
  expect(run('query q.graphql --data-dir store --variables {"id":"none"}')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('NOT_FOUND'),
  });
});

test('import lists the tables of a file, takes one, and says when it knows no such file', () => {
  writeFileSync(
    join(cwd, 'two.csv'),
    csv([['Age', 'Men', 'Women'], ...byAge((age) => [rate(age), rate(age, 0.6)])]),
  );
  writeFileSync(join(cwd, 'odd.csv'), csv([['Ålder', 'Risk'], ...byAge((age) => [rate(age)])]));
  expect(run('import two.csv --preview').stdout).toMatch(
    /"F": .*\n +women, ages 60 to 111.*\n +q65 = 0.007385,/,
  );
  expect(readdirSync(cwd)).toHaveLength(4);
  expect(json('import two.csv --table F --id W --json').ids).toEqual(['W']);
  const { status, stderr } = run('import odd.csv');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/not recognised.*--range/)]);
  expect(stderr).not.toContain('annual_amount');
  expect(json('import odd.csv --column #1=age --column #2=qx --json').ids).toEqual(['odd']);
});

test('import previews a workbook without a store, and takes the option that an error names', () => {
  writeFileSync(
    join(cwd, 'b.xlsx'),
    workbook({
      A: [
        ['DOB', 'Yearly'],
        ['01/02/1950', 1200.5],
      ],
    }),
  );
  const line = 'import b.xlsx --column Yearly=annual_amount';
  expect(run(`${line} --preview`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--date-order'),
  });
  expect(run(`${line} --preview --date-order month-first`).stdout).toMatch(
    /Yearly +annual_amount.*1950-01-02.*paying 1,200.50 a year/s,
  );
  expect(readdirSync(cwd)).not.toContain('longevity-desk-data');
  expect(json(`${line} --json --date-order day-first`).annualAmount).toBe('1200.50');
});

test('import names the experience records that it skips', () => {
  writeFileSync(join(cwd, 'lives.csv'), 'entry_age,exit_age,died\n60,65,1\n70,old,0\n');
  const { stdout, stderr } = run('import lives.csv --skip-invalid-rows --json');
  expect(JSON.parse(stdout)).toMatchObject({
    kind: 'experience',
    rowCount: 1,
    skipped: [{ line: 3, column: 'exit_age' }],
  });
  expect(stderr).toContain('Skipped line 3: exit_age');
});

test('import shows its progress on a large file', () => {
  writeFileSync(
    join(cwd, 'large.csv'),
    `birth_date,annual_amount\n${'1950-01-31,1000\n'.repeat(140_000)}`,
  );
  expect(run('import large.csv').stderr).toMatch(/^Reading large.csv: 0 %\n.*: 100 %\n/s);
});

test('export writes the values that quote adds up', () => {
  expect(run('export policies book.csv --table flat.csv -o values.xlsx').status).toBe(0);
  const rows = rowsOf(sheetsOf(readFileSync(join(cwd, 'values.xlsx'))).policies).slice(1);
  const { bestEstimate } = json('quote book.csv --table flat.csv --scenarios 2 --json').valuation;
  expectNear(total(rows.map((row) => row[4])), Number(bestEstimate), 0.02);
  run('export table BE-MR -o t.csv');
  expect(json('import t.csv --json').ids).toEqual(['t']);
});

test('a population can be imported, or fitted with no store', () => {
  writeFileSync(join(cwd, 'deaths.csv'), populationCsv(modelPopulation(1000)));
  expect(json('import deaths.csv --json')).toMatchObject({
    kind: 'population',
    ages: { from: 60, to: 89 },
  });
  const model = json('fit deaths.csv --ages 60-89 --years 1990-2019 --kind lee-carter-svd');
  expectAllNear(model.leeCarter.bx, TRUE_TERMS.bx, 1e-9);
  expectNear(model.deviance, 0, 1e-8);
});

test.each([
  ['quote missing.csv', 'missing.csv: no such file'],
  ['quote flat.csv', 'there is no column annual_amount'],
  ['quote book.csv --abatement 20', 'write 0.2 for 20 %'],
  ['quote book.csv --abatement 20%', 'must be a plain number'],
  ['quote book.csv --detachment 0.2', '--detachment needs --attachment'],
  ['quote book.csv --male FR-LC-M', 'Policy A1 (line 2): the sex is female'],
  ['quote book.csv --table lost.csv', 'lost.csv: no such file'],
  ['quote book.csv --expenses 1e999', 'It is Infinity'],
  ['import book.csv flat.csv', 'one file at a time'],
  ['query book.csv --variables {oops', '--variables is not valid JSON'],
  ['serve --data-dir book.csv', 'The store in book.csv cannot be opened'],
])('%s fails with a message and no stack trace', (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('serve says where to go, refuses a busy port, and stops cleanly', async () => {
  const server = spawn(process.execPath, [MAIN, 'serve', '--port', '0'], {
    cwd,
    env: { ...env, NODE_ENV: 'production' },
  });
  try {
    const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\/graphql/.exec(
      String(await once(server.stdout, 'data')),
    );
    const query = encodeURIComponent('{ portfolios { id } __schema { queryType { name } } }');
    const response = await fetch(`${url}?query=${query}`, {
      headers: { 'content-type': 'application/json' },
    });
    expect((await response.json()).data).toEqual({
      portfolios: [{ id: 'sample' }, { id: 'sample-scheme' }],
      __schema: { queryType: { name: 'Query' } },
    });
    expect(run(`serve --port ${port}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('the port is in use'),
    });
  } finally {
    server.kill('SIGTERM');
  }
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test.each([
  ['--curve nope', /^Error: --curve: no curve has the id "nope"/],
  ['--male nope', /^Error: --male: no table has the id "nope"/],
  ['--level-volatility 5', /^Error: --level-volatility is 5, but/],
  ['--flat-rate 1e999', /^Error: --flat-rate is Infinity, but/],
])('quote %s names its flag', (flags, message) => {
  expect(run(`quote book.csv ${flags}`)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("--basis quotes a scheme on a file of assumptions, whose classes' tables may be files", () => {
  const basis = {
    valuationDate: '2025-12-31',
    mortality: { table: 'FR-LC' },
    curve: { flatRate: 0 },
    increases: [{ name: 'Ten', fixed: 0.1 }],
    classes: [{ name: 'frail', mortality: { table: 'flat.csv' } }],
  };
  writeFileSync(join(cwd, 'basis.json'), JSON.stringify(basis));
  writeFileSync(
    join(cwd, 'scheme.csv'),
    'life_id,sex,birth_date,annual_amount,increase,mortality_class\n' +
      'M1,M,1955-12-31,900,Ten,frail\nM1,M,1955-12-31,100,0%,frail\n',
  );
  // Half survive each year, so a pension that grows by g is worth r / (1 - r), with r = g / 2.
  const value = (900 * 0.55) / 0.45 + 100;
  const { stdout } = run('quote scheme.csv --basis basis.json --scenarios 10');
  expect(stdout).toMatch(/Increase +Ten: 10\s% a year\n +Class +frail: flat.csv/);
  expect(stdout).toContain(value.toLocaleString('en', { minimumFractionDigits: 2 }));
  expect(run('export members scheme.csv --basis basis.json -o members.csv').status).toBe(0);
  expect(readFileSync(join(cwd, 'members.csv'), 'utf8')).toContain('M1,2,,frail,2,1000.00,1200.00');

  expect(run('quote scheme.csv --basis basis.json --abatement 0.1').stderr).toContain(
    'cannot be used with',
  );
  writeFileSync(join(cwd, 'basis.json'), JSON.stringify({ ...basis, increses: [] }));
  expect(run('quote scheme.csv --basis basis.json').stderr).toContain('Did you mean increases?');
});
