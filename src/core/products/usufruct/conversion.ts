import { paymentGrid } from '../../annuity/basis';
import { annuityValue, contractHorizon, deathBenefitValue } from '../../annuity/contract';
import { checkedSurvival } from '../../annuity/factor';
import { plainBenefit, withDefaults } from '../../annuity/terms';
import { at } from '../../common/errors';
import { AMOUNT, between, check, checkOptional, MAX_AGE, RATE } from '../../common/rules';
import { type Life, lifeExpectancy } from '../../survival/life';
import { checkMortality, type Mortality } from '../../survival/mortality';
import { expectedGain, lastSurvivor, lifetimeQuantile } from '../viager/lifetime';
import { PROPERTY_VALUE } from '../viager/pricing';

/** The use of a property for the rest of a life. */
export interface Usufruct {
  readonly value: number;
  readonly life: Life;
}

export interface Split {
  /** The usufructuary's fraction of the value. */
  readonly share: number;
  readonly usufruct: number;
  readonly bareOwnership: number;
}

function splitAt(value: number, share: number): Split {
  return { share, usufruct: value * share, bareOwnership: value * (1 - share) };
}

export const LEAST_LEGAL_RATE = 0.01;

export interface LegalBasis {
  readonly mortality: Mortality;
  readonly rate: number;
  /** The expectancy of the official table, for the legal method alone. Default: the mortality's. */
  readonly lifeExpectancy?: number;
}

export interface RateSplit extends Split {
  /** The term of the certain usufruct that has the same value. */
  readonly years: number;
  /** The legal share less this one. */
  readonly legalBias: number;
}

export interface Conversion {
  readonly rate: number;
  readonly legal: RateSplit;
  readonly median: RateSplit;
  readonly exact: RateSplit;
}

/** 1 - (1 + i)^-T: at the mean of T as Belgian law has it, at its median, and in expectation. */
export function convertUsufruct({ value, life }: Usufruct, basis: LegalBasis): Conversion {
  check('value', value, PROPERTY_VALUE);
  check('rate', basis.rate, RATE);
  checkOptional('lifeExpectancy', basis.lifeExpectancy, between(0, MAX_AGE));
  checkMortality('mortality', basis.mortality);
  const curve = checkedSurvival('life', life, basis.mortality);
  const lifetime = lastSurvivor(curve);
  const rate = Math.max(basis.rate, LEAST_LEGAL_RATE);
  const force = Math.log1p(rate);
  const shareOver = (years: number): number => -Math.expm1(-force * years);
  const legalYears = basis.lifeExpectancy ?? lifeExpectancy(curve);
  const over = (years: number): RateSplit => ({
    ...splitAt(value, shareOver(years)),
    years,
    legalBias: shareOver(legalYears) - shareOver(years),
  });
  const expectedShare = expectedGain(lifetime, (years) => force * Math.exp(-force * years));
  return {
    rate,
    legal: over(legalYears),
    median: over(lifetimeQuantile(lifetime, 0.5)),
    exact: over(-Math.log1p(-expectedShare) / force),
  };
}

/** The ids of the tables that Denuit and Trufin use. */
export const INSURANCE_KEY_TABLES = {
  annuity: { table: 'BE-XR', ageShift: -5 },
  death: { table: 'BE-XK' },
};

export interface InsuranceBasis {
  readonly annuityMortality: Mortality;
  readonly deathMortality: Mortality;
  readonly rate: number;
}

export interface InsuranceKey extends Split {
  readonly annuityFactor: number;
  /** A: what an insurer charges to replace the income. */
  readonly annuityPrice: number;
  /** D: what it charges to pay the value at death. */
  readonly deathCoverPrice: number;
}

/** Denuit and Trufin's key A / (A + D). */
export function insuranceKey(
  { value, life }: Usufruct,
  annualIncome: number,
  basis: InsuranceBasis,
): InsuranceKey {
  check('value', value, PROPERTY_VALUE);
  check('annualIncome', annualIncome, AMOUNT);
  check('rate', basis.rate, RATE);
  const priceOn = (name: 'annuityMortality' | 'deathMortality', pricer: typeof annuityValue) => {
    checkMortality(name, basis[name]);
    const first = at({ label: name }, () => checkedSurvival('life', life, basis[name]));
    const contract = { terms: plainBenefit(withDefaults({})), first };
    const curve = { spotRates: [basis.rate] };
    return pricer(contract, paymentGrid({ curve }, contractHorizon(contract)));
  };
  const annuityFactor = priceOn('annuityMortality', annuityValue);
  const annuityPrice = annualIncome * annuityFactor;
  const deathCoverPrice = value * priceOn('deathMortality', deathBenefitValue);
  const share = annuityPrice / (annuityPrice + deathCoverPrice);
  return { ...splitAt(value, share), annuityFactor, annuityPrice, deathCoverPrice };
}
