import { POLICY_RULES, recordOf } from '../../core/annuity/policy';
import { NO_LIFE } from '../../core/annuity/portfolio';
import type { PolicyRecord } from '../../core/annuity/portfolio-builder';
import {
  assumedSpouseFault,
  datesFault,
  type Fault,
  lacksStart,
  type PolicyField,
} from '../../core/annuity/scheme-fields';
import { TERM_RULES } from '../../core/annuity/terms';
import type { PackedDate } from '../../core/common/dates';
import { badInput } from '../../core/common/errors';
import { formatMoney } from '../../core/common/money';
import { MAX_AGE, type Rule } from '../../core/common/rules';
import { Births } from '../births';
import { optionNamed } from '../source';
import type { Row } from '../tabular/row';
import { quoted } from '../tabular/words';
import type { FileColumn } from './benefit-columns';
import type { LineWarnings } from './line-warnings';
import { headingOf, type PortfolioHeader, type PortfolioOptions } from './portfolio-header';
import {
  AMOUNTS,
  DURATIONS,
  FIRST_BIRTH,
  FREQUENCY_WORDS,
  PORTFOLIO_SEX_WORDS,
  SECOND_BIRTH,
  TIMING_WORDS,
} from './portfolio-layout';
import { SchemeCells } from './scheme-cells';

export type PolicyRow = Row<FileColumn>;

const presentOf = (row: PolicyRow, columns: readonly FileColumn[]): FileColumn =>
  columns.find((column) => row.hasColumn(column)) ?? columns[0];

function readAmount(row: PolicyRow, isMonthly: boolean): number {
  if (!isMonthly) return row.number('annual_amount', POLICY_RULES.annualAmount) ?? 0;
  // In float64, 12 x 100.1 is not the number 1201.2.
  return Number(
    (12 * (row.number('monthly_amount', POLICY_RULES.annualAmount) ?? 0)).toPrecision(15),
  );
}

function readFrequency(row: PolicyRow): number | undefined {
  const text = row.text('frequency');
  // Skipping these rows would leave the 1s and 12s, each read as the other.
  if ((text === '3' || text === '6') && row.labelOf('frequency') !== 'frequency') {
    throw badInput(
      `${row.labelOf('frequency')} is ${text} on line ${row.line}, so it may count the months between payments. ` +
        'Give the payments a year, 1, 2, 4 or 12, or a word such as monthly.',
    );
  }
  return row.choice('frequency', FREQUENCY_WORDS);
}

/** Files of ages or years write 0 where there is no second life. */
function lacksSecondLife(row: PolicyRow): boolean {
  const text = row.text(presentOf(row, SECOND_BIRTH));
  return text === undefined || text === '0';
}

function readSecondBirth(row: PolicyRow, births: Births): PackedDate | undefined {
  if (row.hasColumn('second_age') || row.hasColumn('second_birth_year')) {
    if (lacksSecondLife(row)) return undefined;
    // An age that changes no payment needs no date.
    const isIdle =
      !row.hasColumn('reversion') &&
      !row.hasColumn('reversion_to_first') &&
      !row.hasColumn('second_sex');
    if (isIdle && row.hasColumn('second_age') && !births.canReadAges) return undefined;
  }
  return births.read(row, SECOND_BIRTH);
}

type Duration = keyof typeof DURATIONS;

const inMonths = ({ accepts, expected }: Rule): Rule => ({
  accepts: (months) => accepts(months / 12),
  expected: expected.replace(String(MAX_AGE), String(12 * MAX_AGE)),
});

const MONTH_RULES: Record<Duration, Rule> = {
  defermentYears: inMonths(TERM_RULES.defermentYears),
  termYears: inMonths(TERM_RULES.termYears),
  guaranteeYears: inMonths(TERM_RULES.guaranteeYears),
};

const ALTERNATIVES: Partial<Record<PolicyField, readonly FileColumn[]>> = {
  ...DURATIONS,
  birthDate: FIRST_BIRTH,
  secondBirthDate: SECOND_BIRTH,
};

/** The column from which a row's field is read. */
function columnOf(row: PolicyRow, field: PolicyField): FileColumn {
  const own = field.replace(/[A-Z]/g, '_$&').toLowerCase() as FileColumn;
  return presentOf(row, ALTERNATIVES[field] ?? [own]);
}

export function rejectFault(row: PolicyRow, { field, complaint }: Fault): void {
  row.reject(columnOf(row, field), complaint);
}

/** Amounts shown to the pound may have been added up before they were rounded. */
const ROUNDING = 2;
const NO_START = 'retirement age, start date or deferment';

/** Turns each row of a file into its policies: one, or one for each of its benefit columns. */
export class PolicyReader {
  readonly births: Births;
  private readonly scheme?: SchemeCells;
  private required?: readonly FileColumn[];

  constructor(
    private readonly file: PortfolioHeader,
    private readonly options: PortfolioOptions,
    private readonly warnings: LineWarnings,
    private readonly today: PackedDate,
  ) {
    const { header, layout, benefits } = file;
    this.births = new Births(options);
    if (benefits.length > 0 || header.matches.some(({ name }) => layout.columns[name].isRecent)) {
      this.scheme = new SchemeCells(file, warnings);
    }
  }

  /** With a column for each benefit, the row is a member even if it has no life id. */
  lifeIdOf(row: PolicyRow): string | undefined {
    const lifeId = row.text('life_id');
    if (this.file.benefits.length === 0) return lifeId;
    return lifeId ?? row.text('id') ?? `on line ${row.line}`;
  }

  /** Of a row that is left invalid, they mean nothing. */
  read(row: PolicyRow): PolicyRecord[] {
    const policy = this.readPolicy(row);
    const policies = this.file.benefits.length > 0 ? this.splitByBenefit(row, policy) : [policy];
    if (this.scheme || this.options.assumeSpouses) {
      for (const one of policies) if (row.isValid) this.checkTerms(row, one);
    }
    return policies;
  }

  private yearsFromMonths(row: PolicyRow, duration: Duration): number | undefined {
    const months = this.scheme && row.number(DURATIONS[duration][1], MONTH_RULES[duration]);
    return months === undefined ? undefined : months / 12;
  }

  private readPolicy(row: PolicyRow): PolicyRecord {
    const { births } = this;
    const isMonthly = row.hasColumn('monthly_amount');
    this.required ??= [
      presentOf(row, FIRST_BIRTH),
      ...(this.file.benefits.length > 0 ? [] : [presentOf(row, AMOUNTS)]),
    ];
    for (const column of this.required) row.require(column);
    const policy = {
      id: row.text('id'),
      segment: row.text('segment'),
      sex: row.choice('sex', PORTFOLIO_SEX_WORDS),
      birthDate: births.read(row, FIRST_BIRTH) ?? NO_LIFE,
      annualAmount: readAmount(row, isMonthly),
      count: row.number('count', POLICY_RULES.count),
      frequency: readFrequency(row) ?? (isMonthly ? 12 : undefined),
      timing: row.choice('timing', TIMING_WORDS),
      // Files that code the sexes 1 and 2 write 0 where there is no second life.
      secondSex:
        row.text('second_sex') === '0' ? undefined : row.choice('second_sex', PORTFOLIO_SEX_WORDS),
      secondBirthDate: readSecondBirth(row, births),
      reversion: row.number('reversion', TERM_RULES.reversion),
      reversionToFirst: row.number('reversion_to_first', TERM_RULES.reversionToFirst),
      defermentYears:
        row.number('deferment_years', TERM_RULES.defermentYears) ??
        this.yearsFromMonths(row, 'defermentYears'),
      termYears:
        row.number('term_years', TERM_RULES.termYears) ?? this.yearsFromMonths(row, 'termYears'),
      guaranteeYears:
        row.number('guarantee_years', TERM_RULES.guaranteeYears) ??
        this.yearsFromMonths(row, 'guaranteeYears'),
      deathBenefit: row.number('death_benefit', POLICY_RULES.deathBenefit),
      technicalRate: row.number('technical_rate', POLICY_RULES.technicalRate),
      scheme: this.scheme?.read(row),
    };
    const record = recordOf(policy, row.line);
    if (record.secondBirthDate === NO_LIFE) this.checkOneLife(row, record);
    return record;
  }

  private checkOneLife(row: PolicyRow, { reversion, secondSex }: PolicyRecord): void {
    if (reversion > 0 ? this.options.assumeSpouses : secondSex === 'UNKNOWN') return;
    if (!lacksSecondLife(row)) return;
    const cause = reversion > 0 ? 'reversion' : 'second_sex';
    const assume =
      reversion > 0 ? ' To assume a spouse, use assumeSpouses (--assume-spouses).' : '';
    if (this.file.tentative.has(cause)) {
      row.reject(cause, `is given, but the row has no second life.${assume}`);
    } else {
      row.reject(
        presentOf(row, SECOND_BIRTH),
        `is empty, but the row has a reversion or a second_sex. Fill it in, or clear those.${assume}`,
      );
    }
  }

  private splitByBenefit(row: PolicyRow, member: PolicyRecord): PolicyRecord[] {
    const { benefits } = this.file;
    const amounts = benefits.map(({ name }) => row.number(name, POLICY_RULES.annualAmount));
    if (row.isValid && amounts.every((amount) => amount === undefined) && !member.deathBenefit) {
      row.reject(undefined, 'every benefit column is empty. Fill one in, or remove the row.');
    }
    if (row.isValid) this.checkTotal(row, member.annualAmount, amounts);
    const [lifeId, own] = [this.lifeIdOf(row), member.scheme];
    const paid = benefits.flatMap((benefit, i) => {
      const amount = amounts[i];
      return amount ? { benefit, amount } : [];
    });
    // A member with no pension is kept, for a death benefit or a warning.
    if (paid.length === 0) paid.push({ benefit: benefits[0], amount: 0 });
    return paid.map(({ benefit, amount }, i) => ({
      ...member,
      annualAmount: amount,
      deathBenefit: i === 0 ? member.deathBenefit : 0,
      scheme: {
        ...own,
        lifeId,
        tranche: benefit.tranche,
        increase: benefit.increase ?? own?.increase,
        defermentIncrease: benefit.defermentIncrease ?? own?.defermentIncrease,
        retirementAge: benefit.retirementAge ?? own?.retirementAge,
      },
    }));
  }

  /** Beside the benefit columns, the amount is their total, and shows one that was not mapped. */
  private checkTotal(
    row: PolicyRow,
    total: number,
    amounts: readonly (number | undefined)[],
  ): void {
    const column = presentOf(row, AMOUNTS);
    const gap = amounts.reduce((left: number, amount = 0) => left - amount, total);
    if (row.text(column) === undefined || Math.abs(gap) <= ROUNDING) return;
    this.warnings.note(
      `${quoted(headingOf(this.file, column))} is not valued, and differs from the sum of the benefit columns by over ${formatMoney(ROUNDING)} a year. Look for a column that is not mapped`,
      row.line,
    );
  }

  private checkTerms(row: PolicyRow, policy: PolicyRecord): void {
    const nameOf = (field: PolicyField): string => row.labelOf(columnOf(row, field));
    const fault =
      datesFault(policy, nameOf) ??
      assumedSpouseFault(policy, nameOf) ??
      this.countdownFault(policy);
    if (fault) return rejectFault(row, fault);
    if (!lacksStart(policy)) {
      if (this.scheme?.isActive) {
        this.warnings.note(
          'An active member is valued as deferred, with no more accrual',
          row.line,
        );
      }
    } else if (this.file.isFamiliar) {
      this.warnings.note(
        `A deferred or active member has no ${NO_START}, and is valued as in payment now`,
        row.line,
      );
    } else {
      row.reject(
        'status',
        `is ${quoted(row.text('status') ?? '')}, but the row has no ${NO_START}. Give one.`,
      );
    }
  }

  /** Years counted from a start that has passed are not the years that remain. */
  private countdownFault({ scheme, termYears, guaranteeYears }: PolicyRecord): Fault | undefined {
    const hasStarted = scheme?.startDate !== undefined && scheme.startDate < this.today;
    if (!hasStarted || (termYears === Infinity && guaranteeYears === 0)) return undefined;
    if (!this.file.tentative.has('start_date')) return undefined;
    return {
      field: 'startDate',
      complaint: `has passed, and the row's term or guarantee is taken for the years that remain. To count them from the start, map it to start_date with ${optionNamed('columns')}.`,
    };
  }
}
