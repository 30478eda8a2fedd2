import fc from 'fast-check';
import { portfolioOf } from '../../src/core/annuity/policy';
import { controlTotals } from '../../src/core/annuity/portfolio';
import { profileOf } from '../../src/core/annuity/profile';
import { sampleScheme } from '../../src/core/annuity/sample-scheme';
import { portfolioHash } from '../../src/formats/hashes';
import { readPortfolio } from '../../src/formats/portfolio/portfolio-file';
import { documentOf, portfolioIn, previewOf, workbook } from '../support/files';
import { describeShared, sharedText } from '../support/shared';

const ASSUME = { assumeSpouses: true };
const lines = (...rows: string[]): string => rows.join('\n');
const mapping = (...pairs: string[][]) => ({
  columns: pairs.map(([heading, column]) => ({ heading, column })),
});
const warningsOf = (text, format = undefined, options = {}) =>
  portfolioIn(text, format, options).warnings.join('\n');

describe('a row for each benefit', () => {
  const HEADER = 'life_id,sex,birth_date,annual_amount';

  test('gives what the same policies give in a program, with no warning', () => {
    const policies = [...sampleScheme(1500, { assumeSpouses: true })];
    const fields = Object.keys(Object.assign({}, ...policies)).filter(
      (key) => key !== 'assumeSpouse',
    );
    const text = lines(
      fields.join(),
      ...policies.map((one) => fields.map((key) => one[key]).join()),
    );
    const { portfolio, warnings } = portfolioIn(text, undefined, ASSUME);
    expect(portfolioHash(portfolio)).toBe(portfolioHash(portfolioOf(policies)));
    expect(warnings).toEqual([]);
  });

  test('names the member whose rows disagree, with both lines', () => {
    const text = lines(HEADER, 'A,M,1950-01-02,10', 'B,F,1951-01-02,20', 'A,M,1950-02-01,30');
    expect(() => portfolioIn(text)).toThrow(
      'line 4: birth_date is 1950-02-01 on line 4, but 1950-01-02 on line 2, and both are benefits of member A. Make them agree',
    );
  });

  test('skips whole members, wherever the bad row stands', () => {
    const row = fc.record({
      owner: fc.nat(5),
      fault: fc.constantFrom('', '', '', 'amount', 'width'),
    });
    const property = fc.property(fc.array(row, { maxLength: 15 }), (rows) => {
      const written = rows.map(
        ({ owner, fault }, i) =>
          `M${owner},F,195${owner}-03-04,${fault === 'amount' ? 'x' : i + 1}${fault === 'width' ? ',1,2' : ''}`,
      );
      const text = lines(HEADER, 'Z,M,1940-05-06,1000', ...written);
      const { portfolio, skipped } = readPortfolio(documentOf(text), 'SKIP');
      const isOut = rows.map(({ owner }) => rows.some((one) => one.owner === owner && one.fault));
      expect(skipped.map(({ line }) => line)).toEqual(
        isOut.flatMap((out, i) => (out ? i + 3 : [])),
      );
      const total = isOut.reduce((sum, out, i) => sum + (out ? 0 : i + 1), 1000);
      expect(controlTotals(portfolio).annualAmount).toBe(String(total));
    });
    fc.assert(property, { seed: 14, numRuns: 40 });
  });

  test('skips both sides of a disagreement, and the preview says the same', () => {
    const text = lines(HEADER, 'A,M,1950-01-02,10', 'B,F,1951-01-02,20', 'A,F,1950-01-02,30');
    expect(readPortfolio(documentOf(text), 'SKIP').skipped.map(({ message }) => message)).toEqual([
      'member A is left out whole, since line 4 is bad. Correct that line.',
      expect.stringMatching(/^sex is FEMALE on line 4/),
    ]);
    expect(previewOf(text)).toMatchObject({ memberCount: 1, annualAmount: '20', badRowCount: 2 });
  });

  test('is warned of a repeated benefit or death benefit, but not of one that pays no spouse', () => {
    const header = `${HEADER},tranche,second_sex,second_birth_date,reversion,death_benefit`;
    const member = (...rests: string[]) =>
      warningsOf(
        lines(header, ...rests.map((rest) => `A,M,1950-01-02,${rest}`)),
        undefined,
        ASSUME,
      );
    expect(member('10,X,F,1952-01-02,0.5,99', '10,Y,F,1952-01-02,,', '0,Z,F,1952-01-02,,')).toBe(
      '',
    );
    expect(member('10,X,,,,', '10,X,,,,')).toMatch(/^The benefit repeats.*line 3\.$/);
    expect(member('10,X,,,,99', '20,Y,,,,99')).toMatch(/^The death benefit repeats.*line 3\.$/);
    expect(member('10,X,F,1952-01-02,,', '5,Y,F,1952-01-02,,')).toMatch(
      /receives nothing: line 2\.$/,
    );
  });

  test('is profiled by member', () => {
    const text = lines(
      `${HEADER},reversion`,
      'A,M,1945-12-31,10,',
      'B,F,1955-12-31,25,',
      'A,M,1945-12-31,30,0.5',
    );
    expect(profileOf(portfolioIn(text, undefined, ASSUME).portfolio, '2025-12-31')).toMatchObject({
      meanAge: 75,
      meanAmount: 32.5,
      largestAmount: 40,
      twoLivesShare: 0.5,
      sexes: expect.arrayContaining([
        { sex: 'MALE', policyCount: 2, memberCount: 1, contractCount: 1, annualAmount: '40' },
      ]),
    });
  });
});

describe('a column for each benefit', () => {
  const WIDE = lines(
    'Member no,Sex,DOB,NRA,GMP,Post 97,Total pension,death_benefit',
    '7,M,1970-01-02,65,100,200,300,5000',
    '8,F,1971-01-02,65,0,400,400,5000',
    '9,F,1972-01-02,65,50,,50,',
  );
  const benefitColumns = [
    { heading: 'gmp', increase: '3 %', defermentIncrease: '0.045', retirementAge: 60 },
    { heading: '#6', tranche: 'Later', increase: 'LPI5' },
  ];

  test('gives the portfolio of a row for each, with one death benefit', () => {
    const long = lines(
      'id,life_id,sex,birth_date,retirement_age,tranche,increase,deferment_increase,annual_amount,death_benefit',
      '7,7,M,1970-01-02,60,GMP,3%,4.5%,100,5000',
      '7,7,M,1970-01-02,65,Later,LPI5,,200,',
      '8,8,F,1971-01-02,65,Later,LPI5,,400,5000',
      '9,9,F,1972-01-02,60,GMP,3%,4.5%,50,',
    );
    const { portfolio, warnings, reading } = portfolioIn(WIDE, undefined, { benefitColumns });
    expect(portfolioHash(portfolio)).toBe(portfolioHash(portfolioIn(long).portfolio));
    expect(warnings).toEqual([]);
    expect(reading.columns[5]).toMatchObject({
      column: 'annual_amount',
      format: 'tranche Later, increase LPI5',
    });
  });

  test('is warned of a column that the total shows to be missing', () => {
    expect(warningsOf(WIDE, undefined, { benefitColumns: [benefitColumns[0]] })).toMatch(
      /"Total pension" is not valued, and differs.*line 2, 3\./,
    );
  });

  test('makes a member of each row that has no id', () => {
    const text = lines('dob,a,b', '1950-01-02,1,2', '1950-01-02,3,4');
    const options = { benefitColumns: [{ heading: 'a' }, { heading: 'b' }] };
    expect(previewOf(text, undefined, options)).toMatchObject({ policyCount: 4, memberCount: 2 });
  });

  test.each([
    [WIDE, [{ heading: 'Post 05' }], /there is no column "Post 05"/],
    [
      WIDE,
      [{ heading: 'GMP' }, { heading: 'gmp' }],
      /benefitColumns\[1\] maps "gmp", which is mapped/,
    ],
    [WIDE, [{ heading: 'GMP' }, { heading: '#5' }], /there is no column "#5"/],
    [WIDE, [{ heading: 'GMP', increase: '30%' }], /benefitColumns\[0\].increase is 0.3/],
    [WIDE.replace('200', 'x'), benefitColumns, /line 2: member 7: "Post 97" is "x"/],
    [
      WIDE.replace('50,,50', ',,'),
      benefitColumns,
      /line 4: member 9: every benefit column is empty/,
    ],
  ])('refuses a bad mapping or cell: %#', (text, columns, message) => {
    expect(() => portfolioIn(text, undefined, { benefitColumns: columns })).toThrow(message);
  });
});

describe('the cells of a scheme', () => {
  const one = (headings: string, cells: string): string =>
    lines(`sex,birth_date,annual_amount,${headings}`, `F,1975-01-02,100,${cells}`);
  const read = (headings, cells, format = undefined) => {
    portfolioIn(one(headings, cells), format, ASSUME);
    return previewOf(one(headings, cells), format, ASSUME).policies[0];
  };

  test('may be in Dutch', () => {
    const text = lines(
      'Deelnemernummer;Status;Geslacht;Geboortedatum;Pensioendatum;Jaarbedrag;Indexatie;Geslacht partner;Geboortedatum partner;Partnerpercentage',
      '1;slaper;V;14-03-1970;01-04-2038;1.234,50;2,5%;man;13-02-1968;70%',
      'Totaal;;;;;1.234,50;;;;',
    );
    expect(warningsOf(text)).toBe('');
    expect(previewOf(text).policies).toMatchObject([
      {
        ...{ lifeId: '1', status: 'DEFERRED', sex: 'FEMALE', birthDate: '1970-03-14' },
        ...{ startDate: '2038-04-01', annualAmount: 1234.5, increase: '2.5%', reversion: 0.7 },
      },
    ]);
  });

  test('give a fixed increase from a percent cell or heading', () => {
    const cell = { t: 'n', v: 0.025, z: '0.0%' };
    const book = workbook({
      A: [
        ['dob', 'annual_amount', 'increase'],
        ['1950-01-02', 1, cell],
      ],
    });
    expect(previewOf(book).policies[0].increase).toBe('2.5%');
    expect(read('Increase (%)', '3').increase).toBe('3%');
    expect(read('increase', '3').increase).toBe('3');
    expect(read('increase', '3', { percentColumns: ['increase'] }).increase).toBe('3%');
  });

  test('give durations in months', () => {
    expect(
      read('Deferment (months),term_months,Guarantee period (months)', '18,240,60'),
    ).toMatchObject({
      defermentYears: 1.5,
      termYears: 20,
      guaranteeYears: 5,
    });
    const format = mapping(['guarantee_months', 'guarantee_years']);
    expect(warningsOf(one('guarantee_months', '120'), format)).toMatch(
      /says months, but was read in years/,
    );
  });

  test('do not put off the pension of one who retired before the normal date', () => {
    expect(read('status,NRD', 'pensioner,2040-01-02').startDate).toBeUndefined();
    expect(read('status,NRD', 'deferred,2040-01-02').startDate).toBe('2040-01-02');
  });

  test.each([
    ['status', 'deceased', /status is "deceased", so nothing is owed/],
    ['status', 'D', /must be pensioner, deferred, dependant or active/],
    ['status', 'deferred', /has no retirement age, start date or deferment/],
    ['status,reversion', 'widow,0.5', /no spouse is assumed for a dependant/],
    ['NRA,deferment_months', '65,12', /"NRA" takes the place of deferment_months/],
    ['start_date,end_date', '2040-01-01,2039-01-01', /end_date is 2039-01-01, before start_date/],
    ['Increase (%)', '0.03', /looks like a fraction/],
    ['increase', '25%', /must be from -20 % to 20 %/],
    ['guarantee_months', '2000', /must be from 0 to 1800/],
  ])('refuse %s of %s', (headings, cells, message) => {
    expect(() => read(headings, cells)).toThrow(message);
  });

  test.each([
    ['status,NRA', 'active,65', /^An active member is valued as deferred.*line 2\.$/],
    ['NRA', '6.5', /^The retirement age is not from 50 to 75/],
    [
      'status,start_date',
      'pensioner,2140-01-01',
      /^A pensioner or dependant has a start date to come/,
    ],
  ])('warn of %s of %s', (headings, cells, warning) => {
    expect(warningsOf(one(headings, cells), undefined, ASSUME)).toMatch(warning);
  });

  test("warn of a child's pension only if it never ends", () => {
    const born = `${new Date().getFullYear() - 9}-01-02`;
    const child = (end) => one('status,end_date', `child,${end}`).replace('1975-01-02', born);
    expect(warningsOf(child('2140-01-01'), undefined, ASSUME)).toBe('');
    expect(warningsOf(child(''), undefined, ASSUME)).toMatch(/is paid for life/);
  });
});

describe('a file that the first releases imported', () => {
  const book = (headings: string, ...cells: string[]): string =>
    lines(
      `sex,birth_date,annual_amount,${headings}`,
      ...cells.map((own, i) => `F,1975-01-02,${i + 1},${own}`),
    );

  test.each([
    ['status', ['in force'], /"status" is not pensioner, .*line 2\./],
    ['status', ['deceased'], /says that the member has died or left/],
    [
      'start_date',
      ['2040-01-01', 'soon'],
      /"start_date" was not read, since on line 3 start_date is "soon"/,
    ],
    ['start_date', ['13/01/2040', '01/13/2040'], /not read, since.*day first on line 2/],
    ['start_date,term_years', ['2010-01-01,5'], /the years that remain/],
    ['end_date,term_years', ['2040-01-01,5'], /"end_date" was not read/],
    ['NRA,deferment_years', ['65,14'], /"NRA" was not read/],
    ['NRA,NPA', ['65,60'], /Columns "NRA" and "NPA" were not read/],
    ['guarantee_months,guarantee_years', ['60,5'], /"guarantee_months" was not read/],
    ['Geslacht', ['M'], /"Geslacht" was not read, since "sex" was/],
    ['Partnerpercentage', ['70%'], /"Partnerpercentage" was not read/],
    ['Person ID,count', ['1,1', '1,2'], /"Person ID" was not read/],
    ['tranche', Array.from({ length: 1001 }, (_, i) => `T${i}`), /over 1000 different names/],
  ])('with %s gives the portfolio that it gave: %#', (headings, cells, warning) => {
    const text = book(headings, ...cells);
    const added = headings.split(',').filter((heading) => !/_years$|^count$/.test(heading));
    const unread = portfolioIn(text, mapping(...added.map((heading) => [heading])));
    const { portfolio, warnings } = portfolioIn(text);
    expect(portfolioHash(portfolio)).toBe(portfolioHash(unread.portfolio));
    expect(warnings.join('\n')).toMatch(warning);
  });

  test('is told of a column that now changes a figure, until it is mapped', () => {
    const text = book('End date,Postcode group', '2140-01-01,A');
    expect(warningsOf(text)).toMatch(/^This release reads "End date" as end_date, which earlier/);
    expect(warningsOf(text, mapping(['End date', 'end_date']))).toBe('');
    expect(warningsOf(book('life_id', 'A', 'A'))).toMatch(/^This release reads "life_id"/);
    expect(warningsOf(book('life_id', 'A', 'B'))).toBe('');
    expect(warningsOf(book('status,NRA', 'pensioner,65'))).toBe('');
  });

  test('is told of a deferred member with no start', () => {
    expect(warningsOf(book('status', 'pensioner', 'active'))).toMatch(
      /valued as in payment now: line 3\.$/,
    );
  });

  test('keeps a member number as its id, and is told how to make members of it', () => {
    const text = book('member_id', 'A', 'A');
    expect(previewOf(text)).toMatchObject({ memberCount: 2, policies: [{ id: 'A' }, { id: 'A' }] });
    expect(warningsOf(text)).toMatch(/map "member_id" to life_id with format.columns/);
    const mapped = previewOf(text, mapping(['member_id', 'life_id']));
    expect(mapped).toMatchObject({ memberCount: 1, warnings: [] });
    expect(previewOf(book('Member no,Policy no', 'A,1', 'A,2')).policies[1]).toMatchObject({
      id: '2',
      lifeId: 'A',
    });
  });
});

describeShared('the reference files', () => {
  test('a scheme needs assumeSpouses, and then has no warning', () => {
    const text = sharedText('cases/scheme.csv');
    expect(() => portfolioIn(text)).toThrow(/member M1: .*use assumeSpouses/);
    expect(previewOf(text, undefined, ASSUME)).toMatchObject({
      policyCount: 249,
      memberCount: new Set(text.match(/,M\d+,/g)).size,
      badRowCount: 0,
      warnings: [],
    });
  });

  test('months and deferred members are read', () => {
    const rowsOf = (name: string) => previewOf(sharedText(`cases/files/${name}.csv`)).policies;
    expect(rowsOf('guarantee-months')[0].guaranteeYears).toBe(10);
    expect(rowsOf('deferred-members')[1]).toMatchObject({
      id: 'B',
      status: 'DEFERRED',
      retirementAge: 65,
    });
  });
});
