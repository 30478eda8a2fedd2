import { daysInMonth, monthOf, packDate, type PackedDate, yearOf } from '../common/dates';
import { badField } from '../common/errors';
import { check, checkChoice, checkOptional, SHARE, wholeNumber } from '../common/rules';
import { survivorsAt, survivorsFrom } from '../survival/life';
import { type AgeValue, byAge, checkByAge, type Sex } from '../survival/mortality';

export const MARRIAGE_DATES = ['VALUATION_DATE', 'DEATH'] as const;
export type MarriageDate = (typeof MARRIAGE_DATES)[number];

/** The spouses of members who have a reversion and no second life. */
export interface SpouseAssumption {
  readonly proportionMarried: number;
  /** In years. Default: 3. */
  readonly wifeYoungerBy?: number;
  /** Each takes the place of `proportionMarried` for members of one sex, by the member's age. */
  readonly menMarried?: readonly AgeValue[];
  readonly womenMarried?: readonly AgeValue[];
  /** When the proportions hold. Default: on the valuation date. */
  readonly measuredAt?: MarriageDate;
  /** Whether a death in deferment starts the second life's pension, named or assumed, at once. */
  readonly paidOnDeathInDeferment?: boolean;
}

export function checkSpouses(name: string, spouses: SpouseAssumption): void {
  const { proportionMarried, wifeYoungerBy, measuredAt = 'VALUATION_DATE' } = spouses;
  check(`${name}.proportionMarried`, proportionMarried, SHARE);
  checkOptional(`${name}.wifeYoungerBy`, wifeYoungerBy, wholeNumber(-20, 20));
  checkChoice(`${name}.measuredAt`, measuredAt, MARRIAGE_DATES);
  for (const field of ['menMarried', 'womenMarried'] as const) {
    const points = spouses[field] ?? [];
    checkByAge(`${name}.${field}`, points, SHARE);
    const at = byAge(points);
    const rising = points.find(({ age }) => at(age + 1) > at(age));
    if (measuredAt !== 'DEATH' || !rising) continue;
    throw badField(
      `${name}.${field}`,
      `rises after age ${rising.age}, but a proportion measured at death can only stay level or ` +
        'fall with age. Start the list at its highest point: younger ages then take that value.',
    );
  }
}

/** By the member's age. */
export function proportionMarried(spouses: SpouseAssumption, sex: Sex): (age: number) => number {
  const points = sex === 'MALE' ? spouses.menMarried : spouses.womenMarried;
  return points?.length ? byAge(points) : () => spouses.proportionMarried;
}

export const otherSex = (sex: Sex): Sex => (sex === 'MALE' ? 'FEMALE' : 'MALE');

export function spouseBirthDate(
  { wifeYoungerBy = 3 }: SpouseAssumption,
  sex: Sex,
  birth: PackedDate,
): PackedDate {
  const year = yearOf(birth) + (sex === 'MALE' ? wifeYoungerBy : -wifeYoungerBy);
  const month = monthOf(birth);
  return packDate(year, month, Math.min(birth % 100, daysInMonth(year, month)));
}

/**
 * With the proportion married measured at death, the chance that a dead member has a living spouse
 * falls with time as a survival curve does. These are that curve's death rates: a second life that
 * has them, married in the proportion of the member's age today, is paid what the spouses are.
 * Times count from the member's last birthday. Today is at `fraction`.
 */
export function survivingSpouseRates(
  memberRates: Float64Array,
  spouseRates: Float64Array,
  fraction: number,
  marriedAt: (time: number) => number,
): Float64Array {
  const members = survivorsFrom(memberRates);
  const today = survivorsAt(members, fraction);
  let widowed = 0;
  /** Moves on within a year of age, over which deaths are spread evenly, and gives the chance then. */
  function chanceAfter(j: number, from: number, to: number): number {
    const dying = (spouseRates[j] * (to - from)) / (1 - spouseRates[j] * from);
    const lasting = dying > 0 && dying < 1 ? -Math.log1p(-dying) / dying : 1;
    const left = survivorsAt(members, j + to);
    const deaths = survivorsAt(members, j + from) - left;
    widowed = (1 - dying) * (widowed + deaths * marriedAt(j + (from + to) / 2) * lasting);
    return left < today ? widowed / (today - left) : marriedAt(fraction);
  }
  let last = marriedAt(fraction);
  const years = Array.from(spouseRates, (_, j) => {
    const from = j === 0 ? fraction : 0;
    const middle = chanceAfter(j, from, (from + 1) / 2);
    const [start, end] = [last, (last = chanceAfter(j, (from + 1) / 2, 1))];
    // By Simpson's rule: the area between the chance and a straight line over the year.
    return { end, bulge: (2 / 3) * (1 - from) * (middle - (start + end) / 2) };
  });
  let before = marriedAt(fraction);
  return spouseRates.map((q, j) => {
    if (q === 1 || before <= 0) return 1;
    // A survival curve is straight between birthdays, so each birthday takes half of two bulges.
    const after = years[j].end + (years[j].bulge + years[j + 1].bulge) / 2;
    // Where the spouse's rates fall with age the chance could rise a little, which no curve can.
    const fall = Math.min(Math.max(1 - after / before, 0), 1);
    before *= 1 - fall;
    return j === 0 ? fall / (1 - fraction + fraction * fall) : fall;
  });
}
