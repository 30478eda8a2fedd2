import { checkExactlyOne } from '../core/common/rules';
import type { FittedModel } from '../core/mortality/projection';
import { composeTable, type TableRecipe } from '../core/survival/composition';
import type { AgeValue } from '../core/survival/mortality';
import type { AgeShift } from '../core/survival/projected';
import * as scales from '../core/survival/scale';
import type { Scale } from '../core/survival/scale';
import * as formulas from '../core/survival/scale-formulas';
import type { Convergence } from '../core/survival/scale-formulas';
import type { MortalityTable } from '../core/survival/table';
import { composedTraits } from '../services/quotes/traits';
import { projectedTable } from './fitting';
import { described, noted } from './notes';
import { MODEL, TABLE } from './shapes/annuity';
import {
  checked,
  listOf,
  NUMBER,
  opaque,
  strict,
  TEXT,
  WHOLE,
  type WithDefaults,
} from './shapes/strict';

export interface ComposedTable {
  readonly table: MortalityTable;
  /** Figures on the table repeat them. */
  readonly warnings: readonly string[];
}

const SOURCE = TABLE.transform(described);
const SCALE = opaque<Scale>(
  'an improvement scale',
  'series92Scale or convergingScale, or the field scale of readScales',
  'rates',
  'convention',
);

function compose(id: string, recipe: TableRecipe): ComposedTable {
  const composed = composeTable(id, recipe);
  const { table, warnings } = composed;
  noted(table, {
    kind: 'TABLE',
    id,
    warnings,
    ...composedTraits(composed, { id, name: id, origin: '' }),
  });
  return { table, warnings };
}

export interface SpliceRequest {
  readonly id: string;
  readonly younger: MortalityTable;
  readonly older: MortalityTable;
  readonly fromAge: number;
}

const SPLICE = strict({ id: TEXT, younger: SOURCE, older: SOURCE, fromAge: WHOLE });

/** Reads `younger` below `fromAge`, and `older` from it on. */
export function spliceTables(request: SpliceRequest): ComposedTable {
  const { id, ...recipe } = checked('request', SPLICE, request);
  return compose(id, { kind: 'SPLICE', ...recipe });
}

/** A new table, and the one that it is made from. */
export interface TableRequest {
  readonly id: string;
  readonly table: MortalityTable;
}

const PERCENTAGE = strict({ id: TEXT, table: SOURCE, factor: NUMBER });

/** A percentage of a table's death rates: a factor of 0.95 is 95 %. */
export function multiplyTable(request: TableRequest & { readonly factor: number }): ComposedTable {
  const { id, ...recipe } = checked('request', PERCENTAGE, request);
  return compose(id, { kind: 'PERCENTAGE', ...recipe });
}

export interface BlendRequest {
  readonly id: string;
  /** The weights add up to 1. */
  readonly parts: readonly { readonly table: MortalityTable; readonly weight: number }[];
}

const BLEND = strict({ id: TEXT, parts: listOf(strict({ table: SOURCE, weight: NUMBER })) });

/** The weighted mean of some tables' death rates. */
export function blendTables(request: BlendRequest): ComposedTable {
  const { id, parts } = checked('request', BLEND, request);
  return compose(id, { kind: 'BLEND', parts });
}

const IMPROVEMENT = strict({ id: TEXT, table: SOURCE, scale: SCALE, baseYear: WHOLE });

/** A period table under an improvement scale, from the calendar year of its rates. */
export function improveTable(
  request: TableRequest & { readonly scale: Scale; readonly baseYear: number },
): ComposedTable {
  const { id, ...recipe } = checked('request', IMPROVEMENT, request);
  return compose(id, { kind: 'IMPROVEMENT', ...recipe });
}

const PERIOD = strict({ id: TEXT, table: SOURCE, year: WHOLE });

/** A generational table's rates of one calendar year. */
export function periodTable(request: TableRequest & { readonly year: number }): ComposedTable {
  const { id, ...recipe } = checked('request', PERIOD, request);
  return compose(id, { kind: 'PERIOD', ...recipe });
}

export interface ShiftRequest extends TableRequest {
  /** Exactly one of these two. */
  readonly byGeneration?: readonly AgeShift[];
  readonly byAge?: readonly AgeShift[];
  /** For bands of age: a life keeps the shift of the age that it reaches in this year. */
  readonly year?: number;
}

const BANDS = listOf(strict<AgeShift>({ from: WHOLE, to: WHOLE, shift: WHOLE })).optional();
const SHIFT = strict({
  id: TEXT,
  table: SOURCE,
  byGeneration: BANDS,
  byAge: BANDS,
  year: WHOLE.optional(),
});

/** A period table under age shifts. */
export function shiftTable(request: ShiftRequest): ComposedTable {
  const { id, table, byGeneration, byAge, year } = checked('request', SHIFT, request);
  checkExactlyOne('shiftTable', { byGeneration, byAge });
  const bands = byAge ?? byGeneration ?? [];
  return compose(id, {
    kind: 'SHIFT',
    table,
    shifts: { by: byAge ? 'AGE' : 'GENERATION', bands, year },
  });
}

/** The improvements of the British 92 series, whose base year is 1992. */
export function series92Scale(id: string): Scale {
  return formulas.series92Scale(checked('id', TEXT, id));
}

interface ConvergenceInput extends Convergence {
  readonly id: string;
  /** Exactly one of these two. */
  readonly scale?: Scale;
  readonly model?: FittedModel;
  /** With `scale`: the last year to keep of it. */
  readonly lastObservedYear?: number;
}

export type ConvergenceRequest = WithDefaults<
  ConvergenceInput,
  'agePeriod' | 'cohortPeriod' | 'cohortWeight'
>;

const CONVERGENCE = strict<ConvergenceInput>({
  id: TEXT,
  scale: SCALE.optional(),
  model: MODEL.optional(),
  lastObservedYear: WHOLE.optional(),
  longTermRates: listOf(strict<AgeValue>({ age: WHOLE, value: NUMBER })),
  agePeriod: WHOLE.default(formulas.DEFAULT_CONVERGENCE.agePeriod),
  cohortPeriod: WHOLE.default(formulas.DEFAULT_CONVERGENCE.cohortPeriod),
  cohortWeight: NUMBER.default(formulas.DEFAULT_CONVERGENCE.cohortWeight),
});

/** A scale that goes from another's last observed rates, or a model's trend, to long-term rates. */
export function convergingScale(request: ConvergenceRequest): Scale {
  const given = checked('request', CONVERGENCE, request);
  const { id, scale, model, lastObservedYear } = given;
  formulas.checkConvergenceStart(given);
  if (scale) return formulas.convergeFromScale(id, scale, given, lastObservedYear);
  return formulas.convergeFromProjection(
    id,
    described(projectedTable(model as FittedModel)),
    given,
  );
}

/** The rate that leads to a calendar year from the one before, as a fraction. */
export function improvementRate(scale: Scale, age: number, year: number): number {
  return scales.checkedRate(
    checked('scale', SCALE, scale),
    checked('age', WHOLE, age),
    checked('year', WHOLE, year),
  );
}
