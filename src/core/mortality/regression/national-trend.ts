import { yearOf } from '../../common/dates';
import { badField, DeskError } from '../../common/errors';
import { type Sex, SEXES } from '../../survival/mortality';
import { CLOSING_AGE } from '../closure';
import type { ExposureRecords } from '../experience/exposure-records';
import { closedForces, type FittedModel } from '../projection';
import type { Trend } from './spans';

/** A sex takes its own model if it has one, and otherwise `nationalModel`. */
export interface NationalModels<Model = FittedModel> {
  readonly nationalModel?: Model;
  readonly maleModel?: Model;
  readonly femaleModel?: Model;
}

export const WHOM: Record<Sex, string> = { MALE: 'men', FEMALE: 'women', UNKNOWN: 'both sexes' };

export function modelFor<Model>(models: NationalModels<Model>, sex: Sex): Model {
  const { maleModel: MALE, femaleModel: FEMALE, nationalModel } = models;
  const model = { MALE, FEMALE, UNKNOWN: undefined }[sex] ?? nationalModel;
  if (model) return model;
  throw badField(
    'nationalModel',
    sex === 'UNKNOWN'
      ? 'is needed for lives of unknown sex, and for both sexes if sex is not among the factors. Give it.'
      : `is needed for the trend of the ${WHOM[sex]}. Give it, or ${sex.toLowerCase()}Model.`,
  );
}

/** A model's forces, each year worked out once. Other ages take those of the nearest. */
export class NationalForces {
  private readonly byYear: number[][] = [];

  constructor(readonly model: FittedModel) {}

  at(age: number, year: number): number {
    const { id, ages, years } = this.model;
    if (year < years.from) {
      throw new DeskError(
        'OUTSIDE_TABLE',
        `The records need the rates of ${year}, but model ${id} starts in ${years.from}. ` +
          `Take the years from ${years.from + 1}, or use a longer model.`,
      );
    }
    const forces = (this.byYear[year - years.from] ??= closedForces(this.model, year));
    return forces[Math.min(Math.max(age, ages.from), CLOSING_AGE - 1) - ages.from];
  }
}

/** The nation's force for each record's generation, over that of the base year at the same age. */
export function trendOf(
  { sex, birthDate }: ExposureRecords,
  forcesOf: (sex: Sex) => NationalForces,
  baseYear: number,
): Trend {
  const bySex = SEXES.map((own, code) => (sex.includes(code) ? forcesOf(own) : undefined));
  return (record, age) => {
    const forces = bySex[sex[record]] as NationalForces;
    return forces.at(age, yearOf(birthDate[record]) + age) / forces.at(age, baseYear);
  };
}
