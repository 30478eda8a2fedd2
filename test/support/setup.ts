import fc from 'fast-check';

fc.configureGlobal({ seed: 20251231, numRuns: 60 });
