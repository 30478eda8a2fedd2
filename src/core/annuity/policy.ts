import { checkedDate, type PackedDate } from '../common/dates';
import { at, badField } from '../common/errors';
import { AMOUNT, checkChoice, checkLabel, checkOptional, RATE, wholeNumber } from '../common/rules';
import { type Sex, SEXES } from '../survival/mortality';
import { checkTerms } from './factor';
import { type MemberStatus, NO_LIFE, type Portfolio, STATUSES } from './portfolio';
import { type PolicyRecord, PortfolioBuilder } from './portfolio-builder';
import {
  assumedSpouseFault,
  datesFault,
  increaseLabel,
  lacksStart,
  RETIREMENT_AGE,
  type SchemeFields,
  statedRate,
} from './scheme-fields';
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
export type CheckedPolicy = Omit<Policy, 'birthDate' | 'secondBirthDate' | keyof SchemeFields> &
  Pick<PolicyRecord, 'birthDate'> &
  Partial<Pick<PolicyRecord, 'secondBirthDate' | 'scheme'>>;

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
    scheme: policy.scheme,
  };
}

const optionalDate = (name: string, text: string | undefined): PackedDate | undefined =>
  text === undefined ? undefined : checkedDate(name, text);

export function optionalLabel(name: string, text: string | undefined): string | undefined {
  const label = text?.trim() || undefined;
  if (label !== undefined) checkLabel(name, label);
  return label;
}

export function optionalIncrease(name: string, text: string | undefined): string | undefined {
  const label = optionalLabel(name, text);
  if (label === undefined) return undefined;
  checkOptional(name, statedRate(label), RATE);
  return increaseLabel(label);
}

function checkSchemeFields(policy: Policy): SchemeFields {
  const { status, retirementAge } = policy;
  checkChoice('status', status ?? 'UNKNOWN', STATUSES);
  checkOptional('retirementAge', retirementAge, RETIREMENT_AGE);
  return {
    lifeId: optionalLabel('lifeId', policy.lifeId),
    status,
    tranche: optionalLabel('tranche', policy.tranche),
    increase: optionalIncrease('increase', policy.increase),
    defermentIncrease: optionalIncrease('defermentIncrease', policy.defermentIncrease),
    mortalityClass: optionalLabel('mortalityClass', policy.mortalityClass),
    retirementAge,
    startDate: optionalDate('startDate', policy.startDate),
    endDate: optionalDate('endDate', policy.endDate),
    guaranteeEndDate: optionalDate('guaranteeEndDate', policy.guaranteeEndDate),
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
  const terms = withDefaults(policy);
  checkTerms(terms, true);
  if (terms.reversion > 0 && secondBirthDate === undefined && !policy.assumeSpouse) {
    throw badField(
      'reversion',
      `is ${terms.reversion}, but there is no second life. Add one, or set assumeSpouse (assumeSpouses for a file).`,
    );
  }
  return {
    ...policy,
    birthDate: checkedDate('birthDate', birthDate),
    secondBirthDate: optionalDate('secondBirthDate', secondBirthDate),
    scheme: checkSchemeFields(policy),
  };
}

function addChecked(builder: PortfolioBuilder, policy: Policy, line: number): void {
  const record = recordOf(checkPolicy(policy), line);
  const fault =
    datesFault(record, String) ??
    assumedSpouseFault(record, String) ??
    builder.disagreement(record);
  if (fault) throw badField(fault.field, fault.complaint);
  if (lacksStart(record)) {
    throw badField(
      'status',
      'is DEFERRED, but nothing says when payment starts. Give retirementAge, startDate or defermentYears.',
    );
  }
  builder.add(record);
}

/** Checks policies and packs them. In messages, a policy's line is its place in the list. */
export function portfolioOf(policies: readonly Policy[]): Portfolio {
  if (policies.length === 0) throw badField('policies', 'is empty. Give at least one policy.');
  const builder = new PortfolioBuilder(policies.length);
  policies.forEach((policy, i) => {
    const input = `policies[${i}]`;
    const label = policy.lifeId ? `${input} (member ${policy.lifeId})` : input;
    at({ label, input }, () => addChecked(builder, policy, i + 1));
  });
  return builder.build();
}
