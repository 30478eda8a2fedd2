import { testServer } from '../support/server';
import { describeShared, sharedJson, sharedText } from '../support/shared';

const SEXES = { F: 'female', M: 'male' };
const LONG_TERM_RATES = `[{ age: 62, value: 0.0135 }, { age: 80, value: 0.011 }, { age: 95, value: 0.004 }, { age: 115, value: 0 }]`;

describeShared('published bases, built through the API', () => {
  let server, published;
  const change = (fields) => server.data(`mutation { ${fields} }`);
  const load = (mutation, path, options) =>
    server.data(
      `mutation ($file: FileInput!) { ${mutation}(file: $file, ${options}) { id warnings } }`,
      {
        file: { name: path.split('/').at(-1), text: sharedText(`data/${path}`) },
      },
    );
  const table = (number, id) =>
    load('importTables', `published/xtbml/t${number}.xml`, `id: "${id}"`);
  const scale = (path, options) => load('importImprovementScales', path, options);

  async function annuityDue(id, life, terms = {}) {
    const input = {
      mortality: { table: id },
      curve: { flatRate: 0.04 },
      timing: 'ADVANCE',
      life,
      ...terms,
    };
    const query = 'query ($input: AnnuityInput!) { annuityFactor(input: $input) }';
    return (await server.data(query, { input })).annuityFactor;
  }

  beforeAll(async () => {
    published = sharedJson('reference/published_figures.json');
    server = await testServer({ threads: 1 });
    await scale('published/xtbml/t3609.xml', 'id: "MP2020-F", lastObservedYear: 2016');
    await scale('published/t3610.xml', 'id: "MP2020-M", lastObservedYear: 2016');
    await scale('tidy/mp2021_scale.csv', 'id: "MP2021", lastObservedYear: 2017');
    for (const [i, sex] of Object.keys(SEXES).entries()) {
      await table(3531 + i, `employee-${sex}`);
      await table(3533 + i, `retiree-${sex}`);
    }
  });
  afterAll(() => server.close());

  describe.each(['MP2020', 'MP2021'])('%s', (name) => {
    test.each(Object.keys(SEXES))(
      "gives the Society of Actuaries' annuity factors, %s",
      async (sex) => {
        const { ages, tolerance, [name]: factors } = published.soa_annuity_factors;
        const id = `Pri-${name}-${sex}`;
        const { improveTable } = await change(`
        spliceTables(id: "Pri-${sex}", younger: "employee-${sex}", older: "retiree-${sex}", fromAge: 62) { id }
        improveTable(id: "${id}", table: "Pri-${sex}", scale: "${name}-${sex}", baseYear: 2012) { warnings }`);
        expect(improveTable.warnings).toEqual([]);
        for (const [i, age] of ages.entries()) {
          const [life, defermentYears] = [{ age, birthYear: 2021 - age }, Math.max(62 - age, 0)];
          // The report's monthly annuity is the yearly one less 11/24 of the first payment's value.
          const yearly = await annuityDue(id, life, { defermentYears });
          const first = await annuityDue(id, life, { defermentYears, termYears: 1 });
          expect(Math.abs(yearly - (11 / 24) * first - factors[sex][i])).toBeLessThan(tolerance);
        }
      },
    );

    test.each(Object.keys(SEXES))('is rebuilt from its last observed year, %s', async (sex) => {
      const fields = '{ sex warnings ages { from } years { from to } lastObservedYear rates }';
      const { improvementScale: theirs } = await server.data(
        `{ improvementScale(id: "${name}-${sex}") ${fields} }`,
      );
      const { convergingScale: ours } = await change(
        `convergingScale(id: "own-${name}-${sex}", scale: "${name}-${sex}", longTermRates: ${LONG_TERM_RATES}) ${fields}`,
      );
      expect(ours).toMatchObject({
        sex: SEXES[sex].toUpperCase(),
        warnings: [],
        ages: theirs.ages,
        years: { from: 1951 },
      });
      expect(theirs.years.to).toBe(ours.lastObservedYear + 20);
      const gaps = theirs.rates
        .slice(40 - theirs.ages.from, 96 - theirs.ages.from)
        .flatMap((byYear, i) =>
          byYear.map((rate, t) => Math.abs(rate - ours.rates[40 - theirs.ages.from + i][t])),
        );
      expect(Math.max(...gaps)).toBeLessThan(1e-4);
    });
  });

  test('a published scale that runs straight to its long-term rates gives no warning', async () => {
    await scale('published/xtbml/t2798.xml', 'id: "CPM-B"');
    const { improveTable } = await change(
      'improveTable(id: "CPM", table: "retiree-M", scale: "CPM-B", baseYear: 2014) { warnings }',
    );
    expect(improveTable.warnings).toEqual([]);
  });

  test("gives the PBGC's example", async () => {
    const { 2012: base, '2024_with_MP2021': improved } = published.pbgc_example.male_67;
    // The example has the PBGC's own base rate, which is not that of Pri-2012's retirees.
    await server.importTable(`age,qx\n67,${base}\n68,1`, 'PBGC');
    const { improveTable } = await change(
      'improveTable(id: "PBGC-MP", table: "PBGC", scale: "MP2021-M", baseYear: 2012) { qx(age: 67, birthYear: 1957) }',
    );
    expect(improveTable.qx).toBeCloseTo(improved, 5);
  });

  test("gives PMA92C20's annuities, and the published C10 tables", async () => {
    await change('series92Scale(id: "92") { id }');
    const ages = Array.from({ length: 101 }, (_, i) => 20 + i);
    const rates = `{ ${ages.map((age) => `q${age}: qx(age: ${age})`).join(' ')} }`;
    for (const [name, number] of Object.entries({ PMA92: 2365, PFA92: 2368 })) {
      await table(number, name);
      await table(number + 1, `${name}C10`);
      const { ours } = await change(`
        improveTable(id: "${name}-improved", table: "${name}", scale: "92", baseYear: 1992) { id }
        periodTable(id: "${name}C20", table: "${name}-improved", year: 2020) { id }
        ours: periodTable(id: "${name}-2010", table: "${name}-improved", year: 2010) ${rates}`);
      const { table: theirs } = await server.data(`{ table(id: "${name}C10") ${rates} }`);
      // Both published tables are rounded to six decimals.
      for (const age of ages)
        expect(Math.abs(ours[`q${age}`] - theirs[`q${age}`])).toBeLessThan(1e-6);
    }
    for (const [age, value] of Object.entries(
      published.uk_92_series.PMA92C20_annuity_due_4_percent,
    ))
      expect(await annuityDue('PMA92C20', { age: Number(age) })).toBeCloseTo(Number(value), 3);
  });
});
