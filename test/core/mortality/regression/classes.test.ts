import { builtInModel, builtInTable } from '../../../../src';
import { forceOf } from '../../../../src/core/mortality/links';
import { deathRate } from '../../../../src/core/survival/mortality';
import { tableHash } from '../../../../src/formats/hashes';
import { buildMortalityClasses } from '../../../../src/library/experience';
import { errorOf, expectNear, expectRelative, total } from '../../../support/expect';
import { drawLives, effectOf, FACTORS, recordsFrom } from './support';

const nation = builtInTable('FR-2023-M');
const nationalModel = builtInModel('FR-2023-M');
const forceIn = (table, birthYear, age) => {
  const column = table.columns[birthYear - table.columns[0].generation];
  return forceOf(column.qx[age - column.firstAge]);
};
/** Gompertz's law in 2014, moved as the nation's rates. */
const truth = (life, birthYear, age) =>
  (Math.exp(-4.6 + 0.1 * (age - 60) + effectOf(life)) *
    forceIn(nation, birthYear, Math.floor(age))) /
  forceIn(nation, 2014 - Math.floor(age), Math.floor(age));
const lives = drawLives(6000, 5, (life, age) => truth(life, Math.floor(life.birthDate / 1e4), age));
const records = recordsFrom(lives);
const [sex, , amount] = FACTORS;
const set = buildMortalityClasses(records, { id: 'OWN', nationalModel, factors: FACTORS });
const deviationAt = ({ estimationError: { firstAge, loadings } }, age) =>
  Math.hypot(...loadings.map((byAge) => byAge[age - firstAge]));

test('the tables give back the rates drawn, thirty years on, and the deaths observed', () => {
  const { name, mortality } = set.classes[3];
  expect(name).toBe('north / 5000 and over');
  for (const age of [65, 80, 90]) {
    const wanted = truth({ sex: 2, kept: [1], amount: 5000 }, 2045 - age, age + 0.5);
    const gap = Math.log(forceIn(mortality.female, 2045 - age, age) / wanted);
    expectNear(gap, 0, 3 * deviationAt(mortality.female, age));
  }
  expectNear(set.actualToExpected.total.byLives.ratio, 1, 0.01);
  expect(set.warnings.filter((own) => !nationalModel.warnings.includes(own))).toEqual([
    'The tables of women follow the national trend of men.',
  ]);
});

test("outside the ages of the fit a table has the nation's shape, and it is closed", () => {
  const { male } = set.classes[0].mortality;
  const ratioAt = (age) => forceIn(male, 1990, age) / forceIn(nation, 1990, age);
  expectRelative(ratioAt(30), ratioAt(set.ages.from), 1e-9);
  expectRelative(forceIn(male, 1990, 115), 1, 1e-9);
  expect(deathRate({ male }, { sex: 'MALE', birthYear: 1990, age: 120 })).toBe(1);
  expect(male.knownUntil).toBe(nation.knownUntil);
  expectNear(deviationAt(male, 115), 0, 1e-9);
});

test('the loadings of two tables give the covariance of their ln mu, and are hashed', () => {
  const [first, second] = [set.classes[0].mortality.male, set.classes[3].mortality.female];
  const [one, other] = [
    [1, 10.5, 0, 0, 0, 0],
    [1, 25.5, 1, 1, 0, 1],
  ];
  const wanted = total(
    set.regression.covariance.flatMap((row, j) => row.map((own, k) => own * one[j] * other[k])),
  );
  const { fit, firstAge, loadings } = first.estimationError;
  const found = total(
    loadings.map(
      (byAge, k) => byAge[70 - firstAge] * second.estimationError.loadings[k][85 - firstAge],
    ),
  );
  expectRelative(found, wanted, 1e-6);
  expect(second.estimationError.fit).toBe(fit);
  expect(tableHash(first)).not.toBe(tableHash({ ...first, estimationError: undefined }));
});

test('bands of amount bound their classes, and the tables of all classes lie between', () => {
  const { classes, mortality } = buildMortalityClasses(records, {
    id: 'OWN',
    nationalModel,
    factors: [sex, amount],
  });
  expect(classes).toMatchObject([{ amountBelow: 5000 }, { amountFrom: 5000 }]);
  expect(set.classes[0].amountBelow).toBeUndefined();
  const [small, large, all] = [...classes, { mortality }].map((own) =>
    forceIn(own.mortality.male, 1950, 75),
  );
  // Four amounts in seven are small, though fewer of them reach old age.
  expectNear((all - large) / (small - large), 4 / 7, 0.08);
});

test("under Kannisto's closure the fit stops at 90, and its error goes on through the line", () => {
  const closed = { ...nationalModel, closure: 'KANNISTO' };
  const { ages, mortality, actualToExpected } = buildMortalityClasses(records, {
    id: 'OWN',
    nationalModel: closed,
  });
  expect(ages.to).toBe(90);
  expectRelative(deviationAt(mortality.table, 91), deviationAt(mortality.table, 90), 0.15);
  expectNear(actualToExpected.total.byLives.ratio, 1, 0.02);
});

test.each([
  [{ maleModel: nationalModel, factors: [sex] }, /trend of the women.*femaleModel/],
  [{ maleModel: nationalModel, femaleModel: nationalModel }, /if sex is not among the factors/],
])('a missing trend is named (%#)', (request, message) => {
  expect(errorOf(() => buildMortalityClasses(records, { id: 'OWN', ...request })).message).toMatch(
    message,
  );
});
