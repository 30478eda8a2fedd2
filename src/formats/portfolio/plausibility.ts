import { memberTotals } from '../../core/annuity/members';
import { NO_LIFE, type Portfolio } from '../../core/annuity/portfolio';
import type { PolicyRecord } from '../../core/annuity/portfolio-builder';
import { isInPayment } from '../../core/annuity/scheme-fields';
import { formatDate, type PackedDate, yearOf } from '../../core/common/dates';
import type { LineWarnings } from './line-warnings';
import {
  checkAmounts,
  checkBenefits,
  checkCrowdedDates,
  checkIds,
  checkTwins,
  IDLE_SECOND_LIFE,
  PAYS_NOTHING,
  PLACEHOLDERS,
} from './member-checks';

const PLAUSIBLE_AGES = { from: 18, to: 110 };
const USUAL_RETIREMENT_AGES = { from: 50, to: 75 };
const HIGHEST_USUAL_RATE = 0.08;
const LOWEST_USUAL_REVERSION = 0.02;

/** `child` is the warning for a life under 18, if it deserves one. */
function inspectBirth(
  birth: PackedDate,
  today: PackedDate,
  child: string | undefined,
  line: number,
  warnings: LineWarnings,
): void {
  const age = yearOf(today) - yearOf(birth);
  if (birth > today) warnings.note('A birth date is in the future', line);
  else if (age < PLAUSIBLE_AGES.from && child) warnings.note(child, line);
  else if (age > PLAUSIBLE_AGES.to) {
    warnings.note(
      `A life is over ${PLAUSIBLE_AGES.to}, which is implausible: its death may not have been recorded`,
      line,
    );
  }
  if (birth < 19111112 && PLACEHOLDERS.includes(birth)) {
    warnings.note(
      `The birth date ${formatDate(birth)} is a usual placeholder for an unknown one`,
      line,
    );
  }
}

const TOO_YOUNG = `A life is under ${PLAUSIBLE_AGES.from}, which is implausible for an annuitant`;
const CHILD_FOR_LIFE = `A dependant is under ${PLAUSIBLE_AGES.from} and has no end date or term, so is paid for life`;

function childWarning({ scheme, termYears }: PolicyRecord): string | undefined {
  if (scheme?.status !== 'DEPENDANT') return TOO_YOUNG;
  return termYears === Infinity && scheme.endDate === undefined ? CHILD_FOR_LIFE : undefined;
}

function inspectStart(
  { scheme, line }: PolicyRecord,
  today: PackedDate,
  warnings: LineWarnings,
): void {
  if (!scheme) return;
  const { status, retirementAge, startDate } = scheme;
  const { from, to } = USUAL_RETIREMENT_AGES;
  if (isInPayment(status)) {
    if (startDate !== undefined && startDate > today) {
      warnings.note(
        'A pensioner or dependant has a start date to come, and is not paid until then',
        line,
      );
    }
  } else if (startDate === undefined && retirementAge !== undefined) {
    if (retirementAge < from || retirementAge > to) {
      warnings.note(`The retirement age is not from ${from} to ${to}, which is unusual`, line);
    }
  }
}

/** `today` is the date on which ages are judged. */
export function inspectPolicy(
  policy: PolicyRecord,
  today: PackedDate,
  warnings: LineWarnings,
): void {
  const { line } = policy;
  const twoLives = policy.secondBirthDate !== NO_LIFE;
  // One benefit of a member may pay nothing, or nothing to the spouse.
  const isWhole = policy.scheme?.lifeId === undefined;
  if (policy.sex === 'UNKNOWN' || (twoLives && policy.secondSex === 'UNKNOWN')) {
    warnings.note('A life has no sex, and will be valued on the mortality\'s "table"', line);
  }
  if (isWhole && twoLives && policy.reversion === 0 && policy.reversionToFirst === 1) {
    warnings.note(IDLE_SECOND_LIFE, line);
  }
  if (policy.reversion > 0 && policy.reversion < LOWEST_USUAL_REVERSION) {
    warnings.note('The reversion is below 2 %, and may be a fraction read as a percentage', line);
  }
  if (!twoLives && policy.reversionToFirst !== 1) {
    warnings.note('There is no second life, so reversion_to_first has no effect', line);
  }
  if (policy.guaranteeYears > policy.termYears) {
    warnings.note('The guarantee is longer than the term, and ends with it', line);
  }
  if (isWhole && policy.annualAmount === 0 && policy.deathBenefit === 0) {
    warnings.note(PAYS_NOTHING, line);
  }
  if (policy.technicalRate > HIGHEST_USUAL_RATE) {
    warnings.note(
      'The technical rate is above 8 %, and may be a percentage written without its sign',
      line,
    );
  }
  inspectBirth(policy.birthDate, today, childWarning(policy), line, warnings);
  if (twoLives) inspectBirth(policy.secondBirthDate, today, TOO_YOUNG, line, warnings);
  inspectStart(policy, today, warnings);
}

export function inspectWhole(
  portfolio: Portfolio,
  { hasBirthDates, idHeading }: { hasBirthDates: boolean; idHeading: string },
  warnings: LineWarnings,
): void {
  const members = { portfolio, ...memberTotals(portfolio) };
  checkIds(portfolio, idHeading, warnings);
  checkAmounts(members, warnings);
  checkBenefits(members, warnings);
  if (!hasBirthDates) return;
  checkCrowdedDates(members, warnings);
  checkTwins(members, warnings);
}
