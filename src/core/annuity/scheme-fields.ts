import { exactAge, formatDate, type PackedDate } from '../common/dates';
import { between, MAX_AGE, RATE } from '../common/rules';
import { type LabelledColumn, type MemberStatus, NO_LIFE } from './portfolio';
import type { PolicyRecord } from './portfolio-builder';

/** What only a pension scheme's rows have. `Policy` gives the meanings. */
export interface SchemeFields extends Readonly<Partial<Record<LabelledColumn, string>>> {
  readonly lifeId?: string;
  readonly status?: MemberStatus;
  readonly retirementAge?: number;
  readonly startDate?: PackedDate;
  readonly endDate?: PackedDate;
  readonly guaranteeEndDate?: PackedDate;
}

export type PolicyField = Exclude<keyof PolicyRecord, 'scheme'> | keyof SchemeFields;

/** What is wrong with a row. `complaint` follows the field's name. */
export interface Fault {
  readonly field: PolicyField;
  readonly complaint: string;
}

/** What the user calls a field: a file has its headings, and a program its keys. */
export type FieldNamer = (field: PolicyField) => string;

export const RETIREMENT_AGE = between(0, MAX_AGE);

const RATE_TEXT = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))\s*(%?)$/;

/** The rate that a text states. A bare 3 states none, since it may be the code of a rule. */
export function statedRate(text: string): number | undefined {
  const [, digits, percent] = RATE_TEXT.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const value = Number(digits.replace(',', '.'));
  if (percent) return value / 100;
  return /[.,]/.test(digits) && RATE.accepts(value) ? value : undefined;
}

export const rateLabel = (rate: number): string => `${Number((100 * rate).toFixed(6))}%`;

/** A rule's name as written, or a fixed rate in percent, such as 2.5%. */
export function increaseLabel(text: string): string {
  const rate = statedRate(text);
  return rate === undefined ? text : rateLabel(rate);
}

export const isInPayment = (status: MemberStatus | undefined): boolean =>
  status === 'PENSIONER' || status === 'DEPENDANT';

/** A deferred member whose row does not say when payment starts. */
export function lacksStart({ scheme, defermentYears }: PolicyRecord): boolean {
  return (
    scheme?.status === 'DEFERRED' &&
    defermentYears === 0 &&
    scheme.retirementAge === undefined &&
    scheme.startDate === undefined
  );
}

function endFault(
  field: 'endDate' | 'guaranteeEndDate',
  { birthDate }: PolicyRecord,
  scheme: SchemeFields,
  nameOf: FieldNamer,
): Fault | undefined {
  const { startDate, retirementAge, status, [field]: end } = scheme;
  if (end === undefined) return undefined;
  const before = (start: string): Fault => ({
    field,
    complaint: `is ${formatDate(end)}, before ${start}. Correct one of them.`,
  });
  if (startDate !== undefined) {
    return end < startDate ? before(`${nameOf('startDate')} ${formatDate(startDate)}`) : undefined;
  }
  if (end < birthDate) return before(`the birth on ${formatDate(birthDate)}`);
  if (retirementAge === undefined || isInPayment(status)) return undefined;
  return exactAge(birthDate, end) < retirementAge
    ? before(`the member reaches ${nameOf('retirementAge')} ${retirementAge}`)
    : undefined;
}

/** The first contradiction in when a row's payments start and end. */
export function datesFault(policy: PolicyRecord, nameOf: FieldNamer): Fault | undefined {
  const { scheme, birthDate } = policy;
  if (!scheme) return undefined;
  const { startDate } = scheme;
  const both = (field: PolicyField, countdown: PolicyField): Fault => ({
    field,
    complaint: `takes the place of ${nameOf(countdown)}, but the row has both. Clear one of them.`,
  });
  if (policy.defermentYears > 0) {
    if (startDate !== undefined) return both('startDate', 'defermentYears');
    if (scheme.retirementAge !== undefined) return both('retirementAge', 'defermentYears');
  }
  if (scheme.endDate !== undefined && policy.termYears !== Infinity) {
    return both('endDate', 'termYears');
  }
  if (scheme.guaranteeEndDate !== undefined && policy.guaranteeYears > 0) {
    return both('guaranteeEndDate', 'guaranteeYears');
  }
  if (startDate !== undefined && startDate < birthDate) {
    return {
      field: 'startDate',
      complaint: `is ${formatDate(startDate)}, before the birth on ${formatDate(birthDate)}. Correct one of them.`,
    };
  }
  return (
    endFault('endDate', policy, scheme, nameOf) ??
    endFault('guaranteeEndDate', policy, scheme, nameOf)
  );
}

/** Why no spouse can be assumed for a reversion that has no second life. */
export function assumedSpouseFault(policy: PolicyRecord, nameOf: FieldNamer): Fault | undefined {
  if (policy.reversion === 0 || policy.secondBirthDate !== NO_LIFE) return undefined;
  const fault = (field: PolicyField, cause: string, remedy: string): Fault => ({
    field,
    complaint: `${cause}. ${remedy}, or give the spouse's ${nameOf('secondBirthDate')}.`,
  });
  if (policy.scheme?.status === 'DEPENDANT') {
    const cause = `is ${policy.reversion}, but no spouse is assumed for a dependant`;
    return fault('reversion', cause, 'Clear it');
  }
  if (policy.sex === 'UNKNOWN') {
    return fault('sex', 'is not known, but an assumed spouse is of the other sex', 'Fill it in');
  }
  if (policy.secondSex !== 'UNKNOWN') {
    return fault('secondSex', 'is given, but the spouse is assumed', 'Clear it');
  }
  if (policy.reversionToFirst !== 1) {
    const cause = `is ${policy.reversionToFirst}, but must be 1 with an assumed spouse`;
    return fault('reversionToFirst', cause, 'Clear it');
  }
  return undefined;
}
