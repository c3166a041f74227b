import { setUp } from './prisma-set-up.js';
import { describeStore } from './suite/index.js';

describeStore(setUp);
