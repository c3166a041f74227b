export {
  createResolve,
  type CreateResolveOptions,
  type Resolve,
  type ResolveOptions,
} from './resolve.js';
export { withEntities } from './transformer.js';

// For the compiler: a project with `declaration: true` needs this name to export a middleware
export type { HoistedMiddleware } from './types.js';
