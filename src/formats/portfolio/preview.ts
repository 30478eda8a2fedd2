import type { Policy } from '../../core/annuity/policy';
import {
  type Column,
  controlTotals,
  type ControlTotals,
  hasAssumedSpouse,
  labelOf,
  lifeId,
  NO_DATE,
  NO_LIFE,
  policyId,
  type Portfolio,
  STATUSES,
  termsOf,
} from '../../core/annuity/portfolio';
import type { SchemeFields } from '../../core/annuity/scheme-fields';
import type { AnnuityTerms } from '../../core/annuity/terms';
import { formatDate } from '../../core/common/dates';
import type { RowProblem } from '../../core/common/errors';
import { type Sex, SEXES } from '../../core/survival/mortality';
import type { Document } from '../document';
import { clashIn } from '../tabular/header';
import { describeHeader, type Reading } from '../tabular/read-rows';
import { textOf } from '../tabular/sheet';
import { asAnnualAmounts } from './benefit-columns';
import { readPolicies } from './portfolio-file';
import { portfolioHeader, type PortfolioOptions } from './portfolio-header';
import { FIRST_BIRTH } from './portfolio-layout';

const MAX_PROBLEMS = 1000;

export interface PolicyRow
  extends Omit<AnnuityTerms, 'termYears'>, Pick<Policy, keyof SchemeFields> {
  readonly line: number;
  readonly id: string;
  readonly segment: string | null;
  readonly sex: Sex;
  readonly birthDate: string;
  readonly secondSex?: Sex;
  readonly secondBirthDate?: string;
  readonly annualAmount: number;
  readonly count: number;
  readonly termYears?: number;
  readonly deathBenefit: number;
  readonly technicalRate?: number;
  readonly hasAssumedSpouse: boolean;
}

/** What importing a portfolio would store. */
export interface Preview extends ControlTotals {
  readonly reading: Reading;
  /** What must be given before any row can be read. */
  readonly missing: readonly string[];
  /** The first rows as written, a cell for each of the reading's columns. */
  readonly cells: readonly (readonly string[])[];
  readonly policies: readonly PolicyRow[];
  readonly badRowCount: number;
  readonly problems: readonly RowProblem[];
  readonly warnings: readonly string[];
}

function policyRow(portfolio: Portfolio, i: number): PolicyRow {
  const { columns, segments } = portfolio;
  const { termYears, ...terms } = termsOf(portfolio, i);
  const twoLives = columns.secondBirthDate[i] !== NO_LIFE;
  const dateIn = (column: Column | undefined): string | undefined =>
    column && column[i] !== NO_DATE ? formatDate(column[i]) : undefined;
  const retirementAge = columns.retirementAge?.[i];
  return {
    ...terms,
    line: columns.line[i],
    id: policyId(portfolio, i),
    segment: segments[columns.segment[i]],
    sex: SEXES[columns.sex[i]],
    birthDate: formatDate(columns.birthDate[i]),
    secondSex: twoLives ? SEXES[columns.secondSex[i]] : undefined,
    secondBirthDate: twoLives ? formatDate(columns.secondBirthDate[i]) : undefined,
    annualAmount: columns.annualAmount[i],
    count: columns.count[i],
    termYears: termYears === Infinity ? undefined : termYears,
    deathBenefit: columns.deathBenefit[i],
    technicalRate: Number.isNaN(columns.technicalRate[i]) ? undefined : columns.technicalRate[i],
    lifeId: lifeId(portfolio, i),
    status: columns.status?.[i] ? STATUSES[columns.status[i]] : undefined,
    tranche: labelOf(portfolio, 'tranche', i),
    increase: labelOf(portfolio, 'increase', i),
    defermentIncrease: labelOf(portfolio, 'defermentIncrease', i),
    mortalityClass: labelOf(portfolio, 'mortalityClass', i),
    retirementAge: Number.isNaN(retirementAge) ? undefined : retirementAge,
    startDate: dateIn(columns.startDate),
    endDate: dateIn(columns.endDate),
    guaranteeEndDate: dateIn(columns.guaranteeEndDate),
    hasAssumedSpouse: hasAssumedSpouse(portfolio, i),
  };
}

/** A file that lacks a column still has a preview: its headings are what a mapping is made from. */
export function previewPortfolio(
  document: Document,
  options: PortfolioOptions,
  rows: number,
): Preview {
  const file = portfolioHeader(document, options, true);
  const { header, layout, benefits } = file;
  const cellsUnder = ({ columns }: Reading): string[][] =>
    header.sheet.head
      .filter(({ line }) => line > header.line)
      .slice(0, rows)
      .map(({ cells }) => columns.map(({ position }) => textOf(cells[position - 1]).slice(0, 200)));
  const birthColumn = FIRST_BIRTH.find((column) =>
    header.matches.some(({ name }) => name === column),
  );
  const clash = clashIn(header, layout);
  const missing = [
    ...header.missing,
    ...(clash ? [`a choice, since the header names ${clash}`] : []),
    ...(birthColumn === 'age' && options.agesOn === undefined ? ['agesOn'] : []),
  ];
  if (missing.length > 0) {
    const named = describeHeader(header, (position) => ({
      column: header.matches.find((match) => match.position === position)?.name,
    }));
    const { reading } = asAnnualAmounts({ reading: named, problems: [] }, benefits);
    const nothing = {
      policyCount: 0,
      memberCount: 0,
      contractCount: 0,
      annualAmount: '0',
      badRowCount: 0,
    };
    return {
      ...nothing,
      reading,
      missing,
      cells: cellsUnder(reading),
      policies: [],
      problems: [],
      warnings: [],
    };
  }
  const { portfolio, reading, problems, warnings } = readPolicies(file, options);
  return {
    ...controlTotals(portfolio),
    reading,
    missing,
    cells: cellsUnder(reading),
    policies: Array.from(portfolio.columns.fileOrder.subarray(0, rows), (i) =>
      policyRow(portfolio, i),
    ),
    badRowCount: new Set(problems.map(({ line }) => line)).size,
    problems: problems.slice(0, MAX_PROBLEMS),
    warnings,
  };
}
