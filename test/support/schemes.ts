import fc from 'fast-check';
import { BASIS, hundredths } from './fixtures';
import { slowRandom } from './life-by-life';

const abatedBy = (abatement) => ({ ...BASIS.mortality, abatement });

export const SCHEME_BASIS = {
  ...BASIS,
  inflation: [
    { index: 'RPI', curve: { spotRates: [0.04, 0.036, 0.033, 0.032] }, volatility: 0.015 },
  ],
  increases: [
    { name: 'RPI', index: 'RPI' },
    { name: 'LPI5', index: 'RPI', floor: 0, cap: 0.05 },
    { name: 'CPI2.5', index: 'RPI', spread: -0.008, cap: 0.025 },
    { name: 'none', fixed: 0 },
  ],
  spouses: { proportionMarried: 0.7 },
  classes: [
    { name: 'low', mortality: abatedBy(-0.3) },
    { name: 'high', mortality: abatedBy(0.35), spouseMortality: abatedBy(0.2) },
  ],
};

/** Every further choice that a basis offers, but marriage measured at death. */
export const FULL_SCHEME_BASIS = {
  ...SCHEME_BASIS,
  increaseMonth: 4,
  spouseMortality: abatedBy(-0.1),
  spouses: {
    proportionMarried: 0.6,
    wifeYoungerBy: 2,
    menMarried: [
      { age: 65, value: 0.85 },
      { age: 95, value: 0.4 },
    ],
    paidOnDeathInDeferment: true,
  },
  classes: [
    ...SCHEME_BASIS.classes,
    { name: 'large', mortality: abatedBy(0.25), amountFrom: 15_000 },
  ],
};

const INCREASES = [undefined, 'RPI', 'LPI5', 'CPI2.5', 'none', '3%'];

/** Members with one to three benefits of every kind. Half of those with a reversion name the spouse. */
export function mixedScheme(size, { count = 1, spread = 0.8, seed = 11 } = {}) {
  const random = slowRandom(seed);
  const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const born = (year) =>
    new Date(Date.UTC(year, 0, 1 + Math.floor(365 * random.uniform()))).toISOString().slice(0, 10);
  return Array.from({ length: size }, (_, i) => {
    const year = 1932 + Math.floor(34 * random.uniform());
    const spouse = pick('none', 'assumed', 'assumed', 'named');
    const member = {
      lifeId: `M${seed}-${i}`,
      sex: pick('MALE', 'FEMALE'),
      birthDate: born(year),
      count,
      mortalityClass: pick(undefined, 'low', 'high'),
      assumeSpouse: true,
      ...(spouse === 'named' && { secondSex: 'FEMALE', secondBirthDate: born(year + pick(-2, 4)) }),
    };
    const scale = 2500 * Math.exp(spread * random.normal());
    return Array.from({ length: pick(1, 2, 3, 3) }, () => ({
      ...member,
      annualAmount: Math.round(scale * (0.5 + random.uniform())),
      frequency: pick(12, 12, 4, 1),
      timing: pick('ARREARS', 'ARREARS', 'ADVANCE'),
      increase: pick(...INCREASES),
      defermentIncrease: pick(undefined, 'CPI2.5'),
      retirementAge: pick(65, 65, 70),
      termYears: pick(undefined, undefined, undefined, 15),
      guaranteeYears: pick(0, 0, 0, 5),
      reversion: spouse === 'none' ? 0 : pick(0, 0.5, 0.5, 1),
    }));
  }).flat();
}

/** A few members, some with death benefits, whose rows are scattered through the file. */
export const anyScheme = fc
  .tuple(
    fc.integer({ min: 1, max: 4 }),
    fc.integer(),
    fc.infiniteStream(fc.oneof(fc.constant(0), hundredths(0, 30_000_000))),
  )
  .map(([size, seed, benefits]) =>
    mixedScheme(size, { seed })
      .map((policy) => ({ ...policy, deathBenefit: benefits.next().value }))
      .sort((a, b) => a.annualAmount - b.annualAmount),
  );
