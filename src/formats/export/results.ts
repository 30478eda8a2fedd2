import type { Basis } from '../../core/annuity/basis';
import { memberValuations, policyValuations } from '../../core/annuity/breakdown';
import type { Portfolio } from '../../core/annuity/portfolio';
import type { Valuation } from '../../core/annuity/valuation';
import { generationsOf, type MortalityTable } from '../../core/survival/table';
import { type ExportCell, type ExportSheet, money } from './sheets';

/** In the layout that an import reads back. */
export function tableSheet(table: MortalityTable): ExportSheet {
  const skipped = generationsOf(table) ? 0 : 1;
  return {
    name: table.id,
    headings: ['generation', 'age', 'qx'].slice(skipped),
    rows: table.columns.flatMap(({ generation, firstAge, qx }) =>
      qx.map((q, i) => [generation, firstAge + i, q].slice(skipped)),
    ),
  };
}

interface CashFlow {
  readonly year: number;
  readonly amount: number | string;
  readonly presentValue: number | string;
}

/** Flows over the same years, side by side. A series named "" has bare headings. */
export function cashFlowSheet(
  name: string,
  series: Readonly<Record<string, readonly CashFlow[]>>,
): ExportSheet {
  const flows = Object.values(series);
  return {
    name,
    headings: [
      'year',
      ...Object.keys(series).flatMap((prefix) => [`${prefix}amount`, `${prefix}present_value`]),
    ],
    rows: flows[0].map(({ year }, i) => [
      year,
      ...flows.flatMap((one) => [money(one[i].amount), money(one[i].presentValue)]),
    ]),
  };
}

/** A scheme's file has two more columns, after those that every file has. */
export function policySheet(portfolio: Portfolio, basis: Basis): ExportSheet {
  const { member, tranche } = portfolio.columns;
  const length = member || tranche ? 7 : 5;
  function* rows(): Generator<ExportCell[]> {
    for (const own of policyValuations(portfolio, basis)) {
      const amounts = [own.annualAmount, own.bestEstimate].map(money);
      yield [own.id, own.line, own.segment, ...amounts, own.lifeId, own.tranche].slice(0, length);
    }
  }
  const headings = [
    'id',
    'line',
    'segment',
    'annual_amount',
    'best_estimate',
    'life_id',
    'tranche',
  ];
  return { name: 'policies', headings: headings.slice(0, length), rows: rows() };
}

export function memberSheet(portfolio: Portfolio, basis: Basis): ExportSheet {
  function* rows(): Generator<ExportCell[]> {
    for (const own of memberValuations(portfolio, basis)) {
      const amounts = [own.annualAmount, own.bestEstimate].map(money);
      const status = own.status?.toLowerCase() ?? null;
      yield [own.id, own.line, status, own.mortalityClass, own.benefitCount, ...amounts];
    }
  }
  const about = ['life_id', 'line', 'status', 'mortality_class', 'benefits'];
  return { name: 'members', headings: [...about, 'annual_amount', 'best_estimate'], rows: rows() };
}

export const valuationSheet = ({ cashFlows }: Valuation): ExportSheet =>
  cashFlowSheet('cash-flows', { '': cashFlows });
