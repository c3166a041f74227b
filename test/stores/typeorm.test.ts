import { describeStore } from './suite/index.js';
import { setUp } from './typeorm-set-up.js';

describeStore(setUp);
