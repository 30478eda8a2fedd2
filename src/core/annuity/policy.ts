import { checkedDate } from '../common/dates';
import { at, badField } from '../common/errors';
import { AMOUNT, checkChoice, checkOptional, RATE, wholeNumber } from '../common/rules';
import { type Sex, SEXES } from '../survival/mortality';
import { checkTerms } from './factor';
import { type MemberStatus, NO_LIFE, type Portfolio } from './portfolio';
import { type PolicyRecord, PortfolioBuilder } from './portfolio-builder';
import { type AnnuityTerms, withDefaults } from './terms';

/** One row of a portfolio. docs/files.md gives the meaning and default of each field. */
export interface Policy extends Partial<AnnuityTerms> {
  readonly id?: string;
  readonly segment?: string;
  readonly sex?: Sex;
  /** YYYY-MM-DD. */
  readonly birthDate: string;
  readonly secondSex?: Sex;
  readonly secondBirthDate?: string;
  readonly annualAmount: number;
  readonly count?: number;
  readonly deathBenefit?: number;
  readonly technicalRate?: number;
  /** Rows that share it are benefits of one member, who dies once. */
  readonly lifeId?: string;
  readonly status?: MemberStatus;
  readonly tranche?: string;
  /** The name of one of the basis's `increases`, or a rate such as 3%. */
  readonly increase?: string;
  /** The same before payment starts. Default: `increase`. */
  readonly defermentIncrease?: string;
  /** The name of one of the basis's `classes`. */
  readonly mortalityClass?: string;
  /** In years. It or `startDate` takes the place of `defermentYears`. */
  readonly retirementAge?: number;
  readonly startDate?: string;
  /** In place of `termYears`. */
  readonly endDate?: string;
  /** In place of `guaranteeYears`. */
  readonly guaranteeEndDate?: string;
  /** Lets a reversion go without a second life: the basis's `spouses` then supplies one. */
  readonly assumeSpouse?: boolean;
}

export const POLICY_RULES = {
  annualAmount: AMOUNT,
  count: wholeNumber(1, 1e9),
  deathBenefit: AMOUNT,
  technicalRate: RATE,
};

/** A policy whose values have been checked, with its dates packed. */
export type CheckedPolicy = Omit<Policy, 'birthDate' | 'secondBirthDate'> &
  Pick<PolicyRecord, 'birthDate'> &
  Partial<Pick<PolicyRecord, 'secondBirthDate'>>;

export function recordOf(policy: CheckedPolicy, line: number): PolicyRecord {
  const terms = withDefaults(policy);
  // Spelled out, not spread: this runs for every row of an import.
  return {
    id: policy.id ?? String(line),
    line,
    segment: policy.segment ?? null,
    sex: policy.sex ?? 'UNKNOWN',
    birthDate: policy.birthDate,
    secondSex: policy.secondSex ?? 'UNKNOWN',
    secondBirthDate: policy.secondBirthDate ?? NO_LIFE,
    annualAmount: policy.annualAmount,
    count: policy.count ?? 1,
    deathBenefit: policy.deathBenefit ?? 0,
    technicalRate: policy.technicalRate ?? NaN,
    frequency: terms.frequency,
    timing: terms.timing,
    reversion: terms.reversion,
    reversionToFirst: terms.reversionToFirst,
    defermentYears: terms.defermentYears,
    termYears: terms.termYears,
    guaranteeYears: terms.guaranteeYears,
  };
}

function checkPolicy(policy: Policy): CheckedPolicy {
  const { birthDate, secondBirthDate } = policy;
  if (policy.annualAmount === undefined) throw badField('annualAmount', 'is missing. Give it.');
  for (const name of Object.keys(POLICY_RULES) as (keyof typeof POLICY_RULES)[]) {
    checkOptional(name, policy[name], POLICY_RULES[name]);
  }
  checkChoice('sex', policy.sex ?? 'UNKNOWN', SEXES);
  checkChoice('secondSex', policy.secondSex ?? 'UNKNOWN', SEXES);
  checkTerms(withDefaults(policy), secondBirthDate !== undefined);
  return {
    ...policy,
    birthDate: checkedDate('birthDate', birthDate),
    secondBirthDate:
      secondBirthDate === undefined ? undefined : checkedDate('secondBirthDate', secondBirthDate),
  };
}

/** Checks policies and packs them. In messages, a policy's line is its place in the list. */
export function portfolioOf(policies: readonly Policy[]): Portfolio {
  if (policies.length === 0) throw badField('policies', 'is empty. Give at least one policy.');
  const builder = new PortfolioBuilder(policies.length);
  policies.forEach((policy, i) => {
    const checked = at({ label: `policies[${i}]`, input: `policies[${i}]` }, () =>
      checkPolicy(policy),
    );
    builder.add(recordOf(checked, i + 1));
  });
  return builder.build();
}
