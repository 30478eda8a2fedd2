import { checkExactlyOne, type Range } from '../core/common/rules';
import type { Scope } from '../core/mortality/experience/scope';
import type { StudyRequest } from '../core/mortality/experience/study';
import type { FitRequest, FittedModel } from '../core/mortality/model';
import type { Observations } from '../core/mortality/population';
import type { ExperienceRecord } from '../store/repositories/experiences';
import {
  type ExperienceTableRecord,
  insertExperienceTable,
  type Recipe,
  type RecordsTaken,
} from '../store/repositories/models';
import type { Catalogue } from './catalogue';
import { checkTableId } from './labels';
import { addModel, fitPopulation } from './models';

export interface ChainRequest extends StudyRequest {
  readonly id: string;
  readonly experience: string;
  readonly nationalModel?: string;
  readonly nationalFit?: FitRequest & { readonly population: string };
}

interface National {
  readonly model: FittedModel;
  readonly source: string;
  readonly observed?: Observations;
}

export async function storedNational(
  catalogue: Catalogue,
  id: string,
  argument: string,
): Promise<National> {
  const { model, source } = await catalogue.models.get(id, argument);
  const kept = await catalogue.observations.load(id);
  return { model, source, observed: kept?.observed };
}

async function nationalOf(
  catalogue: Catalogue,
  { nationalModel, nationalFit }: ChainRequest,
): Promise<National> {
  checkExactlyOne('buildExperienceTable', { nationalModel, nationalFit });
  if (nationalFit) {
    return fitPopulation(catalogue, nationalFit.population, nationalFit, 'nationalFit');
  }
  return storedNational(catalogue, String(nationalModel), 'nationalModel');
}

export function recordsTaken(experience: ExperienceRecord, scope: Scope): RecordsTaken {
  const { from, to } = (scope.years ?? experience.years) as Range;
  const excluded = [...new Set(scope.excludedYears)].sort((a, b) => a - b);
  return {
    experience: experience.id,
    experienceName: experience.name,
    experienceDigest: experience.digest,
    sex: scope.sex ?? 'UNKNOWN',
    years: { from, to },
    excludedYears: excluded.length > 0 ? excluded : undefined,
    lateDeaths: scope.lateDeaths,
  };
}

/** A recipe's records and what it does to them, in words. */
export function describeRecords(recipe: RecordsTaken & Pick<Recipe, 'weightBy'>): string {
  const { experienceName, years, excludedYears, lateDeaths = {}, weightBy } = recipe;
  const { leaveOutMonths, grossUp = [] } = lateDeaths;
  const shares = grossUp.map(
    ({ months, reportedShare }) => `${reportedShare} over ${months} months`,
  );
  const adjustments = [
    excludedYears && `without ${excludedYears.join(', ')}`,
    leaveOutMonths && `without its last ${leaveOutMonths} months`,
    shares.length > 0 &&
      `with its last deaths grossed up from a share of ${shares.join(', then ')}`,
    weightBy && 'weighted by amounts',
  ];
  const adjusted = adjustments.map((words) => (words ? `, ${words}` : '')).join('');
  return `The experience "${experienceName}" of ${years.from}-${years.to}${adjusted}`;
}

/** Runs the chain, and stores the table, the national model and the recipe under one id. */
export async function buildAndStoreTable(
  catalogue: Catalogue,
  request: ChainRequest,
): Promise<ExperienceTableRecord> {
  const { workers } = catalogue.desk;
  const { id } = request;
  checkTableId(catalogue, id);

  const experience = await catalogue.experiences.get(request.experience, 'experience');
  const national = await nationalOf(catalogue, request);
  const records = await catalogue.exposureRecords.load(experience);
  const built = await workers.run(
    'buildExperienceTable',
    records,
    { ...national.model, id },
    request,
  );
  const { table, study } = built;
  const recipe: Recipe = {
    ...recordsTaken(experience, request),
    weightBy: request.weightBy === 'AMOUNTS' ? request.weightBy : undefined,
    nationalModel: request.nationalModel,
    population: request.nationalFit?.population,
    nationalSource: national.source,
  };
  const source =
    `${describeRecords(recipe)}, positioned by ` +
    `${study.positioning.method} on this national model: ${national.source}`;
  const guessed = experience.codeGuess === undefined ? [] : [experience.codeGuess];
  const warnings = [...guessed, ...built.warnings, ...national.model.warnings];
  const model = { ...national.model, id, warnings };
  const record = { id, name: id, source, warnings, modelId: id };
  await catalogue.change('buildExperienceTable', async (change) => {
    await addModel(change, { record, table, model }, national.observed);
    if (await insertExperienceTable(change.transaction, { id, recipe, study }))
      change.note('added', 'experience_tables', id);
  });
  return catalogue.experienceTables.get(id);
}
