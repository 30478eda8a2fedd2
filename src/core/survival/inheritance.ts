import { valuesOf } from '../common/rules';
import { sum } from '../numerics/arrays';
import type { Sex } from './mortality';
import { nearest } from './scale';
import { agesOf, type EstimationError, type MortalityTable } from './table';
import { isClosingWarning } from './table-rows';

// What a composed table keeps of the tables that it is made from.

/** What is known of a table's lives, and cannot be read from its rates. */
export interface TableTraits {
  /** Whether it describes a whole population, rather than annuitants. */
  readonly isGeneralPopulation?: boolean;
  /** Two capitals, such as FR. */
  readonly country?: string;
  readonly sex?: Sex;
}

export interface DescribedTable extends TableTraits {
  readonly table: MortalityTable;
  readonly warnings: readonly string[];
}

/** A source, and its share of the composed table's rate at an age. */
export interface Contribution extends DescribedTable {
  readonly shareAt: (age: number) => number;
}

const INHERITED = /^From (table|scale|model) /;

/** A warning names the source that first raised it, however many steps ago. */
export function inheritedWarnings(
  kind: 'table' | 'scale' | 'model',
  id: string,
  warnings: readonly string[],
): string[] {
  // The composed table's own closing is judged afresh.
  return warnings
    .filter((warning) => !isClosingWarning(warning))
    .map((warning) => (INHERITED.test(warning) ? warning : `From ${kind} ${id}: ${warning}`));
}

/** The value that all those who give one agree on. */
export function agreed<Value>(values: readonly (Value | undefined)[]): Value | undefined {
  const distinct = new Set(values.filter((value) => value !== undefined));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

/** A table has the error of one regression: that of the first source with any. Others are lost. */
export function inheritedError(sources: readonly Contribution[]): {
  readonly estimationError?: EstimationError;
  readonly warnings: string[];
} {
  const first = sources.find(({ table }) => table.estimationError)?.table.estimationError;
  if (!first) return { warnings: [] };
  if (sources.length === 1) return { estimationError: first, warnings: [] };
  const kept = sources.flatMap(({ table: { estimationError: error }, shareAt }) =>
    error?.fit === first.fit ? { error, shareAt } : [],
  );
  const spans = sources.map(({ table }) => agesOf(table));
  const ages = valuesOf({
    from: Math.min(...spans.map(({ from }) => from)),
    to: Math.max(...spans.map(({ to }) => to)),
  });
  const loadings = first.loadings.map((_, factor) =>
    ages.map((age) =>
      sum(
        kept.map(
          ({ error, shareAt }) =>
            shareAt(age) * nearest(error.loadings[factor], age - error.firstAge),
        ),
      ),
    ),
  );
  const lost = sources.filter(({ table }) => (table.estimationError ?? first).fit !== first.fit);
  return {
    estimationError: { fit: first.fit, firstAge: ages[0], loadings },
    warnings: lost.map(({ table }) =>
      lostError(table, 'a table keeps that of one regression only'),
    ),
  };
}

export const lostError = ({ id }: MortalityTable, cause: string): string =>
  `The estimation error of table ${id} is lost, since ${cause}. Quotes will understate the risk: raise levelVolatility to allow for it.`;
