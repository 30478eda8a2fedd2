import { RandomStream } from '../numerics/random';
import type { Sex } from '../survival/mortality';
import type { Policy } from './policy';
import { birthDateAged } from './sample';
import { otherSex } from './spouses';

const SCHEME_SIZE = 5000;
const SEED = 1997;
const RETIREMENT_AGE = 65;
const REVERSION = 0.5;
const MARRIED = 0.75;

const GROUPS = [
  {
    status: 'PENSIONER',
    segment: 'Pensioners',
    share: 0.55,
    ages: [60, 75, 101],
    median: 6500,
    women: 0.35,
  },
  {
    status: 'DEFERRED',
    segment: 'Deferreds',
    share: 0.33,
    ages: [45, 56, 65],
    median: 3200,
    women: 0.45,
  },
  {
    status: 'DEPENDANT',
    segment: 'Dependants',
    share: 0.12,
    ages: [55, 81, 103],
    median: 3000,
    women: 0.85,
  },
] as const;

/** In the order in which they were earned. A member has a run of them. */
const TRANCHES = [
  { tranche: 'Pre-88 GMP', increase: '0%', defermentIncrease: '4.75%', weight: 1 },
  { tranche: 'Post-88 GMP', increase: 'CPI3', defermentIncrease: '4.75%', weight: 1 },
  { tranche: 'Pre-97 excess', increase: 'RPI', defermentIncrease: 'CPI5', weight: 4 },
  { tranche: 'Post-97', increase: 'LPI5', defermentIncrease: 'CPI5', weight: 4 },
  { tranche: 'Post-05', increase: 'LPI2.5', defermentIncrease: 'CPI5', weight: 3 },
  { tranche: 'Transfer in', increase: '3%', defermentIncrease: 'CPI5', weight: 1 },
];

export interface SchemeShape {
  /** The number of postcode groups, named from A, where pensions are highest. At most 26. */
  readonly classes?: number;
  /** The exact number of rows, from one to six for each member. Default: about 2.5 each. */
  readonly benefits?: number;
  /** By default, those who are married name their spouses, so that any basis can value the scheme. */
  readonly assumeSpouses?: boolean;
}

function ageIn(random: RandomStream, [least, mean, most]: readonly number[]): number {
  for (;;) {
    const age = mean + ((most - least) / 4.5) * random.normal();
    if (age >= least && age < most) return age;
  }
}

function spouseOf(random: RandomStream, sex: Sex, age: number): Partial<Policy> {
  if (random.uniform() >= MARRIED) return {};
  const mean = age + (sex === 'MALE' ? -3 : 3);
  const secondBirthDate = birthDateAged(
    random,
    ageIn(random, [mean - 6, mean, Math.min(mean + 6, 105)]),
  );
  return { secondSex: otherSex(sex), secondBirthDate, reversion: REVERSION };
}

/** A generated sterling pension scheme of `size` members, always the same. Nobody in it exists. */
export function* sampleScheme(
  size = SCHEME_SIZE,
  { classes = 3, benefits, assumeSpouses = false }: SchemeShape = {},
): Generator<Policy> {
  const random = new RandomStream(SEED);
  const below = (limit: number): number => Math.floor(limit * random.uniform());
  const rowsBefore = (member: number): number => Math.floor(((benefits ?? 0) * member) / size);
  for (let i = 0; i < size; i++) {
    let draw = random.uniform();
    const group = GROUPS.find(({ share }) => (draw -= share) < 0) ?? GROUPS[0];
    const { status, segment } = group;
    const lifeId = `M${String(i + 1).padStart(5, '0')}`;
    const sex = random.uniform() < group.women ? 'FEMALE' : 'MALE';
    const age = ageIn(random, group.ages);
    const birthDate = birthDateAged(random, age);
    const postcodeGroup = below(classes);
    const affluence = 0.5 - (postcodeGroup + 0.5) / classes;
    const pension = group.median * Math.exp(affluence + 0.85 * random.normal());

    const count = benefits === undefined ? 1 + below(4) : rowsBefore(i + 1) - rowsBefore(i);
    // The young joined too late for the first tranches.
    const latest = TRANCHES.length - count;
    const earliest = Math.min(age < 50 ? 3 : age < 58 ? 1 : 0, latest);
    const first = earliest + below(latest - earliest + 1);
    const own = TRANCHES.slice(first, first + count);
    const weights = own.map(({ weight }) => weight * (0.5 + random.uniform()));
    const total = weights.reduce((sum, weight) => sum + weight);
    const isDeferred = status === 'DEFERRED';
    const assumed = { reversion: REVERSION, assumeSpouse: true };
    const spouse =
      status === 'DEPENDANT' ? {} : assumeSpouses ? assumed : spouseOf(random, sex, age);
    for (const [k, { tranche, increase, defermentIncrease }] of own.entries()) {
      yield {
        id: `${lifeId}-${k + 1}`,
        lifeId,
        segment,
        status,
        sex,
        birthDate,
        mortalityClass: String.fromCharCode(65 + postcodeGroup),
        tranche,
        annualAmount: Math.round((100 * pension * weights[k]) / total) / 100,
        frequency: 12,
        timing: 'ADVANCE',
        increase,
        defermentIncrease: isDeferred ? defermentIncrease : undefined,
        retirementAge: isDeferred ? RETIREMENT_AGE : undefined,
        ...spouse,
      };
    }
  }
}
