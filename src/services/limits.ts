/** What a server lets its clients ask. docs/security.md explains each; `serve` has a flag for each. */
export interface Limits {
  readonly maxBodyMb: number;
  readonly maxDepth: number;
  readonly maxAliases: number;
  readonly maxFields: number;
  readonly maxValues: number;
  readonly maxRate: number;
  readonly maxCells: number;
  readonly maxJobCells: number;
  readonly maxWorkSeconds: number;
  readonly maxJobWorkSeconds: number;
  readonly maxResultsMb: number;
  readonly maxQueue: number;
  readonly maxJobs: number;
  readonly maxSubscriptions: number;
  readonly maxUploadsMb: number;
  readonly maxJobResultsMb: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxBodyMb: 50,
  maxDepth: 20,
  maxAliases: 500,
  maxFields: 5000,
  maxValues: 1_000_000,
  maxRate: 20_000,
  maxCells: 1e11,
  maxJobCells: 1e13,
  maxWorkSeconds: 300,
  maxJobWorkSeconds: 30_000,
  maxResultsMb: 1000,
  maxQueue: 64,
  maxJobs: 100,
  maxSubscriptions: 200,
  maxUploadsMb: 4000,
  maxJobResultsMb: 1000,
};
