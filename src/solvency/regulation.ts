// Every regulatory constant, with its article. Callers can override each one.

/** The permanent fall in mortality rates. Delegated Regulation (EU) 2015/35, Art. 138. */
export const LONGEVITY_SHOCK = 0.2;
