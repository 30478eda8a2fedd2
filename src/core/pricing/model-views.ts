import { type Basis, checkBasis } from '../annuity/basis';
import { mapMortalities, mortalitiesOf } from '../annuity/classes';
import { onOneMortality } from '../annuity/projection';
import { type Computation, task } from '../common/computation';
import { checkedDate, yearOf } from '../common/dates';
import { badField, DeskError } from '../common/errors';
import { followTrend } from '../mortality/follow-trend';
import type { FittedModel } from '../mortality/model';
import { type CorridorCover, type Cover, isCorridor } from '../products/swap/cover';
import { swapLegs } from '../products/swap/legs';
import { onOneModel } from '../simulation/simulation';
import { checkMortality, type Mortality } from '../survival/mortality';
import { PricingContext } from './context';
import { LazyQuote, openQuote, type QuoteTerms } from './quote';

/** What one model believes: its randomness, about a centre that may be its own. */
export interface ModelView {
  readonly model: FittedModel;
  readonly mortality?: Mortality;
  readonly followTrend: boolean;
}

/** A corridor whose bounds stay on the basis of `terms`, while the annuities follow `centre`. */
function* openCorridor(terms: QuoteTerms, centre: Basis, argument: string): Computation<LazyQuote> {
  const { portfolio, cover } = terms;
  const { legs } = yield* openQuote(terms);
  const { floatingLeg, bestEstimate } = yield* task(swapLegs, portfolio, centre, cover);
  if (!legs.struck.detachment && floatingLeg.cashFlows.length > legs.struck.claims.length) {
    throw badField(
      `${argument}.mortality`,
      `runs past the end of the basis table, where the corridor has no ` +
        'attachment. Give a detachment, or use followTrend instead.',
    );
  }
  const context = new PricingContext(portfolio, centre);
  return new LazyQuote(terms, context, { ...legs, floatingLeg, bestEstimate });
}

/** The fixed leg stays on `basis`. An excess of duration has no strike to hold still. */
function heldOn(basis: Basis, cover: Exclude<Cover, CorridorCover>): Cover {
  if (cover.kind === 'EXCESS_OF_DURATION') return cover;
  if (cover.fixedLegMortality) return cover;
  const { mortality, spouseMortality, classes } = basis;
  const tables = { fixedLegSpouseMortality: spouseMortality, fixedLegClasses: classes };
  return { ...cover, fixedLegMortality: mortality, ...tables };
}

function* onTrendOf(model: FittedModel, basis: Basis): Computation<Basis> {
  const year = yearOf(checkedDate('basis.valuationDate', basis.valuationDate));
  const moved = new Map<Mortality, Mortality>();
  for (const own of mortalitiesOf(basis)) {
    if (!moved.has(own)) moved.set(own, yield* task(followTrend, own, model, year));
  }
  return mapMortalities(basis, (own) => moved.get(own) ?? own);
}

/** Prices the contract that `given` strikes, on the scenarios of a view. */
export function* openQuoteUnder(
  given: QuoteTerms,
  { model, mortality, followTrend: follows }: ModelView,
  argument: string,
): Computation<LazyQuote> {
  const { basis, cover } = given;
  const terms = { ...given, simulation: onOneModel(given.simulation, model) };
  if (!mortality && !follows) return yield* openQuote(terms);
  if (cover.underlying.kind === 'INDEX') {
    throw badField(
      argument,
      `moves the centre of the portfolio, but the swap pays on an index. Leave out ` +
        'mortality and followTrend, and change swap.index.mortality instead.',
    );
  }
  checkBasis(basis);
  if (mortality) checkMortality(`${argument}.mortality`, mortality);
  const level = mortality ? onOneMortality(basis, mortality) : basis;
  const centre = follows ? yield* onTrendOf(model, level) : level;
  try {
    if (isCorridor(cover)) return yield* openCorridor(terms, centre, argument);
    return yield* openQuote({ ...terms, basis: centre, cover: heldOn(basis, cover) });
  } catch (error) {
    // The core calls the centre its basis, so the path of a life outside a table would mislead.
    if (!(error instanceof DeskError) || error.code !== 'OUTSIDE_TABLE') throw error;
    throw new DeskError(error.code, error.message);
  }
}
