import { portfolioOf } from '../annuity/policy';
import { controlTotals } from '../annuity/portfolio';
import { profileOf } from '../annuity/profile';
import { samplePolicies } from '../annuity/sample';
import {
  statutoryReserve,
  valuePolicies,
  valuePortfolio,
  valueSegments,
} from '../annuity/valuation';
import { readPopulation } from '../files/population-file';
import { type InvalidRows, readPortfolio } from '../files/portfolio-file';
import { readTable } from '../files/table-file';
import { type FileSource, readText } from '../files/text';
import { fitModel, type FitRequest, projectedTable } from '../mortality/model';
import type { PopulationRow } from '../mortality/population';
import { mean } from '../numerics/statistics';
import { longevityScr } from '../solvency/longevity-scr';
import { payoffAtDrift, swapLegs } from '../swap/legs';
import { planSwapScenarios, simulatePayoffs } from '../swap/payoffs';

/** The work that grows with a file, a portfolio or a simulation, and so runs off the event loop. */
export const TASKS = {
  readPortfolio(source: FileSource, invalidRows: InvalidRows) {
    const file = readPortfolio(readText(source), invalidRows);
    return { ...file, totals: controlTotals(file.portfolio) };
  },
  samplePortfolio() {
    const portfolio = portfolioOf([...samplePolicies()]);
    return { portfolio, totals: controlTotals(portfolio) };
  },
  readTable: (source: FileSource, id: string) => readTable(readText(source), id),
  readPopulation: (sources: readonly FileSource[]) => readPopulation(sources.map(readText)),
  fitModel(population: readonly PopulationRow[], request: FitRequest) {
    const model = fitModel(population, request);
    return { model, table: projectedTable(model) };
  },
  profileOf,
  valuePortfolio,
  valueSegments,
  valuePolicies,
  statutoryReserve,
  longevityScr,
  swapLegs,
  payoffAtDrift,
  planSwapScenarios,
  simulatePayoffs,
  /** Each sample's mean, and its values in order. */
  sortSamples: (samples: readonly Float64Array[]) =>
    samples.map((sample) => ({ mean: mean(sample), sorted: sample.sort() })),
};

export type Tasks = typeof TASKS;
export type TaskName = keyof Tasks;
