import { builtInModel } from '../../src';
import { buildMortalityClasses } from '../../src/library/experience';
import { readExperience } from '../../src/library/files';
import { Catalogue } from '../../src/services/catalogue';
import { COMMAND_CALLER } from '../../src/services/keys';
import { livesOf } from '../core/mortality/regression/support';
import { expectNear } from '../support/expect';
import { testServer } from '../support/server';
import { describeShared, sharedCsv, sharedJson, sharedText } from '../support/shared';

let server;
beforeAll(async () => (server = await testServer()));
afterAll(() => server.close());

const importRecords = (id, file, keepColumns = []) =>
  server.data(
    `mutation ($id: ID!, $file: FileInput!, $keepColumns: [String!]) {
      importExperience(id: $id, name: "Records", file: $file, keepColumns: $keepColumns) {
        keptColumns { name levels }
      }
    }`,
    { id, file, keepColumns },
  );

describeShared('regressions on public records', () => {
  test("eha: the Gompertz fit on oldmort, to its vignette's last digit", async () => {
    const peer = sharedJson('reference/published_figures.json').gompertz_oldmort;
    const columns = [
      { heading: 'enter', column: 'entry_age' },
      { heading: 'exit', column: 'exit_age' },
      { heading: 'birthdate' },
    ];
    const text = sharedText('data/tidy/oldmort.csv');
    await importRecords('oldmort', { name: 'oldmort.csv', text, format: { columns } }, [
      'civ',
      'region',
    ]);
    const { experience } = await server.data(`{
      experience(id: "oldmort") {
        regression(factors: [
          { column: "sex", reference: "MALE" }
          { column: "civ", reference: "unmarried" }
          { column: "region", reference: "town" }
        ]) { deaths exposure logLikelihood parameters { level estimate standardError } }
      }
    }`);
    const { deaths, exposure, logLikelihood, parameters } = experience.regression;
    const effects = parameters.slice(2);
    const rounded = (value) => Number(value.toFixed(3));
    expect(
      Object.fromEntries(
        effects.map(({ level, estimate }) => [level.toLowerCase(), rounded(estimate)]),
      ),
    ).toEqual(peer.coef);
    expect(effects.map(({ standardError }) => rounded(standardError))).toEqual(peer.se);
    expect([logLikelihood, deaths, exposure].map(Math.round)).toEqual([
      peer.loglik,
      peer.events,
      peer.exposure,
    ]);
  });

  test('the margins on the Canadian men are those that the manual gives', async () => {
    const rows = sharedCsv('reference/km_input.csv').map((row) =>
      [row.entry_age, row.exit_age, row.died].join(),
    );
    await importRecords('canada', {
      name: 'canada.csv',
      text: ['entry_age,exit_age,died', ...rows].join('\n'),
    });
    const { experience } = await server.data(`{
      experience(id: "canada") { regression {
        young: misestimation(age: 65, interestRate: 0.025) { margin }
        old: misestimation(age: 85, interestRate: 0.025) { margin }
      } }
    }`);
    const { young, old } = experience.regression;
    expectNear(young.margin, 0.025, 5e-4);
    expectNear(old.margin, 0.111, 5e-4);
  });
});

test('from a file to classes, a basis, a saved quote and their deletion', async () => {
  const rows = livesOf('GOMPERTZ', 3000, 1).map(
    ({ birthDate, entryAge, exitAge, died, sex, amount, kept }) =>
      [
        birthDate,
        entryAge,
        exitAge,
        died,
        'MF'[sex - 1],
        amount,
        kept[0] === 1 ? 'widow' : 'retired',
      ].join(),
  );
  const file = {
    name: 'own.csv',
    text: ['birth_date,entry_age,exit_age,died,sex,amount,status', ...rows].join('\n'),
  };
  await importRecords('own', file, ['status']);
  const factors = [{ column: 'sex' }, { column: 'status' }, { column: 'amount', bands: [5000] }];
  const BUILD = `mutation ($factors: [RatingFactorInput!]!) {
    set: buildMortalityClasses(
      id: "OWN", experience: "own", law: HERMITE, factors: $factors, maleModel: "FR-2023-M", femaleModel: "FR-2023-F"
    ) {
      mortality { male female table }
      classes { name status amountFrom amountBelow mortality { male female table } }
      recipe { experience maleModel factors { column bands } }
      tables { id }
    }
  }`;
  const { set } = await server.data(BUILD, { factors });
  expect(set.classes[3]).toEqual({
    name: 'widow / 5000 and over',
    status: 'DEPENDANT',
    amountFrom: '5000.00',
    amountBelow: null,
    mortality: { male: 'OWN-4-M', female: 'OWN-4-F', table: null },
  });
  expect(set.tables).toHaveLength(10);
  expect((await server.data(BUILD, { factors })).set).toEqual(set);
  expect((await server.error(BUILD, { factors: factors.slice(0, 2) })).code).toBe('ALREADY_EXISTS');

  const inLibrary = buildMortalityClasses(
    readExperience(file, { keepColumns: ['status'] }).records,
    {
      id: 'OWN',
      law: 'HERMITE',
      factors,
      maleModel: builtInModel('FR-2023-M'),
      femaleModel: builtInModel('FR-2023-F'),
    },
  );
  const stored = await new Catalogue(server.desk, COMMAND_CALLER).table('OWN-4-F');
  expect(stored.estimationError.loadings).toHaveLength(6);
  expect(stored).toEqual(JSON.parse(JSON.stringify(inLibrary.classes[3].mortality.female)));

  const members = 'id,sex,birth_date,annual_amount,status\n1,F,1950-06-30,6000,dependant';
  await server.importPortfolio(members, 'members');
  const common = { valuationDate: '2025-12-31', curve: { flatRate: 0.03 } };
  const basis = { ...common, mortality: set.mortality, classes: set.classes };
  const valueOn = async (own) => {
    const query =
      'query ($own: BasisInput!) { portfolio(id: "members") { valuation(basis: $own) { bestEstimate } } }';
    return Number((await server.data(query, { own })).portfolio.valuation.bestEstimate);
  };
  expectNear(
    await valueOn(basis),
    await valueOn({ ...common, mortality: { table: 'OWN-4-F' } }),
    0.005,
  );

  await server.data(
    `mutation ($basis: BasisInput!) {
      saveQuote(id: "q", name: "q", portfolio: "members", basis: $basis, swap: { termYears: 5 }, simulation: { model: "OWN-F", scenarios: 128 }) { id }
    }`,
    { basis },
  );
  const DELETE = 'mutation { deleteMortalityClassSet(id: "OWN") }';
  expect(await server.error(DELETE)).toMatchObject({
    code: 'IN_USE',
    message: expect.stringContaining('saved quote "q"'),
  });
  await server.data('mutation { deleteSavedQuote(id: "q") deleteExperience(id: "own") }');
  expect(
    (await server.error('mutation { deleteMortalityModel(id: "OWN-1-M") }')).message,
  ).toContain('deleteMortalityClassSet');
  const LIST = '{ mortalityClassSetPage { totalCount } mortalityClassSets { id } tables { id } }';
  expect((await server.data(LIST)).mortalityClassSets).toEqual([{ id: 'OWN' }]);
  await server.data(DELETE);
  const left = await server.data(LIST);
  expect(left.mortalityClassSetPage.totalCount).toBe(0);
  expect(left.tables.filter(({ id }) => id.startsWith('OWN'))).toEqual([]);
});
