import { expect } from 'vitest';

// In a variable, so that the worker threads of a test know it too.
process.env.BGPLS_TEST_FILE = expect.getState().testPath;
