import { exactAge, formatDate, type PackedDate, yearOf } from '../common/dates';
import { badInput } from '../common/errors';
import { type Cohort, type Sex, SEXES } from '../survival/mortality';
import type { Basis } from './basis';
import { classesOfRows, NO_CLASS, spouseChoice, type TableChoice } from './classes';
import { endOfMember } from './members';
import { refusalOf, type RefusedLife } from './outside-table';
import { hasAssumedSpouse, NO_LIFE, policyLabel, type Portfolio } from './portfolio';
import { otherSex, proportionMarried, spouseBirthDate } from './spouses';

export const NO_COHORT = -1;

/** Lives that read the same rates of the same table. */
export interface TableCohort extends Cohort, TableChoice {
  /** The chance that an assumed spouse exists: of a member in it, or with `spouseOf` of its own lives. */
  readonly married?: number;
  /**
   * With marriage measured at death, a spouse's rates depend on the member's, and on the part of a
   * year since the member's birthday.
   */
  readonly spouseOf?: { readonly member: TableCohort; readonly fraction: number };
}

/** Such spouses are grouped in this many parts of a year. */
const PARTS = 4;

/** By policy: the cohort of one of its lives, and the part of a year since that life's birthday. */
export interface Lives {
  readonly cohort: Int32Array;
  readonly fraction: Float64Array;
}

export interface Cohorts {
  readonly cohorts: readonly TableCohort[];
  readonly first: Lives;
  readonly second: Lives;
}

/** Sorts a portfolio's lives, named or assumed, into cohorts. Without a basis all read one table. */
export function cohortsOf(portfolio: Portfolio, date: PackedDate, basis?: Basis): Cohorts {
  const { size, columns } = portfolio;
  const { spouses, classes = [] } = basis ?? {};
  const classOf = classes.length > 0 ? classesOfRows(portfolio, classes) : undefined;
  // By class, from no class on.
  const ofMembers = [{}, ...classes.map((_, mortalityClass) => ({ mortalityClass }))];
  const ofSpouses = ofMembers.map(({ mortalityClass }: TableChoice) =>
    basis ? spouseChoice(basis, mortalityClass) : {},
  );
  const cohorts: TableCohort[] = [];
  const cohortByKey = new Map<number, number>();
  const unborn: RefusedLife[] = [];
  const [first, second] = [0, 1].map(() => ({
    cohort: new Int32Array(size).fill(NO_COHORT),
    fraction: new Float64Array(size),
  }));
  let [start, end] = [0, 0];

  /** Enrols one life of the member whose rows run from `start` up to `end`. */
  function enrol(lives: Lives, sex: Sex, birth: PackedDate, choice: TableChoice, of = NO_COHORT) {
    if (birth > date) {
      const error = badInput(
        `born on ${formatDate(birth)}, after the valuation date ${formatDate(date)}. ` +
          'Correct the birth date, or value at a later date.',
        'valuationDate',
      );
      unborn.push({ policy: start, isSecond: lives === second, error });
      return;
    }
    const exact = exactAge(birth, date);
    const age = Math.floor(exact);
    const birthYear = yearOf(birth);
    const table = 2 * ((choice.mortalityClass ?? NO_CLASS) + 1) + Number(choice.isSpouseTable ?? 0);
    // A year of birth has two ages at most. Small keys are found fastest.
    const ofLife = (birthYear * 2 + (age % 2)) * SEXES.length + SEXES.indexOf(sex);
    const part = of === NO_COHORT ? 0 : Math.floor(PARTS * first.fraction[start]);
    const key = ((PARTS * (of + 1) + part) * 256 + table) * 2 ** 14 + ofLife;
    let cohort = cohortByKey.get(key);
    if (cohort === undefined) {
      const spouseOf =
        of === NO_COHORT ? undefined : { member: cohorts[of], fraction: (part + 0.5) / PARTS };
      const { member = { sex, age }, fraction = 0 } = spouseOf ?? {};
      const married = spouses && proportionMarried(spouses, member.sex)(member.age + fraction);
      cohort = cohorts.push({ sex, birthYear, age, ...choice, married, spouseOf }) - 1;
      cohortByKey.set(key, cohort);
    }
    for (let row = start; row < end; row++) {
      lives.cohort[row] = cohort;
      lives.fraction[row] = exact - age;
    }
  }

  function isMarriageAssumed(): boolean {
    for (let row = start; row < end; row++) if (hasAssumedSpouse(portfolio, row)) return true;
    return false;
  }

  for (; start < size; start = end) {
    end = endOfMember(columns.member, start, size);
    const sex = SEXES[columns.sex[start]];
    const birth = columns.birthDate[start];
    const place = (classOf?.[start] ?? NO_CLASS) + 1;
    enrol(first, sex, birth, ofMembers[place]);
    if (columns.secondBirthDate[start] !== NO_LIFE) {
      const secondSex = SEXES[columns.secondSex[start]];
      enrol(second, secondSex, columns.secondBirthDate[start], ofSpouses[place]);
    } else if (basis && isMarriageAssumed()) {
      if (!spouses) throw noSpouseAssumption(portfolio, start);
      const of = spouses.measuredAt === 'DEATH' ? first.cohort[start] : NO_COHORT;
      enrol(second, otherSex(sex), spouseBirthDate(spouses, sex, birth), ofSpouses[place], of);
    }
  }
  if (unborn.length > 0) throw refusalOf(portfolio, unborn, 'born after the valuation date');
  return { cohorts, first, second };
}

function noSpouseAssumption(portfolio: Portfolio, policy: number): Error {
  return badInput(
    `${policyLabel(portfolio, policy)} has a reversion and no second life, so the basis must ` +
      'assume a spouse. Give basis.spouses, such as { proportionMarried: 0.8 }.',
    'basis.spouses',
  );
}
