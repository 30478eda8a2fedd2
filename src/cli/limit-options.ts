import { Option } from 'commander';
import { wholeNumber } from '../core/common/rules';
import { DEFAULT_LIMITS, type Limits } from '../services/limits';
import { numberWithin } from './options';

const MEANINGS: Record<keyof Limits, string> = {
  maxBodyMb: 'megabytes in a GraphQL request',
  maxDepth: 'depth of the fields of an operation',
  maxAliases: 'aliases in an operation',
  maxFields: 'fields in an operation, with its fragments spread',
  maxValues: "values in a request's JSON, and in its answer",
  maxRate: 'requests a minute for each key, or each address with no key',
  maxCells: 'cells (scenarios times size) that a request simulates',
  maxJobCells: 'cells that a job simulates',
  maxWorkSeconds: 'seconds that a request computes, besides its scenarios',
  maxJobWorkSeconds: 'seconds that a job computes, besides its scenarios',
  maxResultsMb: 'megabytes of simulated results held by all requests and jobs',
  maxQueue: 'requests that compute or wait for a thread',
  maxJobs: 'jobs that wait',
  maxSubscriptions: 'open subscriptions',
  maxUploadsMb: 'megabytes of uploads that wait to be imported',
  maxJobResultsMb: 'megabytes of job results kept for each key',
};

/** Past these Node cannot hold the body as one string, or its stack overflows. */
const CEILINGS: Partial<Limits> = { maxBodyMb: 500, maxDepth: 500 };

/** A flag and a variable for each limit: --max-depth and LONGEVITY_DESK_MAX_DEPTH. */
export function limitOptions(): Option[] {
  return (Object.keys(MEANINGS) as (keyof Limits)[]).map((name) => {
    const words = name.split(/(?=[A-Z])/);
    const standard = DEFAULT_LIMITS[name];
    return new Option(`--${words.join('-').toLowerCase()} <n>`, MEANINGS[name])
      .env(`LONGEVITY_DESK_${words.join('_').toUpperCase()}`)
      .argParser(numberWithin(wholeNumber(1, CEILINGS[name] ?? 1e18)))
      .default(standard, standard > 1e9 ? standard.toExponential() : undefined);
  });
}
