import { type Range, valuesOf } from '../../common/rules';
import type { Sex } from '../../survival/mortality';
import type { MortalityTable } from '../../survival/table';
import { closeForces } from '../closure';
import { centralForces, type FittedModel, projectedTable } from '../projection';
import type { FittedLaw, Mixture } from './fitted-law';

export interface ClassTableRequest {
  readonly id: string;
  readonly sex: Sex;
  readonly national: FittedModel;
  readonly law: FittedLaw;
  readonly mixture: Mixture;
  /** Where the law is used. They are among the national model's. */
  readonly ages: Range;
  readonly baseYear: number;
  /** Names the regression. */
  readonly fit: string;
}

/** Small enough for a difference to be a derivative, whatever the closure. */
const NUDGE = 1e-4;

/**
 * The law's rates in the base year, moved as the nation's in every other. Outside `ages` the ratio
 * to the nation's rates stays that of the nearest age, and each year is closed as the model is.
 */
export function classTable(request: ClassTableRequest): MortalityTable {
  const { id, sex, national, law, mixture, ages, baseYear, fit } = request;
  const nearest = valuesOf(national.ages).map((age) => Math.min(Math.max(age, ages.from), ages.to));
  const base = centralForces(national, baseYear);
  const ratios = nearest.map((age) => law.force(mixture, age) / base[age - national.ages.from]);
  const closed = (forces: readonly number[]): number[] =>
    closeForces(
      forces.map((mu, x) => mu * ratios[x]),
      national.ages,
      sex,
      national.closure,
    );
  const { columns } = projectedTable(national, (year) => closed(centralForces(national, year)));
  const byAge = nearest.map((age) => law.loadings(mixture, age));
  const central = closed(base);
  const loadings = law.slots.map((_, k) =>
    closed(base.map((mu, x) => mu * Math.exp(NUDGE * byAge[x][k]))).map(
      (mu, x) => Math.log(mu / central[x]) / NUDGE,
    ),
  );
  return { id, columns, estimationError: { fit, firstAge: national.ages.from, loadings } };
}
