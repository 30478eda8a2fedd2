import { expectNear } from '../support/expect';
import { testServer } from '../support/server';
import { describeShared, sharedJson, sharedText } from '../support/shared';

/** Money comes as a string, and must be within a cent. Other figures must be within 1e-9. */
function expectFigures(actual, expected) {
  if (typeof expected === 'number')
    return expectNear(actual, expected, typeof actual === 'string' ? 0.01 : 1e-9);
  expect(Object.keys(actual)).toEqual(Object.keys(expected));
  for (const key of Object.keys(expected)) expectFigures(actual[key], expected[key]);
}

describeShared('the worked cases, over HTTP', () => {
  let server;
  beforeAll(async () => {
    server = await testServer();
    await server.importTable(sharedText('data/tidy/tgh05.csv'), 'TGH05');
    await server.importTable(sharedText('data/tidy/tgf05.csv'), 'TGF05');
  });
  afterAll(() => server.close());

  const cases = Object.entries(sharedJson('cases/cases.json'));

  test.each(cases)('%s', async (_name, { portfolio, query, variables, expected }) => {
    const id = portfolio && (await server.importPortfolio(sharedText(`cases/${portfolio}`)));
    expectFigures(await server.data(query, { ...variables, id }), expected);
  });

  const ofScheme = Object.entries(sharedJson('cases/pensions.json'));

  test.each(ofScheme)('%s', async (_name, { query, variables, expected }) => {
    const { importPortfolio } = await server.data(
      `mutation ($file: FileInput!) {
        importPortfolio(name: "Scheme", file: $file, assumeSpouses: true) { portfolio { id } }
      }`,
      { file: { name: 'scheme.csv', text: sharedText('cases/scheme.csv') } },
    );
    const { id } = importPortfolio.portfolio;
    expectFigures(await server.data(query, { ...variables, id }), expected);
  });
});
