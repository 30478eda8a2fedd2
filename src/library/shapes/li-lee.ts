import type { LiLeeRequest } from '../../core/mortality/li-lee/fit';
import type {
  GivenLiLeeParameters,
  LiLeeSexParameters,
} from '../../core/mortality/li-lee/parameters';
import { RANGE } from './annuity';
import { listOf, NUMBER, strict, TEXT, WHOLE } from './strict';

export const LI_LEE_REQUEST = strict<LiLeeRequest>({
  id: TEXT.default('model'),
  years: RANGE,
  firstAge: WHOLE.optional(),
  excludedYears: listOf(WHOLE).optional(),
});

const NUMBERS = listOf(NUMBER);

const OF_SEX = strict<LiLeeSexParameters>({
  A: NUMBERS,
  B: NUMBERS,
  K: NUMBERS,
  drift: NUMBER,
  alpha: NUMBERS,
  beta: NUMBERS,
  kappa: NUMBERS,
  persistence: NUMBER,
  constant: NUMBER,
});

export const LI_LEE_PARAMETERS = strict<GivenLiLeeParameters>({
  ages: RANGE,
  years: RANGE,
  countryYears: RANGE.optional(),
  excludedYears: listOf(WHOLE).optional(),
  male: OF_SEX,
  female: OF_SEX,
  covariance: listOf(NUMBERS),
});
