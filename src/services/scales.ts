import { checkLabel } from '../core/common/rules';
import { checkConvergenceStart, type Convergence } from '../core/survival/scale-formulas';
import { modelHash } from '../formats/hashes';
import type { FileSource } from '../formats/source';
import type { ScaleOptions } from '../formats/tables/scale-file';
import { insertRecipeSources, type RecipeSource } from '../store/repositories/recipes';
import { insertScale, type ScaleRecord } from '../store/repositories/scales';
import type { Catalogue } from './catalogue';
import { originOf } from './labels';
import { describedTable, scaleSource, storedAmong } from './recipes';

async function store(
  catalogue: Catalogue,
  mutation: string,
  records: readonly ScaleRecord[],
  kept: readonly RecipeSource[] = [],
): Promise<ScaleRecord[]> {
  for (const { id } of records) checkLabel('id', id);
  await catalogue.change(mutation, async (change) => {
    for (const record of records) {
      if (!(await insertScale(change.transaction, record))) continue;
      await insertRecipeSources(change.transaction, { made_scale_id: record.id }, kept);
      change.note('added', 'improvement_scales', record.id);
    }
  });
  return Promise.all(records.map(({ id }) => catalogue.scales.get(id)));
}

/** Stores the scales asked for, or else every scale of a file. If one cannot be stored, none is. */
export async function importScales(
  catalogue: Catalogue,
  file: FileSource,
  options: ScaleOptions,
): Promise<ScaleRecord[]> {
  const read = await catalogue.desk.workers.run('readScales', file, options);
  const records = read.map(({ scale, name, warnings }) => ({
    id: scale.id,
    name,
    source: `${originOf(file)}.`,
    scale: { ...scale, warnings },
  }));
  return store(catalogue, 'importImprovementScales', records);
}

export async function storeSeries92Scale(catalogue: Catalogue, id: string): Promise<ScaleRecord> {
  const scale = await catalogue.desk.workers.run('series92Scale', id);
  const source =
    'The reduction factors of the British 92 series, from their formula. Their base year is 1992.';
  return (await store(catalogue, 'series92Scale', [{ id, name: id, source, scale }]))[0];
}

export interface ConvergenceRequest extends Convergence {
  readonly id: string;
  /** Exactly one of these two ids. */
  readonly scale?: string;
  readonly model?: string;
  readonly lastObservedYear?: number;
}

async function converged(
  catalogue: Catalogue,
  request: ConvergenceRequest,
  convergence: Convergence,
) {
  const { workers } = catalogue.desk;
  const { id, scale: scaleId, lastObservedYear } = request;
  if (scaleId !== undefined) {
    const { scale } = await catalogue.scales.get(scaleId, 'scale');
    return {
      scale: await workers.run('convergeFromScale', id, scale, convergence, lastObservedYear),
      source: scaleSource(scale),
    };
  }
  const modelId = String(request.model);
  const model = await catalogue.model(modelId, 'model');
  const projection = await describedTable(catalogue, modelId, 'model');
  return {
    scale: await workers.run('convergeFromProjection', id, projection, convergence),
    source: { usedAs: 'model', kind: 'MODEL' as const, id: modelId, sha256: modelHash(model) },
  };
}

/** Stores a scale that goes from a stored scale's or a model's last rates to long-term ones. */
export async function storeConvergingScale(
  catalogue: Catalogue,
  request: ConvergenceRequest,
): Promise<ScaleRecord> {
  const { id, longTermRates, agePeriod, cohortPeriod, cohortWeight } = request;
  checkConvergenceStart(request);
  const convergence = { longTermRates, agePeriod, cohortPeriod, cohortWeight };
  const { scale, source: start } = await converged(catalogue, request, convergence);
  const source =
    `The improvements of ${start.kind.toLowerCase()} ${start.id} up to ${scale.lastObservedYear}, which then converge to ` +
    `long-term rates in ${agePeriod} years by age and ${cohortPeriod} by cohort.`;
  const record = { id, name: id, source, recipe: { ...convergence, source: start }, scale };
  const kept = await storedAmong(catalogue, [start]);
  return (await store(catalogue, 'convergingScale', [record], kept))[0];
}
