import { createHash } from 'node:crypto';
import type { ColumnName, LabelledColumn, Portfolio } from '../core/annuity/portfolio';
import type { Curve } from '../core/market/curve';
import type { FittedModel } from '../core/mortality/model';
import type { Scale } from '../core/survival/scale';
import type { MortalityTable } from '../core/survival/table';

// Saved quotes hold these hashes, so what goes into each must never change.

/** Every portfolio has these. */
const FIRST_HASHED: readonly ColumnName[] = [
  'fileOrder',
  'idEnd',
  'idText',
  'segment',
  'sex',
  'birthDate',
  'secondSex',
  'secondBirthDate',
  'annualAmount',
  'count',
  'frequency',
  'timing',
  'reversion',
  'reversionToFirst',
  'defermentYears',
  'termYears',
  'guaranteeYears',
  'deathBenefit',
  'technicalRate',
];

/** A title row more or less makes no other portfolio. */
const NOT_HASHED: ColumnName = 'line';

const hashOf = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex');

export function portfolioHash({ size, segments, labels, columns }: Portfolio): string {
  const hash = createHash('sha256').update(JSON.stringify([size, segments]));
  for (const name of FIRST_HASHED) hash.update(columns[name]);
  // These are not listed, so that a new column cannot be forgotten.
  const listed = new Set<string>([...FIRST_HASHED, NOT_HASHED]);
  const others = Object.entries(columns).filter(([name]) => !listed.has(name));
  for (const [name, column] of others.sort(([a], [b]) => (a < b ? -1 : 1))) {
    const names = labels?.[name as LabelledColumn] ?? [];
    hash.update(JSON.stringify([name, column.length, names])).update(column);
  }
  return hash.digest('hex');
}

export function tableHash({ columns, estimationError: error }: MortalityTable): string {
  const rates = columns.map(({ generation, firstAge, qx }) => [generation, firstAge, qx]);
  return hashOf(error ? [rates, error.fit, error.firstAge, error.loadings] : rates);
}

export const scaleHash = (scale: Scale): string =>
  hashOf([
    scale.firstAge,
    scale.firstYear ?? null,
    scale.convention,
    scale.lastObservedYear ?? null,
    scale.rates,
  ]);

export const modelHash = (model: FittedModel): string => hashOf(model);

export const curveHash = ({ spotRates }: Curve): string => hashOf(spotRates);
