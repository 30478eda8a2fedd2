import fc from 'fast-check';
import { dot } from '../../../src/core/numerics/arrays';
import { BLOCK } from '../../../src/core/numerics/blocks';
import { firstRow, rowCount } from '../../../src/core/simulation/draws';
import { slopesByDraw } from '../../../src/core/simulation/gradients';
import { trendCovariance } from '../../../src/core/simulation/law';
import { CalendarPaths, pathStreams } from '../../../src/core/simulation/paths';
import { yearEndMixing } from '../../../src/core/solvency/year-end-mixing';
import { expectAllNear, expectNear } from '../../support/expect';
import { hundredths } from '../../support/fixtures';

const YEARS = 8;

/** A random walk, and an AR(1) whose steps have a correlation of 0.6 with it. */
const anyLaw = fc
  .record({
    persistence: hundredths(-90, 110),
    gap: fc.oneof(fc.nat(12), hundredths(0, 1200)),
    driftError: hundredths(0, 30),
    driftVolatility: hundredths(0, 10),
    heldFrom: fc.constantFrom(1, 4, Infinity),
  })
  .map(({ persistence, driftError, driftVolatility, ...rest }) => {
    const walk = { trendVolatility: 1, driftError, driftVolatility };
    const factors = [walk, { ...walk, driftVolatility: 0, persistence }];
    const populations = [{ loadings: [], factors, mixing: [[1], [0.6, 0.8]] }];
    return { kind: 'CALENDAR', populations, levelVolatility: 0, estimation: { draws: 0 }, ...rest };
  });

/** Scenario s has a 1 for draw s and 0 for the others, so a row of D lists its weights on the draws. */
function weightsOf(law) {
  const horizon = { years: YEARS, births: 0 };
  const streams = pathStreams(law, horizon);
  const placeOf = (use, factor) => firstRow(streams, use, factor) * BLOCK;
  const builder = new CalendarPaths(law, horizon, { placeOf });
  const memory = new Float64Array(rowCount(streams) * BLOCK);
  for (let row = 0; row < rowCount(streams); row++) memory[row * BLOCK + row] = 1;
  builder.build(memory);
  const of = (factor, year) =>
    builder.paths.trends[0].subarray((2 * year + factor) * BLOCK).subarray(0, BLOCK);
  return { of, streams };
}

const holds = (check) => fc.assert(fc.property(anyLaw, check), { seed: 1, numRuns: 60 });

test("an AR(1)'s paths have the covariance that its law states", () => {
  holds((law) => {
    const { of } = weightsOf(law);
    for (let s = 0; s <= YEARS; s++) {
      for (let t = s; t <= YEARS; t++) {
        const stated = trendCovariance(law, law.populations[0].factors[1], s, t);
        expectNear(dot(of(1, s), of(1, t)), stated, 1e-9);
      }
    }
  });
});

test('the slopes that aim the sampling are those of the paths', () => {
  holds((given) => {
    const law = { ...given, heldFrom: Infinity };
    const { of, streams } = weightsOf(law);
    const slopes = Float64Array.of(0, 0, 0, 1);
    const { steps, before } = slopesByDraw(law.populations[0].factors[1], law.gap, slopes);
    const own = (use, { length }) =>
      Array.from({ length }, (_, row) => of(1, 3)[firstRow(streams, use, 1) + row] / 0.8);
    expectAllNear([...steps, ...before], [...own('trend', steps), ...own('gap', before)], 1e-12);
  });
});

test("the value at risk draws the first year's D with the correlation of the paths", () => {
  holds((law) => {
    const { of } = weightsOf(law);
    const [walk, reverting] = [of(0, 1), of(1, 1)];
    const seen = dot(walk, reverting) / Math.sqrt(dot(walk, walk) * dot(reverting, reverting));
    const [[first, second]] = yearEndMixing(law);
    expectNear(dot(first, second), seen, 1e-12);
  });
});
