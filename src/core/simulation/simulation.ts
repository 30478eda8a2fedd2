import { check, checkChoice, checkOptional, fraction, wholeNumber } from '../common/rules';
import type { NamedModel } from '../mortality/correlation';
import type { FittedModel } from '../mortality/model';
import { RandomStream } from '../numerics/random';
import type { Sex } from '../survival/mortality';

export const RISK_SOURCES = ['TREND', 'PARAMETER', 'INDIVIDUAL', 'TREND_CHANGE'] as const;
export type RiskSource = (typeof RISK_SOURCES)[number];

/** YEAR_OF_AGE is the law of quote specifications of version 1, kept so that they replay. */
export type ScenarioLaw = 'CALENDAR' | 'YEAR_OF_AGE';

export interface Simulation {
  /** Default: CALENDAR. */
  readonly law?: ScenarioLaw;
  /** Supplies the randomness around the basis table. */
  readonly model: FittedModel;
  /** Each takes the place of `model` for one sex. */
  readonly maleModel?: FittedModel;
  readonly femaleModel?: FittedModel;
  /** That of an index cover's population. Default: the model of the index's sex. */
  readonly indexModel?: FittedModel;
  /** The last calendar year whose mortality the basis table reflects. Default: the table's own. */
  readonly knownUntil?: number;
  /** Scenarios are added until the price's standard error is under this share of it. */
  readonly targetError?: number;
  readonly scenarios: number;
  readonly seed: number;
  readonly risks: readonly RiskSource[];
  /** The deviation of the log of one factor on all mortality: the table itself may be wrong. */
  readonly levelVolatility: number;
}

export type ModelField = 'model' | 'maleModel' | 'femaleModel' | 'indexModel';

const MODEL_OF_SEX = { MALE: 'maleModel', FEMALE: 'femaleModel', UNKNOWN: 'model' } as const;

/** The model that moves the lives of a sex, and the input that names it. */
export function modelOfSex(simulation: Simulation, sex: Sex): NamedModel {
  const field = simulation[MODEL_OF_SEX[sex]] ? MODEL_OF_SEX[sex] : 'model';
  return { model: simulation[field] ?? simulation.model, input: `simulation.${field}` };
}

/** The simulation with one model for every life. */
export function onOneModel(simulation: Simulation, model: FittedModel): Simulation {
  return {
    ...simulation,
    model,
    maleModel: undefined,
    femaleModel: undefined,
    indexModel: undefined,
  };
}

export const DEFAULT_SIMULATION = {
  scenarios: 10_000,
  seed: 1,
  risks: ['TREND', 'PARAMETER', 'INDIVIDUAL'] as readonly RiskSource[],
  levelVolatility: 0,
};

export const MAX_SCENARIOS = 1_000_000;
const LEVEL_VOLATILITY = fraction('from 0 to 0.5', (x) => x >= 0 && x <= 0.5);

const TARGET_ERROR = fraction('from 0.0001 to 0.5', (x) => x >= 1e-4 && x <= 0.5);

export function checkSimulation(simulation: Simulation): void {
  const { scenarios, seed, risks, levelVolatility, knownUntil, targetError } = simulation;
  // One random scenario has no deviation, and would give a price with no loading.
  const fewest = risks.length > 0 || levelVolatility > 0 ? 2 : 1;
  check('simulation.scenarios', scenarios, wholeNumber(fewest, MAX_SCENARIOS));
  check('simulation.seed', seed, wholeNumber(-(2 ** 31), 2 ** 31 - 1));
  risks.forEach((risk, i) => checkChoice(`simulation.risks[${i}]`, risk, RISK_SOURCES));
  check('simulation.levelVolatility', levelVolatility, LEVEL_VOLATILITY);
  checkOptional('simulation.knownUntil', knownUntil, wholeNumber(1900, 2200));
  checkOptional('simulation.targetError', targetError, TARGET_ERROR);
}

// A stream's number is this plus 8 for each factor, so any further use starts beyond every factor.
const STREAMS = {
  trend: 0,
  gap: 1,
  level: 2,
  lives: 3,
  pool: 4,
  change: 5,
  cohort: 6,
  strata: 7,
  estimation: 2 ** 16,
};
export type StreamUse = keyof typeof STREAMS;

/** A stream for each block and use: its draws then depend on neither threads nor the other uses. */
export function streamFor(seed: number, block: number, use: StreamUse, factor = 0): RandomStream {
  return new RandomStream(seed, block, STREAMS[use] + 8 * factor);
}
