import { expectNear, total } from '../../support/expect';
import { BASIS } from '../../support/fixtures';
import { summarise } from '../../support/life-by-life';
import { slowValuation } from '../../support/slow';

export const STANDARD_ERRORS = 3.5;

export function expectSameLaw(fast, slow) {
  const [a, b] = [summarise(fast), summarise(slow)];
  for (const statistic of ['mean', 'deviation', 'quantile']) {
    const error = Math.hypot(a[statistic].error, b[statistic].error);
    expectNear(a[statistic].value, b[statistic].value, STANDARD_ERRORS * error);
  }
}

export function slowPayoffs(
  policies,
  scenarios,
  { corridor, termYears, commutation = true },
  basis = BASIS,
) {
  const level = (abatement) => slowValuation(policies, basis, 1 - abatement).annuityValues;
  const [low, high] = [corridor?.attachment ?? 0, corridor?.detachment ?? 0].map(level);
  const payoff = (paid, t) =>
    corridor ? Math.min(Math.max(paid - low[t], 0), high[t] - low[t]) : paid - low[t];
  return scenarios.map((paid) =>
    total(paid.slice(0, commutation ? undefined : termYears).map(payoff)),
  );
}
