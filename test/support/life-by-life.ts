// A slow Monte Carlo in which every life dies on its own. It shares no code with src.
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';
import { lAt, shareOf, SLOW_YEARS, slowAge, slowLives, slowPayments, slowSurvivors } from './slow';

// A local name is far faster to call than an imported one.
const interpolate = lAt;

export function slowRandom(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  const normal = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

function slopeAt({ ages, leeCarter: { bx } }, age) {
  if (age < ages.from) return bx[0];
  if (age <= ages.to) return bx[age - ages.from];
  return (bx[bx.length - 1] * (120 - age)) / (120 - ages.to);
}

/** Lee-Carter has one factor. A made-up model lists its own, as functions of age. */
function loadingsOf(model) {
  return model.loadings ?? [(age) => model.leeCarter.volatility * slopeAt(model, age)];
}

/** The years from the end of the last one known to the valuation date. */
export function slowGap({ mortality, valuationDate }, knownUntil = undefined) {
  const tables = [mortality.table, mortality.male, mortality.female];
  const year = knownUntil ?? Math.min(...tables.map((table) => table?.knownUntil ?? 9999));
  return valuationDate > `${year}-12-31` ? slowAge(`${year}-12-31`, valuationDate) : 0;
}

/** Each factor's D at the valuation date, and at the end of each year from then. */
function drawPath({ model, risks, levelVolatility = 0 }, gap, heldFrom, random) {
  const steps = model.years.to - model.years.from;
  const trends = loadingsOf(model).map(() => {
    const error = risks.includes('PARAMETER') ? random.normal() / Math.sqrt(steps) : 0;
    const step = (years) =>
      (risks.includes('TREND') ? Math.sqrt(years) * random.normal() : 0) + years * error;
    const trend = [step(gap)];
    for (let t = 1; t <= SLOW_YEARS; t++) trend.push(trend[t - 1] + (t <= heldFrom ? step(1) : 0));
    return trend;
  });
  return { trends, level: levelVolatility * random.normal() - levelVolatility ** 2 / 2 };
}

/**
 * Prepares members once. Lives of one sex, birth date and table share the `l` that each scenario
 * rewrites.
 */
export function slowBook(policies, basis) {
  const cohorts = new Map();
  const members = new Map();
  policies.forEach((policy, row) => {
    const lives = slowLives(policy, basis).map(({ cohort, age, rates, fraction }) => {
      const key = `${cohort} ${fraction} ${rates[0]}`;
      if (!cohorts.has(key)) cohorts.set(key, { name: cohort, age, early: fraction, rates, l: [] });
      return { cohort: cohorts.get(key), fraction };
    });
    const lifespan = Math.max(...lives.map(({ cohort }) => cohort.rates.length));
    const payments = slowPayments(policy, basis).filter(({ observed }) => observed < lifespan);
    const [firstAlone, secondAlone] = [shareOf(policy, 1, 0), shareOf(policy, 0, 1)];
    const { lifeId = row, count = 1, married = 1, marriedAtDeath, whileBoth = 1 } = policy;
    if (!members.has(lifeId))
      members.set(lifeId, { count, married, marriedAtDeath, lives, benefits: [] });
    members.get(lifeId).benefits.push({ whileBoth, firstAlone, secondAlone, lives, payments });
  });
  return { cohorts, members: [...members.values()] };
}

/** `path` may be a function of the cohort, and then has a model too. */
function shiftCohorts({ cohorts }, sharedModel, path) {
  for (const cohort of cohorts.values()) {
    const { trends, level, model = sharedModel } = path.call ? path(cohort) : path;
    const { early } = cohort;
    cohort.slopes ??= cohort.rates.map((_, j) => loadingsOf(model).map((at) => at(cohort.age + j)));
    function shifted(q, j) {
      let shift = level;
      for (let f = 0; f < trends.length; f++) {
        const trend =
          j === 0 ? trends[f][1] : early * trends[f][j] + (1 - early) * trends[f][j + 1];
        shift += cohort.slopes[j][f] * trend;
      }
      return 1 - (1 - q) ** Math.exp(shift);
    }
    cohort.l = slowSurvivors(cohort.rates.map(shifted));
  }
}

/**
 * Adds the expected value of the payments that are unknown at `from`, given on how many of the
 * contracts both lives, only the first, or only the second are alive then.
 */
function addExpected(paid, benefit, from, [both, onlyX, onlyY]) {
  const { whileBoth, firstAlone, secondAlone, lives, payments } = benefit;
  const [x, y = x] = lives;
  const [atX, atY] = [x, y].map(({ cohort, fraction }) =>
    interpolate(cohort.l, fraction + Math.max(from, 0)),
  );
  for (const { year, value, observed } of payments) {
    if (observed <= from) continue;
    const pX = atX && interpolate(x.cohort.l, x.fraction + observed) / atX;
    const pY = lives.length > 1 && atY ? interpolate(y.cohort.l, y.fraction + observed) / atY : 0;
    const couple = whileBoth * pX * pY + firstAlone * pX * (1 - pY) + secondAlone * pY * (1 - pX);
    paid[year] += value * (both * couple + onlyX * firstAlone * pX + onlyY * secondAlone * pY);
  }
}

/** The expected present value by year, on one path of mortality. */
export function expectedOnPath(book, model, path) {
  shiftCohorts(book, model, path);
  const paid = new Float64Array(SLOW_YEARS);
  for (const { count, married, benefits } of book.members) {
    const alive = [count * married, count * (1 - married), 0];
    for (const benefit of benefits) addExpected(paid, benefit, -1, alive);
  }
  return paid;
}

/** For each scenario, the expected present value by year: nobody dies by chance. */
export function simulateExpected(policies, basis, simulation) {
  const book = slowBook(policies, basis);
  const random = slowRandom(simulation.seed);
  const gap = slowGap(basis, simulation.knownUntil);
  return Array.from({ length: simulation.scenarios }, () =>
    expectedOnPath(book, simulation.model, drawPath(simulation, gap, Infinity, random)),
  );
}

/** Of a life that is known to last `from` years. */
function lifetime({ cohort: { l }, fraction }, uniform, from = 0) {
  const target = (1 - uniform) * interpolate(l, fraction + from);
  if (target === 0) return -1;
  let k = 0;
  while (l[k + 1] >= target) k++;
  return k + (l[k] - target) / (l[k] - l[k + 1]) - fraction;
}

/** How many of the payments, which are in order of time, are known by `time`. */
function countKnown(payments, time) {
  let [low, high] = [0, payments.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (payments[middle].observed <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** By payment number: the annuities, or shares of one, that end before it. */
const ending = new Float64Array(12 * SLOW_YEARS + 1);

/** For each of a member's `count`: the two lifetimes, the second being -1 if there is no spouse. */
function drawDeaths({ count, married, marriedAtDeath, lives }, random) {
  return Array.from({ length: count }, () => {
    const x = lifetime(lives[0], random.uniform());
    const chance = marriedAtDeath?.(x) ?? married;
    if (lives.length === 1 || (chance < 1 && random.uniform() >= chance)) return [x, -1];
    return [x, lifetime(lives[1], random.uniform(), marriedAtDeath ? x : 0)];
  });
}

function addBenefit(paid, benefit, deaths, settledAt) {
  const { whileBoth, firstAlone, secondAlone, payments } = benefit;
  const alive = [0, 0, 0];
  let longest = 0;
  for (const [x, y] of deaths) {
    const survivor = x > y ? firstAlone : secondAlone;
    const last = countKnown(payments, Math.min(Math.max(x, y), settledAt));
    ending[last] += survivor;
    if (survivor !== whileBoth)
      ending[countKnown(payments, Math.min(x, y, settledAt))] += whileBoth - survivor;
    longest = Math.max(longest, last);
    if (x > settledAt) alive[y > settledAt ? 0 : 1]++;
    else if (y > settledAt) alive[2]++;
  }
  for (let k = longest, inPayment = 0; k > 0; k--) {
    inPayment += ending[k];
    ending[k] = 0;
    paid[payments[k - 1].year] += payments[k - 1].value * inPayment;
  }
  if (alive.some(Boolean)) addExpected(paid, benefit, settledAt, alive);
}

/** For each scenario, the present value paid by year. Years after `settledAt` are commuted. */
export function simulateLifeByLife(policies, basis, simulation, settledAt = Infinity) {
  const book = slowBook(policies, basis);
  const random = slowRandom(simulation.seed);
  const gap = slowGap(basis, simulation.knownUntil);
  return Array.from({ length: simulation.scenarios }, () => {
    shiftCohorts(book, simulation.model, drawPath(simulation, gap, settledAt, random));
    const paid = new Float64Array(SLOW_YEARS);
    for (const member of book.members) {
      const deaths = drawDeaths(member, random);
      for (const benefit of member.benefits) addBenefit(paid, benefit, deaths, settledAt);
    }
    return paid;
  });
}

/** Old annuitants with every kind of term. `spread` is the deviation of the log of the amounts. */
export function mixedBook(size, { count = 1, spread = 0.8, couples = 0.3, seed = 7 } = {}) {
  const random = slowRandom(seed);
  const pick = (...choices) => choices[Math.floor(random.uniform() * choices.length)];
  const born = (year) =>
    new Date(Date.UTC(year, 0, 1 + Math.floor(365 * random.uniform()))).toISOString().slice(0, 10);
  return Array.from({ length: size }, () => {
    const year = 1928 + Math.floor(28 * random.uniform());
    const second = {
      secondSex: pick('MALE', 'FEMALE'),
      secondBirthDate: born(year + pick(-4, -1, 0, 2, 6)),
      reversion: pick(0.6, 1),
      reversionToFirst: pick(1, 1, 0.6),
    };
    return {
      sex: pick('MALE', 'FEMALE'),
      birthDate: born(year),
      annualAmount: Math.round(4000 * Math.exp(spread * random.normal())),
      count: count * pick(1, 1, 1, 1, 2),
      frequency: pick(12, 12, 4, 1),
      timing: pick('ARREARS', 'ARREARS', 'ADVANCE'),
      defermentYears: pick(0, 0, 0, 0, 0, 2.5, 13),
      termYears: pick(undefined, undefined, undefined, 15),
      guaranteeYears: pick(0, 0, 0, 0, 5, 14),
      ...(random.uniform() < couples ? second : {}),
    };
  });
}

/** A sample's statistics, each with its own standard error. */
export function summarise(values) {
  const sorted = Float64Array.from(values).sort();
  const n = sorted.length;
  const mean = sorted.reduce((sum, x) => sum + x) / n;
  const moment = (power) => sorted.reduce((sum, x) => sum + (x - mean) ** power, 0) / n;
  const deviation = Math.sqrt(moment(2));
  const rank = Math.floor(0.995 * n);
  const ranks = Math.round(2 * Math.sqrt(n * 0.995 * 0.005));
  return {
    mean: { value: mean, error: deviation / Math.sqrt(n) },
    deviation: {
      value: deviation,
      error: Math.sqrt((moment(4) - moment(2) ** 2) / n) / (2 * deviation),
    },
    quantile: { value: sorted[rank], error: (sorted[rank + ranks] - sorted[rank - ranks]) / 4 },
  };
}
