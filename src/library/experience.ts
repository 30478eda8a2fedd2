// longevity-desk/experience

import type { Range } from '../core/common/rules';
import * as comparisons from '../core/mortality/experience/actual-to-expected';
import type { ActualToExpected } from '../core/mortality/experience/actual-to-expected';
import * as crude from '../core/mortality/experience/crude-rates';
import type { CrudeRate, CrudeRequest } from '../core/mortality/experience/crude-rates';
import type { ExposureRecords } from '../core/mortality/experience/exposure-records';
import { generateRecords, type RecordsDraw } from '../core/mortality/experience/generated-records';
import type { Graduation, GraduationSettings } from '../core/mortality/experience/graduation';
import type { GrossUp, LateDeaths } from '../core/mortality/experience/late-deaths';
import type { Positioning, PositioningSettings } from '../core/mortality/experience/positioning';
import type { Scope } from '../core/mortality/experience/scope';
import * as studies from '../core/mortality/experience/study';
import type { GraduationRequest, Study, StudyRequest } from '../core/mortality/experience/study';
import type { WeightBy } from '../core/mortality/experience/weighting';
import type { FittedModel } from '../core/mortality/projection';
import {
  buildClassSet,
  type ClassSet,
  type ClassSetRequest,
} from '../core/mortality/regression/class-set';
import { LAWS } from '../core/mortality/regression/laws';
import * as margins from '../core/mortality/regression/misestimation';
import type {
  FactorLevel,
  Misestimation,
  MisestimationRequest,
} from '../core/mortality/regression/misestimation';
import { modelFor, type NationalModels } from '../core/mortality/regression/national-trend';
import type { FactorRequest } from '../core/mortality/regression/rating-factors';
import {
  fitRegression,
  type Regression,
  type RegressionRequest,
} from '../core/mortality/regression/regression';
import type { Mortality } from '../core/survival/mortality';
import type { MortalityTable } from '../core/survival/table';
import { notedTable } from './notes';
import { MODEL, MORTALITY, RANGE, SEX } from './shapes/annuity';
import {
  checked,
  type Fields,
  FLAG,
  listOf,
  NUMBER,
  oneOf,
  opaque,
  strict,
  TEXT,
  WHOLE,
  type WithDefaults,
} from './shapes/strict';

export type {
  ActualToExpected,
  ClassSet,
  CrudeRate,
  ExposureRecords,
  Graduation,
  LateDeaths,
  Misestimation,
  Positioning,
  Regression,
  Study,
  WeightBy,
};

const RECORDS = opaque<ExposureRecords>(
  'a set of exposure records',
  'generateExperience, or the field records of readExperience',
  'entryAge',
  'size',
);
const checkedRecords = (records: ExposureRecords): ExposureRecords =>
  checked('records', RECORDS, records);

const ESTIMATOR = oneOf(['KAPLAN_MEIER', 'ACTUARIAL']).default('KAPLAN_MEIER');
const CONFIDENCE = NUMBER.default(studies.USUAL_CONFIDENCE);
const SCOPE_FIELDS: Fields<Scope> = {
  sex: SEX.optional(),
  years: RANGE.optional(),
  excludedYears: listOf(WHOLE).optional(),
  lateDeaths: strict<LateDeaths>({
    leaveOutMonths: WHOLE.optional(),
    grossUp: listOf(strict<GrossUp>({ months: WHOLE, reportedShare: NUMBER })).optional(),
  }).optional(),
};
const WEIGHT_BY = oneOf(['LIVES', 'AMOUNTS']).optional();

const DRAW = strict<RecordsDraw>({
  mortality: MORTALITY,
  lives: WHOLE,
  ages: RANGE,
  years: RANGE,
  seed: WHOLE.default(1),
});

/** Records of people who do not exist, drawn from a known table. */
export function generateExperience(request: WithDefaults<RecordsDraw, 'seed'>): ExposureRecords {
  return generateRecords(checked('request', DRAW, request));
}

const CRUDE = strict<CrudeRequest>({
  ...SCOPE_FIELDS,
  estimator: ESTIMATOR,
  confidence: CONFIDENCE,
  weightBy: WEIGHT_BY,
});

/** Death rates by age. By default Kaplan-Meier's, with 95 % intervals. */
export function crudeRates(
  records: ExposureRecords,
  request: Partial<CrudeRequest> = {},
): CrudeRate[] {
  return crude.crudeRates(checkedRecords(records), checked('request', CRUDE, request));
}

export function crudeRatesByYear(
  records: ExposureRecords,
  request: Partial<CrudeRequest> = {},
): { year: number; rates: CrudeRate[] }[] {
  return crude.crudeRatesByYear(checkedRecords(records), checked('request', CRUDE, request));
}

export interface GraduationOptions extends Scope {
  readonly ages?: Range;
  readonly weightBy?: WeightBy;
  readonly graduation?: Partial<GraduationSettings>;
}

export interface StudyOptions extends GraduationOptions {
  readonly positioning?: Partial<PositioningSettings>;
}

const GRADUATION_FIELDS: Fields<GraduationRequest> = {
  ...SCOPE_FIELDS,
  ages: RANGE.optional(),
  weightBy: WEIGHT_BY,
  graduation: strict<GraduationSettings>({
    method: oneOf(['LIKELIHOOD', 'CLASSICAL']).default('LIKELIHOOD'),
    estimator: ESTIMATOR,
    order: WHOLE.optional(),
    smoothing: NUMBER.optional(),
  }).prefault({}),
};

const STUDY_FIELDS: Fields<StudyRequest> = {
  ...GRADUATION_FIELDS,
  positioning: strict<PositioningSettings>({
    method: oneOf(['BRASS', 'BRASS_UNIT_SLOPE', 'HANNERZ']).default('BRASS'),
    weighted: FLAG.default(true),
    hannerzC: NUMBER.optional(),
  }).prefault({}),
};

const GRADUATION = strict<GraduationRequest>(GRADUATION_FIELDS);
const POSITIONING = strict({ reference: MORTALITY, ...STUDY_FIELDS });
const TABLE_REQUEST = strict({ id: TEXT, nationalModel: MODEL, ...STUDY_FIELDS });

/** The crude rates, smoothed by Whittaker-Henderson. */
export function graduatedRates(
  records: ExposureRecords,
  request: GraduationOptions = {},
): Graduation {
  return studies.graduateRecords(checkedRecords(records), checked('request', GRADUATION, request));
}

/** The graduated rates as a relation to a national table. */
export function positionedRates(
  records: ExposureRecords,
  request: StudyOptions & { readonly reference: Mortality },
): Positioning {
  const { reference, ...study } = checked('request', POSITIONING, request);
  return studies.positionRecords(checkedRecords(records), reference, study);
}

const COMPARISON = strict<comparisons.ComparisonRequest>({
  mortality: MORTALITY,
  ...SCOPE_FIELDS,
  ages: RANGE.optional(),
  bandYears: WHOLE.default(studies.USUAL_BAND_YEARS),
  confidence: CONFIDENCE,
});

/** Deaths observed over those that a table expects, by lives and by amounts. */
export function actualToExpected(
  records: ExposureRecords,
  request: WithDefaults<comparisons.ComparisonRequest, 'bandYears' | 'confidence'>,
): ActualToExpected {
  return comparisons.actualToExpected(
    checkedRecords(records),
    checked('request', COMPARISON, request),
  );
}

export interface ExperienceTable {
  readonly table: MortalityTable;
  readonly study: Study;
  readonly warnings: readonly string[];
}

/** From records to a projected table: crude rates, graduation, then positioning on a national model. */
export function buildExperienceTable(
  records: ExposureRecords,
  request: StudyOptions & { readonly id: string; readonly nationalModel: FittedModel },
): ExperienceTable {
  const { id, nationalModel, ...study } = checked('request', TABLE_REQUEST, request);
  const built = studies.buildExperienceTable(
    checkedRecords(records),
    { ...nationalModel, id },
    study,
  );
  const warnings = [...built.warnings, ...nationalModel.warnings];
  notedTable(built.table, warnings, { model: nationalModel, experience: study });
  return { ...built, warnings };
}

const FACTORS = listOf(
  strict<FactorRequest>({
    column: TEXT,
    bands: listOf(NUMBER).optional(),
    linear: FLAG.optional(),
    reference: TEXT.optional(),
  }),
);
const REGRESSION_FIELDS: Fields<RegressionRequest> = {
  ...SCOPE_FIELDS,
  law: oneOf(LAWS).default('GOMPERTZ'),
  factors: FACTORS.default([]),
  otherFactors: FACTORS.optional(),
  calendarTrend: FLAG.default(false),
  ages: RANGE.optional(),
  hermiteAges: RANGE.optional(),
  confidence: CONFIDENCE,
};
const REGRESSION_REQUEST = strict<RegressionRequest>(REGRESSION_FIELDS);

/** A law of mortality with rating factors, by maximum likelihood with late entry. */
export function survivalRegression(
  records: ExposureRecords,
  request: Partial<RegressionRequest> = {},
): Regression {
  return fitRegression(checkedRecords(records), checked('request', REGRESSION_REQUEST, request));
}

const REGRESSION = opaque<Regression>(
  'a regression',
  'survivalRegression',
  'parameters',
  'covariance',
);
const MISESTIMATION = strict<MisestimationRequest>({
  age: WHOLE,
  interestRate: NUMBER,
  levels: listOf(strict<FactorLevel>({ column: TEXT, level: TEXT })).optional(),
  probability: NUMBER.default(margins.USUAL_MISESTIMATION.probability),
  draws: WHOLE.default(margins.USUAL_MISESTIMATION.draws),
  seed: WHOLE.default(margins.USUAL_MISESTIMATION.seed),
});

/** The margin for the error of a regression's estimates, in an annuity's value. */
export function misestimation(
  regression: Regression,
  request: WithDefaults<MisestimationRequest, 'probability' | 'draws' | 'seed'>,
): Misestimation {
  return margins.misestimation(
    checked('regression', REGRESSION, regression),
    checked('request', MISESTIMATION, request),
  );
}

const CLASSES_REQUEST = strict<ClassSetRequest & NationalModels>({
  id: TEXT,
  nationalModel: MODEL.optional(),
  maleModel: MODEL.optional(),
  femaleModel: MODEL.optional(),
  ...REGRESSION_FIELDS,
});

/** From records to the `mortality` and `classes` of a basis, by a regression on a national trend. */
export function buildMortalityClasses(
  records: ExposureRecords,
  request: Partial<RegressionRequest> & NationalModels & { readonly id: string },
): ClassSet {
  const given = checked('request', CLASSES_REQUEST, request);
  const { tables, ...set } = buildClassSet(checkedRecords(records), given, given);
  for (const { table, sex } of tables)
    notedTable(table, set.warnings, { model: modelFor(given, sex), experience: { sex } });
  return set;
}
