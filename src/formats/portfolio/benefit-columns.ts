import { optionalIncrease, optionalLabel } from '../../core/annuity/policy';
import { RETIREMENT_AGE, type SchemeFields } from '../../core/annuity/scheme-fields';
import { badField } from '../../core/common/errors';
import { checkLength, checkOptional } from '../../core/common/rules';
import type { Document } from '../document';
import { MAX_ROWS, pastLimit } from '../source';
import type { Header } from '../tabular/header';
import type { ColumnSpec, Layout } from '../tabular/layout';
import type { RowsReport } from '../tabular/read-rows';
import { isFilled } from '../tabular/sheet';
import { fold, quoted } from '../tabular/words';
import { FIRST_BIRTH, PORTFOLIO_LAYOUT, type PortfolioColumn } from './portfolio-layout';

/** One column of annual amounts, in a file with a row for each member. */
export interface BenefitColumn {
  /** As in the file, in any case; or "#3" for the third column. */
  readonly heading: string;
  /** Default: the heading. */
  readonly tranche?: string;
  /** Each of these three takes the place of the row's own. */
  readonly increase?: string;
  readonly defermentIncrease?: string;
  readonly retirementAge?: number;
}

export type BenefitName = `benefit_${number}`;
export type FileColumn = PortfolioColumn | BenefitName;

/** A benefit column once it is checked, under its name in the layout. */
export interface Benefit extends Pick<
  SchemeFields,
  'tranche' | 'increase' | 'defermentIncrease' | 'retirementAge'
> {
  readonly name: BenefitName;
  readonly heading: string;
}

const MAX_BENEFIT_COLUMNS = 100;
const AMOUNTS: ColumnSpec = { type: 'amount', dashIsEmpty: true, isOnlyMapped: true };

export function checkedBenefits({ format }: Document, given: readonly BenefitColumn[]): Benefit[] {
  checkLength('benefitColumns', given, MAX_BENEFIT_COLUMNS, 0);
  const taken = new Set(format.columns?.map(({ heading }) => fold(heading)));
  return given.map(({ heading, tranche, increase, defermentIncrease, retirementAge }, i) => {
    const input = `benefitColumns[${i}]`;
    if (taken.has(fold(heading))) {
      throw badField(input, `maps ${quoted(heading)}, which is mapped already. Map it once.`);
    }
    taken.add(fold(heading));
    checkOptional(`${input}.retirementAge`, retirementAge, RETIREMENT_AGE);
    return {
      name: `benefit_${i + 1}`,
      heading,
      tranche: optionalLabel(`${input}.tranche`, tranche),
      increase: optionalIncrease(`${input}.increase`, increase),
      defermentIncrease: optionalIncrease(`${input}.defermentIncrease`, defermentIncrease),
      retirementAge,
    };
  });
}

/** Makes each benefit a mapped column of amounts, which is read and totalled like any other. */
export function withBenefits(
  document: Document,
  benefits: readonly Benefit[],
): { document: Document; layout: Layout<FileColumn> } {
  if (benefits.length === 0) return { document, layout: PORTFOLIO_LAYOUT };
  const mapped = benefits.map(({ heading, name }) => ({ heading, column: name }));
  const columns = [...(document.format.columns ?? []), ...mapped];
  const specs = Object.fromEntries(benefits.map(({ name }) => [name, AMOUNTS]));
  return {
    document: { ...document, format: { ...document.format, columns } },
    layout: {
      ...PORTFOLIO_LAYOUT,
      columns: { ...PORTFOLIO_LAYOUT.columns, ...specs },
      required: [FIRST_BIRTH],
    },
  };
}

/** Above this, counting the filled cells costs less than keeping room for every cell. */
const MOST_UNCOUNTED = 1_500_000;

/** At least the number of policies that the file makes. */
export function mostPolicies(
  { name }: Document,
  { sheet, matches }: Header<FileColumn>,
  benefits: readonly Benefit[],
): number {
  const most = sheet.lines * Math.max(benefits.length, 1);
  if (benefits.length < 2 || most <= MOST_UNCOUNTED) return most;
  const columns = matches.filter((match) => benefits.some((one) => one.name === match.name));
  let count = 0;
  sheet.forEachRecord((cells) => {
    const paid = columns.filter(({ position }) => {
      const cell = cells[position] ?? '';
      return isFilled(cell) && Number(cell) !== 0;
    });
    count += Math.max(paid.length, 1);
  });
  if (count <= MAX_ROWS) return count;
  throw pastLimit(name, `has more than ${MAX_ROWS.toLocaleString('en')} benefits. Split it.`);
}

function described({ tranche, increase, defermentIncrease, retirementAge }: Benefit): string {
  const parts = {
    tranche,
    increase,
    deferment_increase: defermentIncrease,
    retirement_age: retirementAge,
  };
  return Object.entries(parts)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name} ${value}`))
    .join(', ');
}

/** To the user, each benefit column is read as annual_amount. */
export function asAnnualAmounts<Report extends Pick<RowsReport, 'reading' | 'problems'>>(
  report: Report,
  benefits: readonly Benefit[],
): Report {
  if (benefits.length === 0) return report;
  const byName = new Map<string | undefined, Benefit>(benefits.map((one) => [one.name, one]));
  const columns = report.reading.columns.map((one) => {
    const benefit = byName.get(one.column);
    if (benefit) {
      const format = [described(benefit), one.format].filter(Boolean).join('; ');
      return { ...one, column: 'annual_amount', format };
    }
    const isTotal = one.column === 'annual_amount' || one.column === 'monthly_amount';
    return isTotal
      ? { ...one, format: 'not valued: checked against the sum of the benefits' }
      : one;
  });
  const problems = report.problems.map((problem) =>
    byName.has(problem.column) ? { ...problem, column: 'annual_amount' } : problem,
  );
  return { ...report, reading: { ...report.reading, columns }, problems };
}
