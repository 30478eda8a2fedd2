// The library. Whatever is exported here keeps working in every later release.

export { DeskError, type ErrorCode, type RowProblem } from './common/errors';
export type { MortalityTable } from './survival/table';
export { mortalityTable, type TableRow } from './survival/table-rows';
export type { Mortality, Sex } from './survival/mortality';
export type { Life } from './survival/life';
export type { Curve } from './rates/curve';
export { smithWilsonCurve, type SmithWilsonInput } from './rates/smith-wilson';
export type { Basis } from './annuity/basis';
export { type Annuity, annuityFactor, type LifeBasis } from './annuity/factor';
export { type Policy, portfolioOf } from './annuity/policy';
export type { Portfolio } from './annuity/portfolio';
export { type Valuation, valuePortfolio } from './annuity/valuation';
export { type DriftRequest, type MortalityDrift, mortalityDrift } from './mortality/drift';
export type { MortalityModel } from './mortality/model';
export type { Swap } from './swap/swap';
export { type QuoteRequest, quoteSwap, type SwapQuote } from './swap/quote';
export { type LongevityScr, longevityScr, type ScrRequest } from './solvency/longevity-scr';
export {
  type BondBasis,
  type BondPrice,
  type LongevityBond,
  priceLongevityBond,
} from './bond/lin-cox';
export { builtInCurve, builtInModel, builtInTable } from './files/built-in';
