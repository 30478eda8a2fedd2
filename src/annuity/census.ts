import { checkedDate, exactAge, formatDate, type PackedDate, yearOf } from '../common/dates';
import { badInput } from '../common/errors';
import { groupedOrder } from '../numerics/groups';
import { type Cohort, SEXES } from '../survival/mortality';
import { NO_LIFE, policyLabel, type Portfolio } from './portfolio';
import { guaranteeHorizon } from './schedule';

export const NO_COHORT = -1;

/** By policy: the cohort of one of its lives, and the part of a year since that life's birthday. */
export interface Lives {
  readonly cohort: Int32Array;
  readonly fraction: Float64Array;
}

/** A portfolio's lives on a valuation date, sorted into cohorts. It depends on no table. */
export interface Census {
  readonly portfolio: Portfolio;
  /** `label` names a life in the cohort, for messages. */
  readonly cohorts: readonly (Cohort & { readonly label: string })[];
  readonly first: Lives;
  readonly second: Lives;
  /** The policies to value. Those on the same cohort, or pair of cohorts, stand together. */
  readonly policies: Uint32Array;
  /** The whole years by which every guarantee has run out. */
  readonly guaranteeHorizon: number;
}

export function takeCensus(portfolio: Portfolio, valuationDate: string): Census {
  const date = checkedDate('valuationDate', valuationDate);
  const { size, columns } = portfolio;
  const cohorts: Census['cohorts'][number][] = [];
  const cohortByKey = new Map<number, number>();
  const noLives = (): Lives => ({
    cohort: new Int32Array(size).fill(NO_COHORT),
    fraction: new Float64Array(size),
  });
  const first = noLives();
  const second = noLives();

  const labelOf = (lives: Lives, policy: number): string =>
    policyLabel(portfolio, policy) + (lives === second ? ', second life' : '');

  function enrol(lives: Lives, policy: number, sex: number, birth: PackedDate): void {
    if (birth > date) {
      throw badInput(
        `${labelOf(lives, policy)}: born on ${formatDate(birth)}, after the valuation date ` +
          `${valuationDate}. Correct the birth date, or value at a later date.`,
      );
    }
    const exact = exactAge(birth, date);
    const age = Math.floor(exact);
    const birthYear = yearOf(birth);
    const key = (birthYear * 2000 + age) * SEXES.length + sex;
    let cohort = cohortByKey.get(key);
    if (cohort === undefined) {
      cohort = cohorts.push({ sex: SEXES[sex], birthYear, age, label: labelOf(lives, policy) }) - 1;
      cohortByKey.set(key, cohort);
    }
    lives.cohort[policy] = cohort;
    lives.fraction[policy] = exact - age;
  }

  let guaranteed = 0;
  for (let policy = 0; policy < size; policy++) {
    enrol(first, policy, columns.sex[policy], columns.birthDate[policy]);
    if (columns.secondBirthDate[policy] !== NO_LIFE) {
      enrol(second, policy, columns.secondSex[policy], columns.secondBirthDate[policy]);
    }
    const horizon = guaranteeHorizon(
      columns.defermentYears[policy],
      columns.guaranteeYears[policy],
    );
    guaranteed = Math.max(guaranteed, horizon);
  }

  const pairOf = (policy: number): number =>
    first.cohort[policy] * (cohorts.length + 1) + second.cohort[policy];
  const policies = groupedOrder(size, pairOf);
  return { portfolio, cohorts, first, second, policies, guaranteeHorizon: guaranteed };
}

/** The runs of policies that share a cohort, or a pair of cohorts. */
export function* cohortGroups({ policies, first, second }: Census): Generator<Uint32Array> {
  for (let start = 0, end = 0; start < policies.length; start = end) {
    const x = first.cohort[policies[start]];
    const y = second.cohort[policies[start]];
    while (
      end < policies.length &&
      first.cohort[policies[end]] === x &&
      second.cohort[policies[end]] === y
    ) {
      end++;
    }
    yield policies.subarray(start, end);
  }
}
