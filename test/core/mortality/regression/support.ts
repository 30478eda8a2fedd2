import { exactAge, packDate } from '../../../../src/core/common/dates';
import { RecordsBuilder } from '../../../../src/core/mortality/experience/exposure-records';
import { slowRandom } from '../../../support/life-by-life';

export const REGIONS = ['east', 'north', 'south'];
export const FACTORS = [
  { column: 'sex', reference: 'MALE' },
  { column: 'region', reference: 'east' },
  { column: 'amount', bands: [5000], reference: 'under 5000' },
];
/** Of a woman, the north, the south and a large amount. */
export const EFFECTS = [-0.4, 0.25, -0.15, -0.3];

export const effectOf = ({ sex, kept, amount }, [woman, north, south, large] = EFFECTS) =>
  (sex === 2 ? woman : 0) + [0, north, south][kept[0]] + (amount >= 5000 ? large : 0);

/** Each law written out, from its parameters in the product's order. `time` is from the central year. */
export const FORCES = {
  GOMPERTZ: ([a, b, trend, ...effects], life, age, time) =>
    Math.exp(a + b * (age - 60) + trend * time + effectOf(life, effects)),
  MAKEHAM: ([a, b, trend, constant, ...effects], life, age, time) =>
    constant + FORCES.GOMPERTZ([a, b, trend, ...effects], life, age, time),
  HERMITE([a, slope, oldest, trend, ...effects], life, age, time) {
    const level = a + trend * time + effectOf(life, effects);
    if (age < 50) return Math.exp(level + slope * (age - 50));
    const t = Math.min((age - 50) / 60, 1);
    const [h00, h10, h01] = [
      2 * t ** 3 - 3 * t ** 2 + 1,
      t ** 3 - 2 * t ** 2 + t,
      3 * t ** 2 - 2 * t ** 3,
    ];
    return Math.exp(level * h00 + 60 * slope * h10 + oldest * h01);
  },
};

export const TRUTHS = {
  GOMPERTZ: [-4.6, 0.1, -0.02, ...EFFECTS],
  MAKEHAM: [-5, 0.12, -0.02, 0.015, ...EFFECTS],
  HERMITE: [-5, 0.06, -0.3, -0.02, ...EFFECTS],
};

/** Lives observed from some time in 2008 to 2011 until the end of 2019, whose deaths are drawn by thinning. */
export function drawLives(count, seed, force) {
  const random = slowRandom(seed);
  const pick = (choices) => Math.floor(choices * random.uniform());
  return Array.from({ length: count }, () => {
    const year = 1918 + pick(48);
    const birthDate = packDate(year, 1 + pick(12), 1 + pick(28));
    const born = year + exactAge(packDate(year - 1, 12, 31), birthDate);
    const life = {
      birthDate,
      born,
      sex: 1 + pick(2),
      kept: [pick(3)],
      amount: 1000 * (1 + pick(7)),
    };
    const entryAge = 2008 + 4 * random.uniform() - born;
    const end = exactAge(birthDate, 20191231);
    const most = 2 * Math.max(force(life, entryAge), force(life, end));
    for (let age = entryAge; ;) {
      age -= Math.log(1 - random.uniform()) / most;
      if (age >= end) return { ...life, entryAge, exitAge: end, died: 0 };
      if (random.uniform() * most < force(life, age))
        return { ...life, entryAge, exitAge: age, died: 1 };
    }
  });
}

export const livesOf = (law, count, seed) =>
  drawLives(count, seed, (life, age) =>
    FORCES[law](TRUTHS[law], life, age, life.born + age - 2015),
  );

export function recordsFrom(lives, columns = [{ name: 'region', levels: REGIONS }]) {
  const builder = new RecordsBuilder(columns);
  for (const life of lives) builder.add(life);
  return builder.build(true);
}
