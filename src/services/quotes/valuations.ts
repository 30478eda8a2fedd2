import type { Basis } from '../../core/annuity/basis';
import type { Portfolio } from '../../core/annuity/portfolio';
import type { Warning } from '../../core/common/warning';
import type { BasisSpecification } from '../../core/pricing/specification';
import { basisWarnings } from '../../core/warnings/figures';
import type { Lookup } from './lookup';
import { allInOrder, Resolution } from './resolution';

export interface ResolvedBook {
  readonly portfolio: Portfolio;
  readonly basis: Basis;
  /** Those of any valuation of it. */
  readonly warnings: () => Promise<Warning[]>;
}

export async function resolveBook(
  lookup: Lookup,
  id: string,
  given: BasisSpecification,
): Promise<ResolvedBook> {
  const resolution = new Resolution(lookup);
  const [portfolio, basis] = await allInOrder([resolution.portfolio(id), resolution.basis(given)]);
  const warnings = async () => basisWarnings({ portfolio, basis }, await resolution.notes());
  return { portfolio, basis, warnings };
}
