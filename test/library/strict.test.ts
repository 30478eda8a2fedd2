import * as library from '../../src';
import * as capital from '../../src/library/capital';
import { errorOf } from '../support/expect';
import { BASIS, MODEL } from '../support/fixtures';
import { CALLS, ENTRIES } from './calls';

/** The path of every object within a value, but those that only the library makes. */
function objectsIn(value, path = []) {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  if (
    [
      'columns',
      'convention',
      'covariance',
      'deviance',
      'entryAge',
      'content',
      'engineVersion',
      'entries',
    ].some((mark) => mark in value && !Array.isArray(value))
  )
    return [];
  const inner = Object.entries(value).flatMap(([key, member]) => objectsIn(member, [...path, key]));
  return Array.isArray(value)
    ? inner.filter((own) => !/^[1-9]/.test(own[path.length]) || path.length === 0)
    : [path, ...inner];
}

function changed(value, [key, ...rest], change) {
  if (key === undefined) return change(value);
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: changed(value[key], rest, change),
  });
}

const refusal = (call, args) =>
  (async () => call(...args))().then(
    () => ({}),
    (error) => error,
  );

test('every function of every entry is tried below', () => {
  const exported = new Set(Object.values(ENTRIES).flatMap((entry) => Object.keys(entry)));
  expect([...exported].sort()).toEqual(['DeskError', ...Object.keys(CALLS)].sort());
});

describe.each(Object.entries(CALLS))('%s', (_name, prepare) => {
  test('refuses a stray field, and a number given as text, at any depth', async () => {
    const [call, ...args] = await prepare();
    expect(await call(...args)).toBeTruthy();
    // The keys of `sources` are the caller's ids.
    const paths = objectsIn(args).filter(
      (path) => !/^(portfolios|tables|curves|models)$/.test(path.at(-1)),
    );
    for (const path of paths) {
      const stray = await refusal(
        call,
        changed(args, path, (own) => ({ ...own, stray: 1 })),
      );
      expect([path, stray.code, stray.message]).toEqual([
        path,
        'BAD_USER_INPUT',
        expect.stringContaining('has no field stray'),
      ]);
      const object = path.reduce((value, key) => value[key], args);
      for (const key of Object.keys(object).filter((name) => typeof object[name] === 'number')) {
        const text = await refusal(
          call,
          changed(args, [...path, key], () => '5 %'),
        );
        expect(text.message).toContain(`${key} is the text "5 %", but must be`);
      }
    }
  });
});

const { portfolioOf, quoteSwap, valuePortfolio } = library;
const portfolio = portfolioOf([{ sex: 'MALE', birthDate: '1950-01-01', annualAmount: 100 }]);
const simulation = { model: MODEL, scenarios: 100 };

test.each([
  [
    () =>
      quoteSwap(portfolio, BASIS, {
        simulation,
        swap: { corridor: { attachment: 0.1, detachement: 0.2 } },
      }),
    'swap.corridor has no field detachement. Its fields are attachment, detachment, settlement. Did you mean detachment?',
    ['swap', 'corridor', 'detachement'],
  ],
  [
    () =>
      valuePortfolio(portfolio, {
        ...BASIS,
        mortality: { table: BASIS.mortality.male, abatment: 0.2 },
      }),
    'Did you mean abatement?',
    ['basis', 'mortality', 'abatment'],
  ],
  [
    () => portfolioOf([{ birthDate: '1950-01-01', anualAmount: 1 }]),
    'Did you mean annualAmount?',
    ['policies', 0, 'anualAmount'],
  ],
  [
    () => quoteSwap(portfolio, BASIS, { simulation, swap: { commutation: 'false' } }),
    'must be true or false',
    ['swap', 'commutation'],
  ],
  [
    () => capital.riskMargin(portfolio, BASIS, { regime: 'EU' }),
    'one of EU_2016, EU_2027, UK_2023',
    ['regime'],
  ],
  [
    () => valuePortfolio(portfolio, { ...BASIS, revaluation: [0, NaN] }),
    'is NaN, but must be a number',
    ['basis', 'revaluation', 1],
  ],
  [
    () => quoteSwap(portfolio, BASIS, { simulation, swap: Promise.resolve({ share: 0.5 }) }),
    'swap is a Promise that was not awaited',
    ['swap'],
  ],
  [
    () => quoteSwap(portfolio, BASIS, { simulation, pricing: new Map([['loading', 2]]) }),
    'pricing is a Map, but must be an object',
    ['pricing'],
  ],
  [() => valuePortfolio([portfolio], BASIS), 'is not a portfolio', ['portfolio']],
])('the error names the input and the remedy (%#)', (call, message, inputPath) => {
  expect(errorOf(call)).toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining(message),
    inputPath,
  });
});

test('null, a typed array and a field that is inherited are all taken', () => {
  const price = (basis, swap) => quoteSwap(portfolio, basis, { simulation, swap }).price;
  const curve = { spotRates: Float64Array.from(BASIS.curve.spotRates) };
  const swap = Object.assign(Object.create({ share: 0.5 }), { termYears: null, unused: undefined });
  expect(price({ ...BASIS, curve }, swap)).toBe(price(BASIS, { share: 0.5 }));
  expect([price(BASIS, false), price(BASIS, { corridor: false })]).toEqual([
    price(BASIS, {}),
    price(BASIS, {}),
  ]);
});
