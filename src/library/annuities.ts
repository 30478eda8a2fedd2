import * as z from 'zod';
import type { Basis } from '../core/annuity/basis';
import * as breakdown from '../core/annuity/breakdown';
import type {
  GroupValuation,
  MemberValuation,
  PolicyValuation,
  SegmentValuation,
} from '../core/annuity/breakdown';
import * as factors from '../core/annuity/factor';
import type { Annuity, LifeBasis } from '../core/annuity/factor';
import * as policies from '../core/annuity/policy';
import type { Policy } from '../core/annuity/policy';
import { type Portfolio, STATUSES } from '../core/annuity/portfolio';
import * as valuations from '../core/annuity/valuation';
import type { InflationSensitivity, Reserving, Valuation } from '../core/annuity/valuation';
import { checkEach, RATE } from '../core/common/rules';
import { type Warned, warned } from '../core/common/warning';
import { basisWarnings } from '../core/warnings/figures';
import { notesOn } from './notes';
import {
  ANY_BASIS_FIELDS,
  checkedBook,
  LIFE,
  MORTALITY,
  NUMBERS,
  SEX,
  TERM_FIELDS,
} from './shapes/annuity';
import { checked, FLAG, listOf, NUMBER, oneOf, strict, TEXT } from './shapes/strict';

const LABEL = z.preprocess((given) => (typeof given === 'number' ? String(given) : given), TEXT);

const POLICIES = listOf(
  strict<Policy>({
    id: LABEL.optional(),
    segment: LABEL.optional(),
    sex: SEX.optional(),
    birthDate: TEXT,
    secondSex: SEX.optional(),
    secondBirthDate: TEXT.optional(),
    annualAmount: NUMBER,
    count: NUMBER.optional(),
    deathBenefit: NUMBER.optional(),
    technicalRate: NUMBER.optional(),
    lifeId: LABEL.optional(),
    status: oneOf(STATUSES).optional(),
    tranche: LABEL.optional(),
    increase: TEXT.optional(),
    defermentIncrease: TEXT.optional(),
    mortalityClass: LABEL.optional(),
    retirementAge: NUMBER.optional(),
    startDate: TEXT.optional(),
    endDate: TEXT.optional(),
    guaranteeEndDate: TEXT.optional(),
    assumeSpouse: FLAG.optional(),
    ...TERM_FIELDS,
  }),
);

/** Checks policies and packs them. In messages, a policy's line is its place in the list. */
export function portfolioOf(list: readonly Policy[]): Portfolio {
  return policies.portfolioOf(checked('policies', POLICIES, list));
}

const ANNUITY = strict<Annuity>({ life: LIFE, secondLife: LIFE.optional(), ...TERM_FIELDS });
const LIFE_BASIS = strict(ANY_BASIS_FIELDS);

/** The present value of 1 a year, on one life or two. It grows with a basis's `revaluation`. */
export function annuityFactor(annuity: Annuity, basis: LifeBasis): number {
  const given = checked('basis', LIFE_BASIS, basis);
  checkEach('basis.revaluation', given.revaluation ?? [], RATE);
  return factors.annuityFactor(checked('annuity', ANNUITY, annuity), given);
}

/** The best estimate, with its duration and its expected payments by year. */
export function valuePortfolio(portfolio: Portfolio, basis: Basis): Valuation & Warned {
  const book = checkedBook(portfolio, basis);
  return {
    ...valuations.valuePortfolio(book.portfolio, book.basis),
    ...warned(basisWarnings(book, notesOn({ portfolio, basis }))),
  };
}

function valueBy(by: breakdown.Grouping, portfolio: Portfolio, basis: Basis): GroupValuation[] {
  const book = checkedBook(portfolio, basis);
  return breakdown.valueGroups(book.portfolio, book.basis, by, { count: Infinity });
}

/** The same by segment, in the order in which the segments first appear. */
export function valueSegments(portfolio: Portfolio, basis: Basis): SegmentValuation[] {
  return breakdown.asSegments(valueBy('SEGMENT', portfolio, basis));
}

/** The same by tranche. A benefit with none goes by the name of its increase. */
export function valueTranches(portfolio: Portfolio, basis: Basis): GroupValuation[] {
  return valueBy('TRANCHE', portfolio, basis);
}

/** The same by the basis's mortality classes. */
export function valueClasses(portfolio: Portfolio, basis: Basis): GroupValuation[] {
  return valueBy('CLASS', portfolio, basis);
}

/** The same by the members' status. */
export function valueStatuses(portfolio: Portfolio, basis: Basis): GroupValuation[] {
  return valueBy('STATUS', portfolio, basis);
}

/** Each policy's best estimate, in the order in which the policies were given. */
export function valuePolicies(portfolio: Portfolio, basis: Basis): PolicyValuation[] {
  const book = checkedBook(portfolio, basis);
  return breakdown.valuePolicies(book.portfolio, book.basis);
}

/** Each member's best estimate, in the order in which the members first appear. */
export function valueMembers(portfolio: Portfolio, basis: Basis): MemberValuation[] {
  const book = checkedBook(portfolio, basis);
  return breakdown.valueMembers(book.portfolio, book.basis);
}

/** For each index, what adding `shift`, by default a basis point, to its curve does to the best estimate. */
export function inflationSensitivities(
  portfolio: Portfolio,
  basis: Basis,
  shift?: number,
): InflationSensitivity[] {
  const book = checkedBook(portfolio, basis);
  return valuations.inflationSensitivities(book.portfolio, book.basis, shift);
}

const RESERVING = strict<Reserving>({
  mortality: MORTALITY.optional(),
  technicalRate: NUMBER.optional(),
  revaluation: NUMBERS.optional(),
});

/** The same payments on a reserving table, at each policy's technical rate. */
export function statutoryReserve(
  portfolio: Portfolio,
  basis: Basis,
  request: Reserving = {},
): number {
  const book = checkedBook(portfolio, basis);
  return valuations.statutoryReserve(
    book.portfolio,
    book.basis,
    checked('request', RESERVING, request),
  );
}
