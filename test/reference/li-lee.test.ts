import { fitLiLee } from '../../src/core/mortality/li-lee/fit';
import { importLiLee } from '../../src/core/mortality/li-lee/models';
import { projectedTable } from '../../src/core/mortality/projection';
import { expectAllNear } from '../support/expect';
import { describeShared, sharedCsv, sharedJson } from '../support/shared';

const populations = {};
const population = (name) =>
  (populations[name] ??= sharedCsv(`data/tidy/${name}_1970_2018.csv`).map((row) => ({
    ...row,
    sex: row.sex === 'M' ? 'MALE' : 'FEMALE',
  })));
const fit = (country, from) =>
  fitLiLee(population('eu14'), population(country), { id: country, years: { from, to: 2018 } });

describeShared('Li-Lee on fourteen countries', () => {
  test("Belgium has MultiMoMo's AR(1)s and covariance, and no warning", () => {
    const expected = sharedJson('reference/published_figures.json').li_lee_belgium;
    const { parameters, male, female } = fit('be', 1988);
    // The sign of kappa is arbitrary. Ours makes beta's sum positive, and the peer's is the other.
    const signs = [1, -1, 1, -1];
    const ar1 = ({ constant, persistence }) => [-constant, persistence];
    expectAllNear(ar1(parameters.male), expected.ar1_male, expected.tolerance);
    expectAllNear(ar1(parameters.female), expected.ar1_female, expected.tolerance);
    expectAllNear(
      parameters.covariance.flatMap((row, i) => row.map((c, j) => c * signs[i] * signs[j])),
      expected.cov.flat(),
      expected.tolerance,
    );
    expect([...male.warnings, ...female.warnings]).toEqual([]);
    expect(importLiLee('copy', parameters).male.warnings).toEqual([]);
  });

  test("British women's kappa is not stationary from 1970, and still gives a table", () => {
    const { male, female, groupFemale } = fit('uk', 1970);
    expect(female.warnings[0]).toMatch(/not stationary: its coefficient is 1\.0328/);
    expect([...male.warnings, ...groupFemale.warnings].join()).not.toMatch(/stationary/);
    const rates = projectedTable(female).columns.flatMap(({ qx }) => qx);
    expect(rates.every((q) => q >= 0 && q <= 1)).toBe(true);
  });
});
