import { dot, sum } from '../../numerics/arrays';
import { mean } from '../../numerics/statistics';
import { changeYears, type LiLeeParameters, SERIES } from './parameters';
import { yearlyErrors } from './shocks';

// Published coefficients were estimated on the published series, so a slip in copying them shows
// as a disagreement between the two. These bounds leave room for other years or another method.

const STANDARD_ERRORS = 3;
const DEVIATION_RATIO = 2;
const CORRELATION_GAP = 0.4;

const COEFFICIENTS = [
  'male.drift',
  'male.constant and male.persistence',
  'female.drift',
  'female.constant and female.persistence',
];

const shown = (value: number): string => value.toPrecision(3);

export function consistencyWarnings(parameters: LiLeeParameters): string[] {
  const { countryYears, excludedYears, covariance } = parameters;
  const years = changeYears(countryYears, excludedYears);
  const errors = yearlyErrors(
    parameters,
    years.map((to) => ({ from: to - 1, to })),
  );
  const centred = errors.map((series) => series.map((error) => error - sum(series) / years.length));
  const seen = centred.map((series) => Math.sqrt(dot(series, series) / years.length));
  const given = covariance.map((row, i) => Math.sqrt(row[i]));
  const biased = errors.flatMap((series, i) =>
    Math.abs(mean(series)) * Math.sqrt(years.length) > STANDARD_ERRORS * Math.max(seen[i], given[i])
      ? `The ${SERIES[i]} changes by ${shown(mean(series))} a year more than is expected from ${COEFFICIENTS[i]}. Check the signs and the decimal points.`
      : [],
  );
  const gaps = SERIES.flatMap((name, i) => [
    ...(Math.max(seen[i] / given[i], given[i] / seen[i]) > DEVIATION_RATIO
      ? [`the ${name} a deviation of ${shown(given[i])}, where its series has ${shown(seen[i])}`]
      : []),
    ...SERIES.slice(0, i).flatMap((other, j) => {
      const stated = covariance[i][j] / (given[i] * given[j]);
      const found = dot(centred[i], centred[j]) / (years.length * seen[i] * seen[j]);
      return Math.abs(stated - found) > CORRELATION_GAP
        ? `the ${other} and the ${name} a correlation of ${stated.toFixed(2)}, where their series have ${found.toFixed(2)}`
        : [];
    }),
  ]);
  if (gaps.length === 0) return biased;
  return [
    ...biased,
    `The covariance gives ${gaps[0]}. Check that it holds variances, in the order ${SERIES.join(', ')}.`,
  ];
}
