// A pension scheme's rules, spelt out for each benefit so that the slow valuation and simulation can
// take it. It shares no code with src.
import { SLOW_YEARS, slowAge, slowDiscount } from './slow';

/** The mean of a function of a standard normal variable, by the midpoint rule. */
function normalMean(of) {
  const step = 2e-3;
  let mean = 0;
  for (let z = -8 + step / 2; z < 8; z += step) mean += of(z) * Math.exp((-z * z) / 2) * step;
  return mean / Math.sqrt(2 * Math.PI);
}

const within = (x, least = -Infinity, most = Infinity) => Math.min(Math.max(x, least), most);
const ratesKept = {};

/** Increase j of a rule, by its name. */
function slowRate(basis, name, j) {
  const { revaluation = [], increases, inflation } = basis;
  if (!name || !increases) return revaluation[Math.min(j, revaluation.length) - 1] ?? 0;
  const rule = increases.find((own) => own.name === name) ?? { fixed: parseFloat(name) / 100 };
  if (rule.fixed !== undefined) return rule.fixed;
  const { curve, volatility = 0 } = inflation.find(({ index }) => index === rule.index);
  const mean = slowDiscount(curve, j - 1) / slowDiscount(curve, j) - 1 + (rule.spread ?? 0);
  const key = [mean.toFixed(13), volatility, rule.floor, rule.cap].join();
  return (ratesKept[key] ??= normalMean((z) =>
    within(mean + volatility * z, rule.floor, rule.cap),
  ));
}

/** What 1 has grown to by a payment. The valuation date must be a month's end. */
function growthOf(policy, basis, deferment) {
  const { increaseMonth, valuationDate } = basis;
  const month = Number(valuationDate.slice(5, 7));
  const first = increaseMonth ? ((increaseMonth - 1 - month + 24) % 12) / 12 : 0;
  const margin = policy.timing === 'ADVANCE' ? 1e-10 : -1e-10;
  const grown = [1];
  for (let j = 1; j <= SLOW_YEARS; j++) {
    const isDeferred = first + j - 1 < deferment - 1e-10;
    const rule = (isDeferred && policy.defermentIncrease) || policy.increase;
    grown.push(grown[j - 1] * (1 + slowRate(basis, rule, j)));
  }
  return (time) => {
    let increases = 0;
    while (first + increases < time + margin) increases++;
    return grown[increases];
  };
}

function classOf(policy, benefits, { classes = [] }) {
  if (policy.mortalityClass) return classes.find(({ name }) => name === policy.mortalityClass);
  const amount = benefits.reduce((sum, own) => sum + own.annualAmount, 0);
  return classes.find(
    ({ status, amountFrom, amountBelow }) =>
      (status ?? amountFrom ?? amountBelow) !== undefined &&
      (!status || status === policy.status) &&
      amount >= (amountFrom ?? 0) &&
      amount < (amountBelow ?? Infinity),
  );
}

function proportionOf({ proportionMarried, menMarried, womenMarried }, sex) {
  const points = (sex === 'MALE' ? menMarried : womenMarried) ?? [];
  return (age) => {
    if (points.length === 0) return proportionMarried;
    const after = points.findIndex((point) => point.age > age);
    if (after <= 0) return points.at(after).value;
    const [a, b] = [points[after - 1], points[after]];
    return a.value + ((b.value - a.value) * (age - a.age)) / (b.age - a.age);
  };
}

function spouseOf(policy, { spouses, valuationDate }) {
  const gap = (spouses.wifeYoungerBy ?? 3) * (policy.sex === 'MALE' ? 1 : -1);
  const [year, rest] = [Number(policy.birthDate.slice(0, 4)) + gap, policy.birthDate.slice(4)];
  const age = slowAge(policy.birthDate, valuationDate);
  const proportion = proportionOf(spouses, policy.sex);
  return {
    secondSex: policy.sex === 'MALE' ? 'FEMALE' : 'MALE',
    secondBirthDate: `${year}${rest === '-02-29' && year % 4 !== 0 ? '-02-28' : rest}`,
    ...(spouses.measuredAt === 'DEATH'
      ? { marriedAtDeath: (time) => proportion(age + time) }
      : { married: proportion(Math.floor(age)) }),
  };
}

/** Each benefit with its lives' tables, its spouse, its deferment and its growth. */
export function slowScheme(policies, basis) {
  return policies.flatMap((policy, row) => {
    const { lifeId = `row ${row}`, retirementAge, status = 'DEFERRED' } = policy;
    const benefits = policies.filter((own) => own === policy || own.lifeId === lifeId);
    const own = classOf(policy, benefits, basis);
    const first = own?.mortality ?? basis.mortality;
    const isAssumed = !policy.secondBirthDate && benefits.some(({ reversion }) => reversion > 0);
    const defermentYears =
      retirementAge && status === 'DEFERRED'
        ? Math.max(retirementAge - slowAge(policy.birthDate, basis.valuationDate), 0)
        : (policy.defermentYears ?? 0);
    const benefit = {
      ...policy,
      ...(isAssumed && spouseOf(policy, basis)),
      lifeId,
      defermentYears,
      mortalities: [first, own?.spouseMortality ?? basis.spouseMortality ?? first],
      growth: growthOf(policy, basis, defermentYears),
    };
    if (!basis.spouses?.paidOnDeathInDeferment || defermentYears === 0 || !policy.reversion) {
      return [benefit];
    }
    const inDeferment = { defermentYears: 0, termYears: defermentYears, guaranteeYears: 0 };
    const toSpouseAlone = { whileBoth: 0, reversionToFirst: 0, deathBenefit: 0 };
    return [benefit, { ...benefit, ...inDeferment, ...toSpouseAlone }];
  });
}
