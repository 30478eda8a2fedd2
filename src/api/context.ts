import type { Catalogue } from '../desk/catalogue';

/** Made anew for each request. */
export interface Context {
  readonly catalogue: Catalogue;
}
