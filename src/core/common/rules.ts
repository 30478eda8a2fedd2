import { badField, badInput } from './errors';

/** The values that a numeric input may take. */
export interface Rule {
  readonly accepts: (value: number) => boolean;
  /** Completes "must be ...". */
  readonly expected: string;
  /** Set on rates and shares, which people tend to type as percentages. */
  readonly isFraction?: boolean;
}

/** An inclusive range of whole ages or years. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export function fraction(expected: string, accepts: Rule['accepts']): Rule {
  return { expected, accepts, isFraction: true };
}

export function between(least: number, most: number): Rule {
  return { expected: `from ${least} to ${most}`, accepts: (x) => x >= least && x <= most };
}

export function wholeNumber(least: number, most: number): Rule {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (x) => Number.isInteger(x) && x >= least && x <= most,
  };
}

/** Digits with a decimal point, and no unit or separator. */
export const PLAIN_NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export const MAX_AGE = 150;
export const WHOLE_AGE = wholeNumber(0, MAX_AGE);
export const YEAR = wholeNumber(1500, 2500);
export const SHARE = fraction('from 0 to 1', (x) => x >= 0 && x <= 1);
/** Narrow, since a rate such as 0.5 % is often typed as 0.5. */
export const RATE = fraction('from -0.2 to 0.2', (x) => Math.abs(x) <= 0.2);
/** Wider, since the curves of some currencies start very high. */
export const SPOT_RATE = fraction('above -0.2 and below 1', (x) => x > -0.2 && x < 1);
export const NOT_NEGATIVE: Rule = {
  expected: '0 or more',
  accepts: (x) => x >= 0 && x < Infinity,
};
/** Past this bound a float64 no longer holds an amount to the cent. */
export const AMOUNT: Rule = {
  expected: 'from 0 to 10,000,000,000,000',
  accepts: (x) => x >= 0 && x <= 1e13,
};

/** What is wrong with `value`, to follow the input's name; undefined if nothing is. */
export function complaint(value: number, rule: Rule): string | undefined {
  if (typeof value === 'number' && rule.accepts(value)) return undefined;
  const asFraction = Number((value / 100).toPrecision(12));
  const hint =
    rule.isFraction && Math.abs(value) > 0.2 && rule.accepts(asFraction)
      ? ` Rates and shares are fractions: write ${asFraction} for ${value} %.`
      : '';
  return `is ${value}, but must be ${rule.expected}.${hint}`;
}

export function check(name: string, value: number, rule: Rule): void {
  const problem = complaint(value, rule);
  if (problem) throw badField(name, problem);
}

export function checkOptional(name: string, value: number | undefined, rule: Rule): void {
  if (value !== undefined) check(name, value, rule);
}

export function checkEach(name: string, values: readonly number[], rule: Rule): void {
  values.forEach((value, i) => check(`${name}[${i}]`, value, rule));
}

export function checkLength(
  name: string,
  items: readonly unknown[],
  most: number,
  least = 1,
): void {
  const problem = complaint(items.length, wholeNumber(least, most));
  if (problem) throw badInput(`The number of ${name} ${problem}`, name);
}

export function checkChoice(name: string, value: string, choices: readonly string[]): void {
  if (!choices.includes(value)) {
    throw badField(name, `is ${value}, but must be one of ${choices.join(', ')}.`);
  }
}

export function checkExactlyOne(name: string, choices: Record<string, unknown>): void {
  const names = Object.keys(choices);
  const given = names.filter((key) => choices[key] !== undefined);
  if (given.length !== 1) {
    const found = given.length === 0 ? 'none was' : `${given.join(' and ')} were`;
    throw badField(name, `needs exactly one of ${names.join(', ')}; ${found} given.`);
  }
}

export function checkRange(name: string, range: Range, rule: Rule): void {
  check(`${name}.from`, range.from, rule);
  check(`${name}.to`, range.to, rule);
  if (range.to < range.from) {
    throw badField(name, `runs from ${range.from} down to ${range.to}. Swap from and to.`);
  }
}

export function valuesOf(range: Range): number[] {
  return Array.from({ length: range.to - range.from + 1 }, (_, i) => range.from + i);
}

export const MAX_LABEL = 200;

/** An id, a name or a reason. */
export function checkLabel(argument: string, text: string): void {
  if (text === '' || text !== text.trim() || text.length > MAX_LABEL || /\p{Cc}/u.test(text)) {
    throw badField(
      argument,
      `must be one line of 1 to ${MAX_LABEL} characters, with no space at its ends.`,
    );
  }
  // UTF-8 cannot hold one, so another text would be stored in its place.
  if (/\p{Cs}/u.test(text)) {
    throw badField(argument, 'holds half of a character (a lone surrogate). Remove it.');
  }
}
