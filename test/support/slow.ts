// A slow and obvious valuation, policy by policy and payment by payment. It shares no code with src.

const DAY = 86_400_000;

export function slowAge(birthDate, onDate) {
  const [year, month, day] = birthDate.split('-').map(Number);
  const birthday = (age) => {
    const lastDay = new Date(Date.UTC(year + age, month, 0)).getUTCDate();
    return Date.UTC(year + age, month - 1, Math.min(day, lastDay)) / DAY;
  };
  const today = Date.parse(onDate) / DAY;
  let age = 0;
  while (birthday(age + 1) <= today) age++;
  return age + (today - birthday(age)) / (birthday(age + 1) - birthday(age));
}

/** A life's q from its current age on. `kept` multiplies every rate but the closing one. */
export function slowLife(sex, birthDate, basis, kept = 1) {
  const { mortality, valuationDate } = basis;
  const table = mortality[String(sex).toLowerCase()] ?? mortality.table;
  const birthYear = Number(birthDate.slice(0, 4));
  const { firstAge, qx } = table.columns.find((c) => (c.generation ?? birthYear) === birthYear);
  const exact = slowAge(birthDate, valuationDate);
  const age = Math.floor(exact);
  const rates = qx
    .slice(age - firstAge)
    .map((q) => (q === 1 ? 1 : Math.min(1, q * kept * (1 - (mortality.abatement ?? 0)))));
  return { cohort: `${sex} ${birthYear} ${age}`, age, fraction: exact - age, rates };
}

export function slowLives(policy, basis, kept = 1) {
  const [first, second] = policy.mortalities?.map((mortality) => ({ ...basis, mortality })) ?? [];
  const lives = [slowLife(policy.sex, policy.birthDate, first ?? basis, kept)];
  if (!policy.secondBirthDate) return lives;
  return [...lives, slowLife(policy.secondSex, policy.secondBirthDate, second ?? basis, kept)];
}

export function slowSurvivors(rates) {
  const l = [1];
  for (const q of rates) l.push(l[l.length - 1] * (1 - q));
  return l;
}

export function lAt(l, x) {
  const k = Math.floor(x);
  return k >= l.length - 1 ? 0 : l[k] * (1 - (x - k)) + l[k + 1] * (x - k);
}

export function slowDiscount({ spotRates }, time) {
  const price = (n) => (n === 0 ? 1 : (1 + spotRates[n - 1]) ** -n);
  const n = Math.min(Math.ceil(time), spotRates.length) || 1;
  return price(n - 1) * (price(n) / price(n - 1)) ** (time - n + 1);
}

/** `pY` is the chance that a second life exists and is alive. */
export function shareOf(policy, pX, pY) {
  if (!policy.secondBirthDate) return pX;
  const { reversion = 0, reversionToFirst = 1, whileBoth = 1 } = policy;
  return whileBoth * pX * pY + reversion * pY * (1 - pX) + reversionToFirst * pX * (1 - pY);
}

export const SLOW_YEARS = 80;

/** Each payment of one contract: its year from 0, its values, and when its lives must be alive. */
export function slowPayments(policy, basis) {
  const { frequency: m = 1, timing = 'ARREARS', defermentYears: d = 0 } = policy;
  const { termYears = Infinity, guaranteeYears = 0 } = policy;
  const within = (u, length) =>
    timing === 'ARREARS'
      ? u > d + 1e-10 && u <= d + length + 1e-10
      : u >= d - 1e-10 && u < d + length - 1e-10;
  const rates = basis.revaluation ?? [];
  const payments = [];
  for (let k = 0; k < SLOW_YEARS * m; k++) {
    const time = k / m;
    if (!within(time, termYears)) continue;
    const year = timing === 'ARREARS' ? Math.ceil(time) - 1 : Math.floor(time);
    let amount = policy.annualAmount / m;
    if (policy.growth) amount *= policy.growth(time);
    else for (let t = 0; t <= year; t++) amount *= 1 + (rates[Math.min(t, rates.length - 1)] ?? 0);
    const value = amount * slowDiscount(basis.curve, time);
    payments.push({ year, time, amount, value, observed: within(time, guaranteeYears) ? d : time });
  }
  return payments;
}

/** The chance, given that the member is dead by `time`, of a spouse then alive: month by month. */
function widowedAt(time, marriedAtDeath, pX, pY) {
  let widowed = 0;
  for (let from = 0; from < time; from += 1 / 12) {
    const to = Math.min(from + 1 / 12, time);
    const middle = (from + to) / 2;
    if (pY(time) > 0)
      widowed += ((pX(from) - pX(to)) * marriedAtDeath(middle) * pY(time)) / pY(middle);
  }
  return widowed && widowed / (1 - pX(time));
}

export function slowValuation(policies, basis, kept = 1) {
  const zeros = () => new Array(SLOW_YEARS).fill(0);
  const result = { bestEstimate: 0, timeWeighted: 0, amounts: zeros(), annuityValues: zeros() };
  const book = (year, time, amount) => {
    const value = amount * slowDiscount(basis.curve, time);
    result.amounts[year] += amount;
    result.bestEstimate += value;
    result.timeWeighted += value * time;
    return value;
  };
  for (const policy of policies) {
    const { count = 1, deathBenefit = 0, defermentYears = 0, termYears = Infinity } = policy;
    const [pX, pY] = slowLives(policy, basis, kept).map(({ rates, fraction }) => {
      const l = slowSurvivors(rates);
      return (u) => lAt(l, fraction + u) / lAt(l, fraction);
    });
    for (const { year, time, amount, observed } of slowPayments(policy, basis)) {
      const second = policy.marriedAtDeath
        ? widowedAt(observed, policy.marriedAtDeath, pX, pY)
        : (policy.married ?? 1) * pY?.(observed);
      const share = shareOf(policy, pX(observed), second);
      result.annuityValues[year] += book(year, time, count * amount * share);
    }
    const end = defermentYears + termYears;
    for (let year = 0; year < Math.min(end, SLOW_YEARS); year++) {
      book(year, year + 0.5, count * deathBenefit * (pX(year) - pX(Math.min(year + 1, end))));
    }
  }
  return result;
}
