// longevity-desk/fitting

import { computeNow } from '../core/common/computation';
import { badField } from '../core/common/errors';
import { NOT_NEGATIVE } from '../core/common/rules';
import * as backTests from '../core/mortality/back-test';
import type { BackTest } from '../core/mortality/back-test';
import {
  type Bootstrap,
  bootstrapFit,
  type BootstrapRequest,
  usualAge,
} from '../core/mortality/bootstrap';
import { CLOSURES } from '../core/mortality/closure';
import * as diagnostics from '../core/mortality/diagnostics';
import type { FitStatistics } from '../core/mortality/diagnostics';
import { USUAL_CONFIDENCE } from '../core/mortality/experience/study';
import * as liLeeFits from '../core/mortality/li-lee/fit';
import * as liLee from '../core/mortality/li-lee/models';
import type { LiLeeModels } from '../core/mortality/li-lee/models';
import type { GivenLiLeeParameters, LiLeeParameters } from '../core/mortality/li-lee/parameters';
import { LINK_NAMES } from '../core/mortality/links';
import { type Fit, fitOn, type FitRequest } from '../core/mortality/model';
import { observe, type PopulationRow } from '../core/mortality/population';
import * as projection from '../core/mortality/projection';
import type { FittedModel, JumpOff } from '../core/mortality/projection';
import { MODEL_KINDS, type ModelKind } from '../core/mortality/specifications';
import * as priceBackTests from '../core/pricing/back-test';
import type { PriceBackTest } from '../core/pricing/back-test';
import type { PriceBackTestRequest } from '../core/pricing/back-test-design';
import type { MortalityTable } from '../core/survival/table';
import { notedTable } from './notes';
import { MODEL, RANGE, SEX } from './shapes/annuity';
import { LI_LEE_PARAMETERS, LI_LEE_REQUEST } from './shapes/li-lee';
import {
  checked,
  listOf,
  NUMBER,
  oneOf,
  satisfying,
  strict,
  TEXT,
  WHOLE,
  type WithDefaults,
} from './shapes/strict';

export type {
  BackTest,
  Bootstrap,
  FitStatistics,
  FittedModel,
  JumpOff,
  LiLeeModels,
  LiLeeParameters,
  ModelKind,
  PopulationRow,
  PriceBackTest,
  PriceBackTestRequest,
};

const COUNT = satisfying<number>(
  '0 or more',
  (x) => typeof x === 'number' && NOT_NEGATIVE.accepts(x),
);
const POPULATION = listOf(
  strict<PopulationRow>({
    year: WHOLE,
    age: WHOLE,
    sex: SEX.default('UNKNOWN'),
    deaths: COUNT,
    exposure: COUNT,
  }),
);

/** Deaths and central exposures, one row for each year, age and sex. */
export type Population = readonly WithDefaults<PopulationRow, 'sex'>[];

function checkedPopulation(population: Population, name = 'population'): PopulationRow[] {
  const rows = checked(name, POPULATION, population);
  const seen = new Set<string>();
  rows.forEach(({ year, age, sex }, i) => {
    const cell = `age ${age} in ${year}, sex ${sex}`;
    if (seen.has(cell)) throw badField(`${name}[${i}]`, `repeats ${cell}. Add the two rows up.`);
    seen.add(cell);
  });
  return rows;
}

/** By default Poisson Lee-Carter, on both sexes together, closed by Coale-Kisker. */
export type ModelRequest = WithDefaults<FitRequest, 'id' | 'kind' | 'sex' | 'closure'>;

const MODEL_REQUEST = strict<FitRequest>({
  id: TEXT.default('model'),
  kind: oneOf(MODEL_KINDS).default('LEE_CARTER_POISSON'),
  sex: SEX.default('UNKNOWN'),
  ages: RANGE,
  years: RANGE,
  closure: oneOf(CLOSURES).default('COALE_KISKER'),
  excludedYears: listOf(WHOLE).optional(),
  clippedCohorts: WHOLE.optional(),
  link: oneOf(LINK_NAMES).optional(),
  trendFromAge: WHOLE.optional(),
  jumpOff: oneOf(projection.JUMP_OFFS).optional(),
});

/** Read the model's `warnings` before pricing on it. */
export function fitModel(population: Population, request: ModelRequest): FittedModel {
  return fitOn(checkedPopulation(population), checked('request', MODEL_REQUEST, request)).model;
}

/** Models of men and women, for a country and for a group of countries. Read their `warnings`. */
export function fitLiLee(
  group: Population,
  country: Population,
  request: WithDefaults<liLeeFits.LiLeeRequest, 'id'>,
): LiLeeModels {
  return liLeeFits.fitLiLee(
    checkedPopulation(group, 'group'),
    checkedPopulation(country, 'country'),
    checked('request', LI_LEE_REQUEST, request),
  );
}

/** The same four models, from published parameters or from a fit's. */
export function importLiLee(parameters: GivenLiLeeParameters, id = 'model'): LiLeeModels {
  return liLee.importLiLee(
    checked('id', TEXT, id),
    checked('parameters', LI_LEE_PARAMETERS, parameters),
  );
}

/** A model's central projection, as a generational table. */
export function projectedTable(model: FittedModel): MortalityTable {
  const table = projection.projectedTable(checked('model', MODEL, model));
  return notedTable(table, model.warnings, { model });
}

function fitOf(population: Population, given: FittedModel): Fit {
  const model = checked('model', MODEL, given);
  return {
    model,
    observed: observe(checkedPopulation(population), model.sex, model.ages, model.years),
  };
}

/** The likelihood, information criteria and residuals of a model on the population that it was fitted on. */
export function fitStatistics(population: Population, model: FittedModel): FitStatistics {
  return diagnostics.fitStatistics(fitOf(population, model).observed, model);
}

const CONFIDENCE = NUMBER.default(USUAL_CONFIDENCE);
const BACK_TEST = strict({ heldOutYears: WHOLE.default(10), confidence: CONFIDENCE });

/** Fits again without the last years, 10 by default, and compares the forecast with them. */
export function backTest(
  population: Population,
  model: FittedModel,
  request: { readonly heldOutYears?: number; readonly confidence?: number } = {},
): BackTest {
  const { heldOutYears, confidence } = checked('request', BACK_TEST, request);
  return backTests.backTest(fitOf(population, model).observed, model, heldOutYears, confidence);
}

const PRICE_BACK_TEST = strict<PriceBackTestRequest>({
  kinds: listOf(oneOf(MODEL_KINDS)).optional(),
  firstAges: listOf(WHOLE).optional(),
  jumpOffs: listOf(oneOf(projection.JUMP_OFFS)).optional(),
  fittedUntil: listOf(WHOLE).optional(),
  firstYear: WHOLE.optional(),
  lastAge: WHOLE.optional(),
  scenarios: WHOLE.optional(),
  seed: WHOLE.optional(),
});

/** Quotes annuities on fits that end in past years, and counts the outcomes outside the 99 % band. */
export function backTestPrices(
  population: Population,
  request: PriceBackTestRequest = {},
): PriceBackTest {
  return priceBackTests.backTestPrices(
    checkedPopulation(population),
    checked('request', PRICE_BACK_TEST, request),
  );
}

const BOOTSTRAP = strict({
  replicates: WHOLE.default(200),
  seed: WHOLE.default(1),
  confidence: CONFIDENCE,
  age: WHOLE.optional(),
});

/** Intervals for a model's parameters, from refits on redrawn deaths. */
export function bootstrap(
  population: Population,
  model: FittedModel,
  request: Partial<BootstrapRequest> = {},
): Bootstrap {
  const fit = fitOf(population, model);
  const { age = usualAge(model), ...others } = checked('request', BOOTSTRAP, request);
  return computeNow(bootstrapFit(fit, { ...others, age }));
}
