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

  // The first runs away upwards, and the second downwards.
  test.each([
    ['uk', 1970],
    ['nl', 1990],
  ])('%s from %d is not stationary, which warns, and still gives tables', (country, from) => {
    const { parameters, ...models } = fit(country, from);
    const explodes = (name) => Math.abs(parameters[name]?.persistence) >= 1;
    expect(explodes('male') || explodes('female')).toBe(true);
    for (const [name, model] of Object.entries(models)) {
      expect(model.warnings.join().includes('not stationary')).toBe(explodes(name));
      const rates = projectedTable(model).columns.flatMap(({ qx }) => qx);
      expect(rates.every((q) => q >= 0 && q <= 1)).toBe(true);
    }
  });
});
