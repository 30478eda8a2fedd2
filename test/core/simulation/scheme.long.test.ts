import { portfolioOf, quoteSwap } from '../../../src';
import { MODEL } from '../../support/fixtures';
import { simulateLifeByLife } from '../../support/life-by-life';
import { FULL_SCHEME_BASIS, mixedScheme, SCHEME_BASIS } from '../../support/schemes';
import { slowScheme } from '../../support/slow-scheme';
import { expectSameLaw, slowPayoffs } from './same-law';

const ALL_RISKS = ['TREND', 'PARAMETER', 'INDIVIDUAL'];
const CORRIDOR = { attachment: 0.03, detachment: 0.3 };
const AT_DEATH = { ...SCHEME_BASIS, spouses: { proportionMarried: 0.7, measuredAt: 'DEATH' } };
const SMALL = mixedScheme(16);
const POOLED = mixedScheme(24, { count: 45, spread: 0.2 });
const RUN_OFF = [{}, { corridor: CORRIDOR }];
const COMMUTED = [{ termYears: 12 }, { termYears: 12, corridor: CORRIDOR }];

test.each([
  ['drawn whole', SMALL, FULL_SCHEME_BASIS, ALL_RISKS, RUN_OFF, 12_000],
  ['drawn whole and commuted', SMALL, FULL_SCHEME_BASIS, ALL_RISKS, COMMUTED, 8000],
  ['pooled', POOLED, FULL_SCHEME_BASIS, ALL_RISKS, RUN_OFF, 6000],
  [
    'pooled and commuted, with individual risk alone',
    POOLED,
    SCHEME_BASIS,
    ['INDIVIDUAL'],
    COMMUTED,
    6000,
  ],
  ['drawn whole, with marriage measured at death', SMALL, AT_DEATH, ALL_RISKS, RUN_OFF, 12_000],
])(
  'a scheme %s has the mean, deviation and 99.5 %% quantile of a life-by-life simulation',
  (_name, policies, basis, risks, swaps, scenarios) => {
    const simulation = {
      model: MODEL,
      seed: 1,
      risks,
      levelVolatility: risks.length > 1 ? 0.04 : 0,
    };
    const benefits = slowScheme(policies, basis);
    const slow = simulateLifeByLife(
      benefits,
      basis,
      { ...simulation, scenarios },
      swaps[0].termYears,
    );
    for (const swap of swaps) {
      const { payoffs } = quoteSwap(portfolioOf(policies), basis, {
        swap,
        simulation: { ...simulation, scenarios: 20_000 },
      });
      expectSameLaw(payoffs, slowPayoffs(benefits, slow, swap, basis));
    }
  },
);
