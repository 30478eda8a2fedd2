import { survivalRegression } from '../../../../src/library/experience';
import { expectNear, total } from '../../../support/expect';
import { FACTORS, livesOf, recordsFrom, TRUTHS } from './support';

const SETS = Number(process.env.COVERAGE_SETS ?? 60);

test.each(Object.keys(TRUTHS))(
  '%s gives back the parameters drawn, and its intervals cover',
  (law) => {
    const scores = Array.from({ length: SETS }, (_, seed) => {
      const records = recordsFrom(livesOf(law, 2000, 100 + seed));
      const { parameters, centralYear } = survivalRegression(records, {
        law,
        factors: FACTORS,
        calendarTrend: true,
      });
      const truths = TRUTHS[law].with(0, TRUTHS[law][0] - 0.02 * (centralYear - 2015));
      return parameters.map(({ estimate, standardError, lower, upper }, j) => ({
        score: (estimate - truths[j]) / standardError,
        covers: Number(lower <= truths[j] && truths[j] <= upper),
      }));
    });
    const meanOf = (key, j) => total(scores.map((own) => own[j][key])) / SETS;
    const covered = TRUTHS[law].map((_, j) => meanOf('covers', j));
    if (process.env.COVERAGE_SETS) console.log(law, covered);
    covered.forEach((share, j) => {
      expectNear(meanOf('score', j), 0, 3.5 / Math.sqrt(SETS));
      expectNear(share, 0.95, 3.5 * Math.sqrt((0.95 * 0.05) / SETS));
    });
    expectNear(total(covered) / covered.length, 0.95, 2 * Math.sqrt((0.95 * 0.05) / SETS / 2));
  },
);
