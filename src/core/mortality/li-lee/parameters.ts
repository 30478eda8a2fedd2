import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { badField } from '../../common/errors';
import {
  between,
  check,
  checkEach,
  checkRange,
  type Range,
  type Rule,
  valuesOf,
  wholeNumber,
  YEAR,
} from '../../common/rules';
import { CLOSING_AGE } from '../closure';
import { KANNISTO_AGES } from '../kannisto';

/** The group has ln mu = A + B K, and the country adds alpha + beta kappa. */
export interface LiLeeSexParameters {
  readonly A: readonly number[];
  readonly B: readonly number[];
  readonly K: readonly number[];
  /** K(t + 1) = K(t) + drift + an error. */
  readonly drift: number;
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
  readonly kappa: readonly number[];
  /** kappa(t + 1) = persistence kappa(t) + constant + an error. */
  readonly persistence: number;
  readonly constant: number;
}

/** Plain data, and the format in which parameters are stored, exported and imported. */
export interface LiLeeParameters {
  readonly ages: Range;
  /** Those of K. */
  readonly years: Range;
  /** Those of kappa. They may start later. */
  readonly countryYears: Range;
  readonly excludedYears: readonly number[];
  readonly male: LiLeeSexParameters;
  readonly female: LiLeeSexParameters;
  /** Of the yearly errors, in the order of `SERIES`. */
  readonly covariance: readonly (readonly number[])[];
}

export type GivenLiLeeParameters = Omit<LiLeeParameters, 'countryYears' | 'excludedYears'> &
  Partial<LiLeeParameters>;

export type LiLeePopulation = 'COUNTRY' | 'GROUP';

/** What a model of one sex and population keeps of the whole. */
export interface LiLeePart {
  readonly population: LiLeePopulation;
  readonly parameters: LiLeeParameters;
}

export const SERIES = ["men's K", "men's kappa", "women's K", "women's kappa"];
export const SEX_FIELDS = ['male', 'female'] as const;

/** Fewer yearly changes say next to nothing of six coefficients and ten covariances. */
const FEWEST_CHANGES = 10;

/** The years whose change from the one before is known. */
export function changeYears(years: Range, excludedYears: readonly number[]): number[] {
  return valuesOf(years).filter(
    (year) => year > years.from && !excludedYears.some((out) => out === year || out === year - 1),
  );
}

export function checkChanges(name: string, years: Range, excludedYears: readonly number[]): void {
  const { length } = changeYears(years, excludedYears);
  if (length >= FEWEST_CHANGES) return;
  throw badField(
    name,
    `holds ${length} changes from one year to the next, and Li-Lee needs ${FEWEST_CHANGES}. Give more years.`,
  );
}

/** What the errors before it leave of an error's deviation is rounding under this share. */
const DEPENDENT = 1e-5;

/** L, by rows, such that L L' is the covariance. Undefined if that is not positive definite. */
export function covarianceRoot(covariance: LiLeeParameters['covariance']): number[][] | undefined {
  const symmetric = covariance.map((row, i) => row.map((c, j) => (j > i ? covariance[j][i] : c)));
  const root = new CholeskyDecomposition(new Matrix(symmetric)).lowerTriangularMatrix.to2DArray();
  const isSound = root.every((row, i) => row[i] > DEPENDENT * Math.sqrt(covariance[i][i]));
  return isSound ? root : undefined;
}

const FINITE: Rule = { expected: 'a finite number', accepts: Number.isFinite };
/** Published figures are rounded. As a share of the two deviations' product. */
const ASYMMETRY = 1e-3;

function checkedCovariance(name: string, covariance: LiLeeParameters['covariance']): number[][] {
  if (covariance.length !== 4 || covariance.some((row) => row.length !== 4)) {
    throw badField(name, `must have 4 rows of 4 figures, in the order ${SERIES.join(', ')}.`);
  }
  covariance.forEach((row, i) => checkEach(`${name}[${i}]`, row, FINITE));
  covariance.forEach((row, i) =>
    row.forEach((value, j) => {
      const allowed = ASYMMETRY * Math.sqrt(Math.abs(row[i] * covariance[j][j]));
      if (Math.abs(value - covariance[j][i]) <= allowed) return;
      throw badField(
        `${name}[${i}][${j}]`,
        `is ${value}, but [${j}][${i}] is ${covariance[j][i]}. Give the whole symmetric matrix, not its Cholesky factor.`,
      );
    }),
  );
  if (covarianceRoot(covariance)) return covariance.map((row) => [...row]);
  throw badField(
    name,
    'is not positive definite, so no errors can have it. Check its signs, and give more decimals.',
  );
}

type Spans = Pick<LiLeeParameters, 'ages' | 'years' | 'countryYears'>;

function checkedSex(name: string, given: LiLeeSexParameters, spans: Spans): LiLeeSexParameters {
  function list(field: 'A' | 'B' | 'K' | 'alpha' | 'beta' | 'kappa', span: keyof Spans): number[] {
    const [values, { from, to }] = [given[field], spans[span]];
    if (values.length !== to - from + 1) {
      throw badField(
        `${name}.${field}`,
        `has ${values.length} figures, but ${span} runs from ${from} to ${to}. Give one for each, ${to - from + 1} in all.`,
      );
    }
    checkEach(`${name}.${field}`, values, FINITE);
    return [...values];
  }
  const { drift, persistence, constant } = given;
  check(`${name}.drift`, drift, FINITE);
  check(`${name}.persistence`, persistence, { ...between(-1.5, 1.5), isFraction: true });
  check(`${name}.constant`, constant, FINITE);
  const [A, B, K] = [list('A', 'ages'), list('B', 'ages'), list('K', 'years')];
  const [alpha, beta] = [list('alpha', 'ages'), list('beta', 'ages')];
  const kappa = list('kappa', 'countryYears');
  for (let x = 0; x <= KANNISTO_AGES.to - spans.ages.from; x++) {
    const group = A[x] + B[x] * K[K.length - 1];
    const country = group + alpha[x] + beta[x] * kappa[kappa.length - 1];
    const wrong = [group, country].find((logForce) => !(logForce < 0 && logForce > -20));
    if (wrong === undefined) continue;
    throw badField(
      name,
      `gives a force of mortality of ${Math.exp(wrong).toPrecision(3)} at age ${spans.ages.from + x} ` +
        `in ${spans.years.to}. A and alpha are natural logarithms: check them, and that no two lists are swapped.`,
    );
  }
  return { A, B, K, drift, alpha, beta, kappa, persistence, constant };
}

/** A copy with its defaults, and its fields in one order, so that equal parameters have equal JSON. */
export function checkedParameters(given: GivenLiLeeParameters): LiLeeParameters {
  const { ages, years, countryYears = years, excludedYears = [] } = given;
  check('parameters.ages.from', ages.from, wholeNumber(0, KANNISTO_AGES.from));
  check('parameters.ages.to', ages.to, {
    expected: `${KANNISTO_AGES.to}, after which Kannisto closes the table, or ${CLOSING_AGE} if the parameters are extended`,
    accepts: (age) => age === KANNISTO_AGES.to || age === CLOSING_AGE,
  });
  checkRange('parameters.years', years, YEAR);
  checkRange('parameters.countryYears', countryYears, wholeNumber(years.from, years.to));
  if (countryYears.to !== years.to) {
    throw badField(
      'parameters.countryYears',
      `ends in ${countryYears.to}, and years in ${years.to}. Give K and kappa up to the same year.`,
    );
  }
  checkEach('parameters.excludedYears', excludedYears, wholeNumber(years.from + 1, years.to - 1));
  const excluded = valuesOf(years).filter((year) => excludedYears.includes(year));
  checkChanges('parameters.years', years, excluded);
  checkChanges('parameters.countryYears', countryYears, excluded);
  const copy = ({ from, to }: Range): Range => ({ from, to });
  const spans = { ages: copy(ages), years: copy(years), countryYears: copy(countryYears) };
  return {
    ...spans,
    excludedYears: excluded,
    male: checkedSex('parameters.male', given.male, spans),
    female: checkedSex('parameters.female', given.female, spans),
    covariance: checkedCovariance('parameters.covariance', given.covariance),
  };
}

/** But for the last digits, in which two releases' fits may differ. */
export function isSameParameters(one: LiLeeParameters, other: LiLeeParameters): boolean {
  const figuresOf = (value: unknown): number[] =>
    typeof value === 'number' ? [value] : Object.values(value as object).flatMap(figuresOf);
  const [a, b] = [figuresOf(one), figuresOf(other)];
  return a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= 1e-9);
}
