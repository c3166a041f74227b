import { setUp } from './drizzle-set-up.js';
import { describeStore } from './suite/index.js';

describeStore(setUp);
