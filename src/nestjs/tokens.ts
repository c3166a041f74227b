// Registered symbols are the same in the ESM and the CommonJS build.

/**
 * Injects the registry of `ResolventModule`.
 *
 * @example
 * constructor(@Inject(RESOLVENT_REGISTRY) private readonly registry: Registry) {}
 */
export const RESOLVENT_REGISTRY: symbol = Symbol.for('resolvent.nestjs.registry');

export const plansToken = Symbol.for('resolvent.nestjs.plans');

/** The metadata key of a method's `Handler`. */
export const handlerKey = Symbol.for('resolvent.nestjs.handler');
