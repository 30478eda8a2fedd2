import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { DeskError, listSome } from '../common/errors';
import { sum } from '../numerics/arrays';
import { mean } from '../numerics/statistics';
import { type Observations, zeroCells } from './population';

/** ln mu = ax + bx kt. */
export interface LeeCarterTerms {
  ax: number[];
  bx: number[];
  kt: number[];
}

const MAX_SWEEPS = 2000;
/** On the change of a fitted log rate. */
const CONVERGED = 1e-12;

function fitFailed(message: string): DeskError {
  return new DeskError('FIT_FAILED', message);
}

/** Imposes sum b = 1 and sum k = 0, which changes no fitted rate. */
function identify({ ax, bx, kt }: LeeCarterTerms): LeeCarterTerms {
  const scale = sum(bx);
  const centre = mean(kt);
  const terms = {
    ax: ax.map((a, x) => a + bx[x] * centre),
    bx: bx.map((b) => b / scale),
    kt: kt.map((k) => (k - centre) * scale),
  };
  if (![...terms.ax, ...terms.bx, ...terms.kt].every(Number.isFinite)) {
    throw fitFailed('The data show no trend common to these ages. Fit other ages or more years.');
  }
  return terms;
}

export function poissonDeviance(data: Observations, { ax, bx, kt }: LeeCarterTerms): number {
  let deviance = 0;
  data.deaths.forEach((row, x) =>
    row.forEach((deaths, t) => {
      const fitted = data.exposure[x][t] * Math.exp(ax[x] + bx[x] * kt[t]);
      deviance += 2 * ((deaths > 0 ? deaths * Math.log(deaths / fitted) : 0) - deaths + fitted);
    }),
  );
  return deviance;
}

/** Newton steps on a log rate overshoot when far from the optimum, so they are held to 1. */
function damping(largestChange: number): number {
  return 1 / Math.max(largestChange, 1);
}

const largestSize = (values: readonly number[]): number => Math.max(...values.map(Math.abs));

/** One Newton step on each year's k. Returns the largest change of a log rate. */
function improveYears(data: Observations, { ax, bx, kt }: LeeCarterTerms): number {
  const largestB = largestSize(bx);
  let moved = 0;
  for (let t = 0; t < kt.length; t++) {
    let score = 0;
    let information = 0;
    for (let x = 0; x < ax.length; x++) {
      const fitted = data.exposure[x][t] * Math.exp(ax[x] + bx[x] * kt[t]);
      score += (data.deaths[x][t] - fitted) * bx[x];
      information += fitted * bx[x] * bx[x];
    }
    const change = Math.abs(score / information) * largestB;
    kt[t] += (score / information) * damping(change);
    moved = Math.max(moved, change);
  }
  return moved;
}

/** One Newton step on each age's a and b together. Returns the largest change of a log rate. */
function improveAges(data: Observations, { ax, bx, kt }: LeeCarterTerms): number {
  const largestK = largestSize(kt);
  let moved = 0;
  for (let x = 0; x < ax.length; x++) {
    let [scoreA, scoreB, aa, ab, bb] = [0, 0, 0, 0, 0];
    for (let t = 0; t < kt.length; t++) {
      const fitted = data.exposure[x][t] * Math.exp(ax[x] + bx[x] * kt[t]);
      scoreA += data.deaths[x][t] - fitted;
      scoreB += (data.deaths[x][t] - fitted) * kt[t];
      aa += fitted;
      ab += fitted * kt[t];
      bb += fitted * kt[t] * kt[t];
    }
    const determinant = aa * bb - ab * ab;
    const stepA = (bb * scoreA - ab * scoreB) / determinant;
    const stepB = (aa * scoreB - ab * scoreA) / determinant;
    const change = Math.abs(stepA) + Math.abs(stepB) * largestK;
    ax[x] += stepA * damping(change);
    bx[x] += stepB * damping(change);
    moved = Math.max(moved, change);
  }
  return moved;
}

function checkDeathsThroughout({ ages, years, deaths }: Observations): void {
  const thinAges = ages.filter((_, x) => deaths[x].filter((count) => count > 0).length < 2);
  if (thinAges.length > 0) {
    throw fitFailed(
      `Fewer than two years have a death at age ${listSome(thinAges.map(String), 20)}, ` +
        'so no trend can be fitted there. Narrow the ages, or add years.',
    );
  }
  const emptyYears = years.filter((_, t) => deaths.every((row) => row[t] === 0));
  if (emptyYears.length > 0) {
    throw fitFailed(
      `There is no death at these ages in ${listSome(emptyYears.map(String), 20)}. ` +
        'Check that every sex has figures for them, or narrow the years.',
    );
  }
}

/** Maximises the Poisson likelihood by alternating Newton steps. Empty cells weigh nothing. */
export function fitByPoisson(data: Observations): LeeCarterTerms {
  checkDeathsThroughout(data);
  const terms = {
    ax: data.deaths.map((row, x) => Math.log(sum(row) / sum(data.exposure[x]))),
    bx: data.ages.map(() => 1 / data.ages.length),
    kt: data.years.map(() => 0),
  };
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    const moved = Math.max(improveYears(data, terms), improveAges(data, terms));
    if (moved < CONVERGED) return identify(terms);
    if (!Number.isFinite(moved)) break;
  }
  throw fitFailed(
    'The Poisson fit did not converge: some ages have too few deaths, or the rates show no ' +
      'trend. Leave out the thinnest ages, add years, or fit both sexes together.',
  );
}

/** The k with which the model gives the year's total deaths. */
function matchDeaths(data: Observations, { ax, bx, kt }: LeeCarterTerms, t: number): number {
  const observed = sum(data.deaths.map((row) => row[t]));
  let k = kt[t];
  for (let i = 0; i < 100; i++) {
    const fitted = ax.map((a, x) => data.exposure[x][t] * Math.exp(a + bx[x] * k));
    const step = (observed - sum(fitted)) / sum(fitted.map((deaths, x) => deaths * bx[x]));
    k += step;
    if (Math.abs(step) * largestSize(bx) < CONVERGED) return k;
  }
  throw fitFailed(`No k gives the total deaths of ${data.years[t]}. Use LEE_CARTER_POISSON.`);
}

/** Lee and Carter's own method: the first singular vectors, then k refitted to total deaths. */
export function fitBySvd(data: Observations): LeeCarterTerms {
  const zeros = zeroCells(data, data.deaths);
  if (zeros.length > 0) {
    throw fitFailed(
      `The SVD fit takes the log of every rate, but there is no death at ${listSome(zeros, 20)}. ` +
        'Use LEE_CARTER_POISSON, which accepts such cells.',
    );
  }
  const logRates = data.deaths.map((row, x) =>
    Array.from(row, (deaths, t) => Math.log(deaths / data.exposure[x][t])),
  );
  const ax = logRates.map(mean);
  const centred = new Matrix(logRates).subColumnVector(ax);
  const svd = new SingularValueDecomposition(centred, { autoTranspose: true });
  const terms = identify({
    ax,
    bx: svd.leftSingularVectors.getColumn(0),
    kt: svd.rightSingularVectors.getColumn(0).map((v) => v * svd.diagonal[0]),
  });
  return identify({ ...terms, kt: terms.kt.map((_, t) => matchDeaths(data, terms, t)) });
}
