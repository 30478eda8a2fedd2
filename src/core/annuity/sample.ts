import { daysInMonth, formatDate, packDate } from '../common/dates';
import { RandomStream } from '../numerics/random';
import type { Policy } from './policy';

const SAMPLE_SIZE = 13_823;
/** The sample's ages are those at the end of this year. */
const SAMPLE_YEAR = 2025;

const SEGMENTS = [
  { name: 'Individual', share: 0.5, meanAge: 86, medianAmount: 1800, frequency: 4, rate: 0.025 },
  { name: 'Group', share: 0.35, meanAge: 83.5, medianAmount: 3200, frequency: 12, rate: 0.02 },
  { name: 'Buy-out', share: 0.15, meanAge: 79, medianAmount: 6000, frequency: 12, rate: 0.01 },
];

function ageAround(random: RandomStream, mean: number, deviation: number): number {
  for (;;) {
    const age = mean + deviation * random.normal();
    if (age >= 55 && age < 105) return age;
  }
}

export function birthDateAged(random: RandomStream, age: number): string {
  const year = SAMPLE_YEAR - Math.floor(age);
  const month = Math.ceil(12 * random.uniform());
  return formatDate(packDate(year, month, Math.ceil(daysInMonth(year, month) * random.uniform())));
}

/** A generated book of old annuitants, always the same. Nobody in it exists. */
export function* samplePolicies(size = SAMPLE_SIZE): Generator<Policy> {
  const random = new RandomStream(SAMPLE_YEAR);
  for (let i = 1; i <= size; i++) {
    let draw = random.uniform();
    const segment = SEGMENTS.find(({ share }) => (draw -= share) < 0) ?? SEGMENTS[0];
    const isWoman = random.uniform() < 0.7;
    const age = ageAround(random, segment.meanAge, 7);
    const policy: Policy = {
      id: `S${String(i).padStart(5, '0')}`,
      segment: segment.name,
      sex: isWoman ? 'FEMALE' : 'MALE',
      birthDate: birthDateAged(random, age),
      annualAmount: Math.round(100 * segment.medianAmount * Math.exp(random.normal())) / 100,
      frequency: segment.frequency,
      technicalRate: segment.rate,
    };
    yield random.uniform() >= 0.2
      ? policy
      : {
          ...policy,
          secondSex: isWoman ? 'MALE' : 'FEMALE',
          secondBirthDate: birthDateAged(random, ageAround(random, age + (isWoman ? 2 : -3), 3)),
          reversion: random.uniform() < 0.7 ? 0.6 : 1,
        };
  }
}
